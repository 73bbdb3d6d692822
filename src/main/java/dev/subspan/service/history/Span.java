package dev.subspan.service.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.history.Interval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One segment, in little room.
 *
 * @param cluster the id that it has without any merge
 * @param previous -1 if there is none
 * @param end its start, until it has ended
 * @param from with {@code until}, the time that it accounts for
 * @param until {@link #UNKNOWN} until it has ended, and in the records of earlier releases
 * @param writtenAt its record's time
 * @param covered how far an object came in it, or NaN
 */
record Span(
        int cluster,
        int previous,
        long position,
        long samples,
        long start,
        long end,
        boolean ended,
        long from,
        long until,
        long writtenAt,
        double covered) {

    static final long UNKNOWN = Long.MIN_VALUE;

    /** Null for a segment without a time. */
    static @Nullable Span of(JsonNode record, long writtenAt) {
        if (!record.path("start").isNumber() || !record.path("cluster").isInt()) {
            return null;
        }
        long start = record.path("start").asLong();
        return new Span(
                record.path("unmerged").asInt(record.path("cluster").asInt()),
                record.path("previous").asInt(-1),
                record.path("position").asLong(),
                record.path("samples").asLong(),
                start,
                Math.max(start, record.path("end").asLong(start)),
                record.path("end").isNumber(),
                record.path("from").asLong(start),
                record.path("until").asLong(UNKNOWN),
                writtenAt,
                record.path("distance").asDouble(Double.NaN));
    }

    /** The time that it accounts for, given its end. */
    Interval lasting(long to) {
        return new Interval(from, to, cluster, null, position, samples, Double.isNaN(covered) ? null : covered);
    }

    /** Adds it to a stream's, in place of the record of its start. An earlier position means that the stream was deleted. */
    void addTo(List<Span> spans) {
        long latest = spans.isEmpty() ? -1 : spans.get(spans.size() - 1).position;
        if (position == latest) {
            spans.remove(spans.size() - 1);
        } else if (position < latest) {
            spans.clear();
        }
        spans.add(this);
    }

    /** For one that has ended. Where its record does not say, it lasts until the next starts, unless a silence is between. */
    long until(@Nullable Span next) {
        if (until != UNKNOWN) {
            return until;
        }
        long step = (end - start) / Math.max(1, samples - 1);
        return next != null && next.start >= end && next.start <= end + 2 * step + 1 ? next.start : end + step;
    }
}
