/**
 * One model for a stream that spans partitions. The owner of the stream's home learns from runs of samples that the
 * other owners forward, and publishes the model; they answer with a frozen copy.
 */
package dev.subspan.service.share;
