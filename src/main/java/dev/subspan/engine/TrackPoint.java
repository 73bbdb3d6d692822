package dev.subspan.engine;

import dev.subspan.engine.position.Position;
import org.jspecify.annotations.Nullable;

/**
 * Where one track is in one frame, or at one time. A NaN coordinate means that the track is hidden.
 *
 * @param frame {@link #NO_FRAME} for an object that reports at times of its own
 * @param geographic whether x is a longitude and y a latitude, which only the groups preset takes
 */
public record TrackPoint(
        @Nullable String id, @Nullable Long timestamp, long frame, String track, double x, double y, boolean geographic)
        implements Reading {

    public static final long NO_FRAME = Long.MIN_VALUE;

    public TrackPoint(@Nullable String id, @Nullable Long timestamp, long frame, String track, double x, double y) {
        this(id, timestamp, frame, track, x, y, false);
    }

    /** An object's position at a time in milliseconds, for the groups preset. */
    public static TrackPoint at(long timestamp, String track, Position position) {
        return new TrackPoint(null, timestamp, NO_FRAME, track, position.x(), position.y(), position.geographic());
    }

    public boolean hasFrame() {
        return frame != NO_FRAME;
    }

    /** Its frame, or else its time. */
    public long moment() {
        return hasFrame() || timestamp == null ? frame : timestamp;
    }

    public Position position() {
        return new Position(x, y, geographic);
    }
}
