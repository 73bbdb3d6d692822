/** The models in memory: feeding, solving, sharing, saving and loading them. */
package dev.subspan.service.pipeline.stream;
