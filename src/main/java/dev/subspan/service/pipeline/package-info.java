/**
 * From samples to answers. A pipeline owns one consumer, one transactional producer and the models of its partitions,
 * and all that is in this package runs on its one thread unless it says otherwise.
 *
 * <p>Two rules keep ids steady. A change to a model's ids is checkpointed, and ends its transaction, before that model sees
 * another reading. And after any failure all that is in memory is dropped, and restored from what Kafka has committed.
 */
package dev.subspan.service.pipeline;
