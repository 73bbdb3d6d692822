/** What every part of a pipeline uses. */
package dev.subspan.service.pipeline.support;
