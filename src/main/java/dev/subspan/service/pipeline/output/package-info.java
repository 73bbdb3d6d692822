/** The records that a pipeline writes, in its open transaction. */
package dev.subspan.service.pipeline.output;
