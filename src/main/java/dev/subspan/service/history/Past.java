package dev.subspan.service.history;

import dev.subspan.history.Interval;
import dev.subspan.history.Intervals;
import dev.subspan.service.edits.Corrections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One stream's segments, and what they come to on the time axis.
 *
 * @param spans in the order in which they were written
 * @param tail that of the latest digest, if it has one
 * @param last the time of the latest sample
 */
record Past(List<Span> spans, Digest.@Nullable Tail tail, long last, Corrections corrections) {

    /** Those that overlap a range, as they were written: under stored ids, and some perhaps over others. */
    List<Interval> written(long from, long to) {
        List<Interval> written = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            Span span = spans.get(i);
            if (span.ended() && span.from() < to && until(i) > from) {
                written.add(span.lasting(until(i)));
            }
        }
        unsettled().stream()
                .filter(part -> part.start() < to && part.end() > from)
                .forEach(written::add);
        return written;
    }

    /** With the edits applied. Only within the range are they complete. */
    Intervals intervals(long from, long to) {
        List<Interval> corrected = new ArrayList<>();
        for (Interval each : written(from, to)) {
            for (Corrections.Piece piece :
                    corrections.apply(each.cluster(), each.position(), each.start(), each.end())) {
                corrected.add(each.within(piece.start(), piece.end())
                        .as(piece.regime().cluster(), piece.regime().name()));
            }
        }
        return Intervals.of(corrected);
    }

    Intervals intervals() {
        return intervals(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /** Where the span at this index, which has ended, stops counting. */
    long until(int index) {
        return spans.get(index).until(index + 1 < spans.size() ? spans.get(index + 1) : null);
    }

    /** The time of the samples that are in no ended segment. A digest may be older than the latest segments. */
    List<Interval> unsettled() {
        Span newest = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        if (tail == null) {
            return newest == null || newest.ended() || last <= newest.from()
                    ? List.of()
                    : List.of(new Interval(
                            newest.from(), last, newest.cluster(), null, newest.position(), newest.samples()));
        }
        long border = newest == null ? 0 : newest.position() + (newest.ended() ? newest.samples() : 0);
        List<Interval> parts = new ArrayList<>();
        for (Digest.Part part : tail.parts()) {
            var interval = new Interval(
                    part.from(), part.until(), part.cluster(), null, part.position(), part.samples(), part.distance());
            if (newest == null || part.position() > border) {
                parts.add(interval);
            } else if (part.position() + part.samples() > border) {
                long from = Math.max(part.from(), newest.ended() ? until(spans.size() - 1) : newest.from());
                int cluster = newest.ended() ? part.cluster() : newest.cluster();
                long samples = part.position() + part.samples() - border;
                Interval rest = interval.within(Math.min(from, part.until()), part.until());
                parts.add(new Interval(rest.start(), rest.end(), cluster, null, border, samples, rest.distance()));
            }
        }
        parts.removeIf(part -> part.millis() <= 0);
        return parts;
    }

    /** The regime with most time in each of so many steps, or -1. */
    List<Integer> strip(long from, long to, int cells) {
        Intervals intervals = intervals(from, to);
        List<Integer> strip = new ArrayList<>(cells);
        for (int cell = 0; cell < cells; cell++) {
            long left = from + (to - from) * cell / cells;
            Map<Integer, Long> times = new TreeMap<>();
            intervals
                    .within(left, Math.max(left + 1, from + (to - from) * (cell + 1) / cells))
                    .forEach(each -> times.merge(each.cluster(), each.millis(), Long::sum));
            strip.add(
                    times.isEmpty()
                            ? -1
                            : Collections.max(times.entrySet(), Map.Entry.comparingByValue())
                                    .getKey());
        }
        return strip;
    }
}
