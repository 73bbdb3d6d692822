/**
 * Clusters a stream: answers each reading at once, learns from it, and keeps each cluster's id. Start at
 * {@link dev.subspan.engine.StreamModel}. There is no Kafka, clock or thread here.
 */
package dev.subspan.engine;
