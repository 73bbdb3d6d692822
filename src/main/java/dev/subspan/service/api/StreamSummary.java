package dev.subspan.service.api;

import org.jspecify.annotations.Nullable;

/**
 * One line about a stream. When it is {@link State#ELSEWHERE}, its counts are 0 until its owner has been asked.
 *
 * @param partition the partition whose owner keeps its model
 * @param owner the URL of the instance that keeps it, if that is another one and is known
 * @param clusters how many are live
 * @param lag unanswered records in its partition, of any stream
 * @param problem why it is stopped
 */
public record StreamSummary(
        String name,
        State state,
        int partition,
        @Nullable String owner,
        long samples,
        int clusters,
        boolean frozen,
        long lag,
        @Nullable String problem) {

    /** With what its owner says of it. */
    public StreamSummary withCountsOf(StreamSummary kept) {
        return new StreamSummary(
                name, state, partition, owner, kept.samples, kept.clusters, kept.frozen, kept.lag, kept.problem);
    }

    public enum State {
        /** In memory. */
        ACTIVE,
        /** In its checkpoint, until it is next needed. */
        IDLE,
        /** Its checkpoint cannot be used, so its samples are dead letters. */
        STOPPED,
        /** With another instance, or on its way between two. */
        ELSEWHERE
    }
}
