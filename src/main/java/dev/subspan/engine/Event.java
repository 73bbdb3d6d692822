package dev.subspan.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change in a stream's clusters.
 *
 * @param clusters the ids concerned. In a merge or a split the first is the one that keeps its id.
 * @param position how many readings the model had accepted by then
 * @param model the model's version after the change
 * @param detail the change in words
 * @param sampleTime the time of the sample that caused it, if there is one
 * @param channels for a drift, a departure or a recovery: the channels concerned, worst first
 * @param since for a departure or a recovery: the time of the sample at which the departure began, if it has one
 */
public record Event(
        Type type,
        List<Integer> clusters,
        long position,
        long model,
        String detail,
        @Nullable Long sampleTime,
        List<Deviation> channels,
        @Nullable Long since) {

    public Event(
            Type type,
            List<Integer> clusters,
            long position,
            long model,
            String detail,
            @Nullable Long sampleTime,
            List<Deviation> channels) {
        this(type, clusters, position, model, detail, sampleTime, channels, null);
    }

    public Event(
            Type type, List<Integer> clusters, long position, long model, String detail, @Nullable Long sampleTime) {
        this(type, clusters, position, model, detail, sampleTime, List.of());
    }

    public Event(Type type, List<Integer> clusters, long position, long model, String detail) {
        this(type, clusters, position, model, detail, null);
    }

    public enum Type {
        BORN,
        MERGED,
        SPLIT,
        RETIRED,
        RETURNED,
        DRIFTED,
        SOLVED,
        DEPARTED,
        RECOVERED;

        /** Whether the model must be saved together with the announcement for its ids to keep their meaning. */
        public boolean changesIds() {
            return this != DRIFTED && this != SOLVED && this != DEPARTED && this != RECOVERED;
        }
    }
}
