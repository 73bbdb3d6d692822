package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a model of movement remembers of its object's latest positions. */
public record MovementState(Track track, Repeats repeats, Odometer odometer) {

    public static final MovementState NONE = new MovementState(
            new Track(List.of(), null, null, 0, 0), new Repeats(null, 0, 0, 0), new Odometer(null, 0, List.of()));

    /** A position as it came. */
    public record Fix(long time, double x, double y, boolean geographic) {}

    /** A position in the plane that the track is unrolled into. */
    public record Point(long time, double x, double y) {}

    /**
     * The fixes that were believed.
     *
     * @param last the fix of the latest point
     * @param doubtful a later fix that waits for the next to confirm it
     * @param north the direction of north in the plane, in radians
     * @param fastest the highest speed that has lasted for two steps
     */
    public record Track(
            List<Point> points,
            @Nullable Fix last,
            @Nullable Fix doubtful,
            double north,
            double fastest) {}

    /**
     * The latest position, and how often it has come again.
     *
     * @param speed that at which the object came to it
     * @param patience how many repeats may be the receiver's and not a stop
     */
    public record Repeats(@Nullable Fix first, double speed, int count, int patience) {}

    /**
     * Where distance was last counted, and the noise of the positions.
     *
     * @param jitter 0 while it is unknown
     * @param residuals those that its next estimate will be made of
     */
    public record Odometer(@Nullable Point anchor, double jitter, List<Double> residuals) {}
}
