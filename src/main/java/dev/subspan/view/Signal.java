package dev.subspan.view;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.position.PositionColumns;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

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

    /** The channels that hold a position: the longitude or x, and the latitude or y. */
    public record Place(String x, String y, boolean geographic) {}

    /** Null unless the names of two channels are those of a position. */
    @JsonProperty
    public @Nullable Place position() {
        List<String> names = channels.stream().map(Thinner.Channel::name).toList();
        PositionColumns found = PositionColumns.find(names);
        return found == null ? null : new Place(names.get(found.x()), names.get(found.y()), found.geographic());
    }

    public record Level(long time, double value) {}

    /** The time, score and blame are those of the worst. */
    public record Outliers(long time, long count, double score, List<String> blame) {}

    public record Mark(long time, String type, List<Integer> clusters, String detail, List<Deviation> channels) {}

    public record Lesson(int cluster, String name, long from, long to) {}
}
