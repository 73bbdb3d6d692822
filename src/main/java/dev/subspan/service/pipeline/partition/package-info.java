/** The partitions that a pipeline owns, and where each stands. */
package dev.subspan.service.pipeline.partition;
