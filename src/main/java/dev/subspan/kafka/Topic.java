package dev.subspan.kafka;

/**
 * A topic as it was found at start.
 *
 * @param maxBytes how much key, value and headers one record can safely hold
 */
public record Topic(String name, int partitions, int maxBytes) {

    /** The partition that goes with a partition of the samples topic. */
    public int partitionFor(int samplesPartition) {
        return samplesPartition % partitions;
    }
}
