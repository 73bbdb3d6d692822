package dev.subspan.service.history;

import dev.subspan.history.Cycles;
import dev.subspan.history.Interval;
import dev.subspan.history.Intervals;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Found;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.api.HistoryApi.Stretch;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answers that one stream's segments give for a range. Each that is empty says why.
 *
 * @param settle the most samples that a segment waits for
 */
record SegmentQuery(Past past, StreamLog log, Range range, int settle) {

    private static final int MOST_SEGMENTS = 50_000;

    Found<HistoryApi.Segments> segments() {
        List<Stretch> stretches = Stretches.of(past, range);
        if (stretches.size() > MOST_SEGMENTS) {
            throw Scanner.tooLarge(
                    "it holds " + stretches.size() + " segments, and an answer at most " + MOST_SEGMENTS);
        }
        Found<Intervals> axis = intervals();
        return new Found<>(
                new HistoryApi.Segments(stretches, axis.content()), stretches.isEmpty() ? axis.note() : null);
    }

    /** They may reach beyond the range. */
    Found<Intervals> intervals() {
        Intervals found = past.intervals(range.start(), range.end());
        Long keptFrom = keptFrom();
        if (found.isEmpty()) {
            return new Found<>(found, whyNone());
        }
        boolean lost = keptFrom != null && range.from() != null && range.start() < keptFrom;
        return new Found<>(
                found,
                lost && keptFrom != null
                        ? "Kafka keeps this stream's segments from " + Instant.ofEpochMilli(keptFrom)
                                + " on, and the time before that counts as no data"
                        : null);
    }

    Cycles cycles(@Nullable String start) {
        Intervals all = past.intervals();
        if (all.within(range.start(), range.end()).isEmpty()) {
            return Cycles.none(whyNone());
        }
        try {
            return Cycles.of(all, start, true, range.start(), range.end());
        } catch (IllegalArgumentException e) {
            throw new ApiException(ApiException.Kind.NOT_FOUND, String.valueOf(e.getMessage()));
        }
    }

    /** Null unless earlier segments have been lost. */
    private @Nullable Long keptFrom() {
        return past.spans().isEmpty()
                        || past.spans().get(0).position() == 0
                        || !log.hasBegunAt(past.spans().get(0))
                ? null
                : past.spans().stream().mapToLong(Span::from).min().orElseThrow();
    }

    private String whyNone() {
        List<Interval> all = past.written(Long.MIN_VALUE, Long.MAX_VALUE);
        Long keptFrom = keptFrom();
        if (keptFrom != null && range.end() < keptFrom) {
            throw Notes.gone("segments", keptFrom);
        } else if (!all.isEmpty()) {
            return Notes.nothing("segments", log.first(), log.last());
        }
        Digest.Block latest = log.latestBlock();
        if (latest == null) {
            return "the stream has no segments yet, or none that Kafka still keeps";
        } else if (latest.channels().isEmpty()) {
            return "the stream is of tracked points, which have no segments";
        } else if (!past.spans().isEmpty()
                || latest.position() + latest.samples() <= settle
                || latest.latest().cluster() < 0) {
            return "the stream has no segments yet: a sample is settled up to " + settle
                    + " samples later, or when the stream falls silent";
        }
        return "the stream has no segments: its samples show no time order, so it stays in no regime for a time";
    }
}
