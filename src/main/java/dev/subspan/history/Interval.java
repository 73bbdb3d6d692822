package dev.subspan.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A time in one regime, from its start up to but without its end, in epoch milliseconds.
 *
 * @param name with the id it tells the regime, since after an import one id can have had two meanings
 * @param position how many samples the stream had before the segment that it is a part of
 * @param distance how far an object came in it; null for other streams
 */
public record Interval(
        long start,
        long end,
        int cluster,
        @Nullable String name,
        long position,
        long samples,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double distance) {

    public Interval(long start, long end, int cluster, @Nullable String name, long position, long samples) {
        this(start, end, cluster, name, position, samples, null);
    }

    public long millis() {
        return end - start;
    }

    /** The part within a range that overlaps it. The samples and the distance are shared out by time. */
    public Interval within(long from, long to) {
        if (from <= start && to >= end) {
            return this;
        }
        long first = Math.max(start, from);
        long last = Math.min(end, to);
        Double part = distance == null ? null : Double.valueOf(distance * (last - first) / millis());
        return new Interval(first, last, cluster, name, position, samplesBefore(last) - samplesBefore(first), part);
    }

    public Interval as(int otherCluster, @Nullable String otherName) {
        return new Interval(start, end, otherCluster, otherName, position, samples, distance);
    }

    /** With the one that follows it. */
    public Interval plus(Interval next) {
        return new Interval(
                start,
                next.end,
                cluster,
                name,
                position,
                samples + next.samples,
                Distances.sum(distance, next.distance));
    }

    boolean hasRegimeOf(Interval other) {
        return cluster == other.cluster && Objects.equals(name, other.name);
    }

    private long samplesBefore(long time) {
        return Math.round((double) samples * (time - start) / millis());
    }
}
