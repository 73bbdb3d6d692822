package dev.subspan.history;

import dev.subspan.engine.Segment;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One stream of a file, on its time axis.
 *
 * @param timed false where the samples have no times, so that their numbers stand in for milliseconds
 * @param intervals none if the samples have no time order
 */
public record FileHistory(boolean timed, Intervals intervals) {

    /**
     * From a stream's segments, under the ids and names that it has at its end.
     *
     * @param segments those that have ended, in the file's order
     * @param survivor the id that a regime has after any merges
     */
    public static FileHistory of(
            List<TimedSegment> segments, IntUnaryOperator survivor, IntFunction<@Nullable String> names) {
        boolean timed = segments.stream().anyMatch(each -> each.from() != null);
        List<Interval> written = segments.stream()
                .map(each -> {
                    Segment segment = each.segment();
                    Long from = timed ? each.from() : Long.valueOf(segment.position());
                    Long until = timed ? each.until() : Long.valueOf(segment.position() + segment.samples());
                    int id = survivor.applyAsInt(segment.cluster());
                    return new Interval(
                            from == null ? 0 : from,
                            until == null ? 0 : until,
                            id,
                            names.apply(id),
                            segment.position(),
                            segment.samples());
                })
                .toList();
        return new FileHistory(timed, Intervals.of(written));
    }

    public Usage usage() {
        return Usage.of(intervals, intervals.start(), intervals.end());
    }
}
