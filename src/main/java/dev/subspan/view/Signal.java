package dev.subspan.view;

import dev.subspan.engine.Deviation;
import java.util.List;
import java.util.Set;

/**
 * A stream's channels over some time, with what is to be marked on them. Times are epoch milliseconds.
 *
 * @param thinned whether a point may stand for several samples, from its time until the next point's
 * @param departure the highest in each step of time
 * @param outliers the worst in each step of time
 * @param taught the stretches that users have named
 */
public record Signal(
        boolean thinned,
        List<Long> times,
        List<Thinner.Channel> channels,
        List<Level> departure,
        List<Outliers> outliers,
        List<Mark> events,
        List<Lesson> taught) {

    /** The types of event that are worth a mark. */
    public static final Set<String> MARKED = Set.of("born", "merged", "split", "drifted", "departed", "recovered");

    public record Level(long time, double value) {}

    /** The time, score and blame are those of the worst. */
    public record Outliers(long time, long count, double score, List<String> blame) {}

    public record Mark(long time, String type, List<Integer> clusters, String detail, List<Deviation> channels) {}

    public record Lesson(int cluster, String name, long from, long to) {}
}
