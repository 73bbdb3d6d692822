package dev.subspan.kafka;

import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/**
 * A topic as it was found.
 *
 * @param maxBytes how much key, value and headers one record can safely hold
 * @param id another one after the topic is deleted and created again; zero where the cluster has none
 * @param compacted whether it refuses records without a key
 */
public record Topic(String name, int partitions, int maxBytes, Uuid id, boolean compacted) {

    public Topic(String name, int partitions, int maxBytes) {
        this(name, partitions, maxBytes, Uuid.ZERO_UUID, false);
    }

    /** The partition that goes with a partition of the samples topic. */
    public int partitionFor(int samplesPartition) {
        return samplesPartition % partitions;
    }

    /** Where Kafka's Java producer puts a key. */
    public int partitionOf(byte[] key) {
        return Utils.toPositive(Utils.murmur2(key)) % partitions;
    }
}
