package dev.subspan.kafka;

/**
 * What is known of a checkpoint without loading it.
 *
 * @param offset the model has seen its partition up to here, exclusive
 * @param nextId no id from this one on has been handed out
 * @param light whether the checkpoint holds no window, which a replay from the stream's first record makes again
 */
public record Summary(long offset, int nextId, long samples, int clusters, boolean frozen, boolean light) {

    public static final Summary NONE = new Summary(0, 0, 0, 0, false);

    public Summary(long offset, int nextId, long samples, int clusters, boolean frozen) {
        this(offset, nextId, samples, clusters, frozen, false);
    }
}
