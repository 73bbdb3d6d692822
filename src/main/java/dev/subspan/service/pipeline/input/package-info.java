/** From fetched records to readings, sorted by stream. */
package dev.subspan.service.pipeline.input;
