/** What the HTTP verticle may ask of the pipelines, and what they answer. */
package dev.subspan.service.api;
