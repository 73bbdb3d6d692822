/** Kafka as Subspan uses it: topics, clients, transactions, stored checkpoints and the embedded broker. */
package dev.subspan.kafka;
