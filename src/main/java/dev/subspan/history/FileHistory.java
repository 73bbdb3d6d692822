package dev.subspan.history;

import dev.subspan.engine.Segment;
import java.util.ArrayList;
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

    /** Readers keep a smaller number as it is, since it counts from something other than 1970. */
    private static final long EARLIEST_DATE = 100_000_000;

    /**
     * From a stream's segments, under the ids and names that it has at its end.
     *
     * @param segments those that have ended, in the file's order
     * @param survivor the id that a regime has after any merges
     */
    public static FileHistory of(
            List<TimedSegment> segments, IntUnaryOperator survivor, IntFunction<@Nullable String> names) {
        List<Interval> byTime = new ArrayList<>();
        List<Interval> byRow = new ArrayList<>();
        boolean goesBack = false;
        for (TimedSegment each : segments) {
            Segment segment = each.segment();
            int id = survivor.applyAsInt(segment.cluster());
            long position = segment.position();
            byRow.add(new Interval(
                    position,
                    position + segment.samples(),
                    id,
                    names.apply(id),
                    position,
                    segment.samples(),
                    each.distance()));
            Long from = each.from();
            Long until = each.until();
            if (from != null && until != null) {
                goesBack |= !byTime.isEmpty()
                        && from < byTime.get(byTime.size() - 1).end();
                byTime.add(
                        new Interval(from, until, id, names.apply(id), position, segment.samples(), each.distance()));
            }
        }
        var timed = new FileHistory(true, Intervals.of(byTime));
        // A count that starts again, such as the time within a batch, is no resend.
        boolean usable = !timed.intervals.isEmpty() && (timed.hasDates() || !goesBack);
        return usable ? timed : new FileHistory(false, Intervals.of(byRow));
    }

    /** False where times are absent, or count from the start of a recording. */
    public boolean hasDates() {
        return timed && intervals.end() >= EARLIEST_DATE;
    }

    public Usage usage() {
        return Usage.of(intervals, intervals.start(), intervals.end());
    }
}
