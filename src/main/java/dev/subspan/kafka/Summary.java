package dev.subspan.kafka;

/**
 * What is known of a checkpoint without loading it.
 *
 * @param offset the model has seen its partition up to here, exclusive
 * @param nextId no id from this one on has been handed out
 */
public record Summary(long offset, int nextId, long samples, int clusters, boolean frozen) {

    public static final Summary NONE = new Summary(0, 0, 0, 0, false);
}
