package dev.subspan.engine.state;

import org.jspecify.annotations.Nullable;

/**
 * A saved model: exactly one of the two kinds.
 *
 * @param dynamics the rest of a model of samples; null in format 1
 */
public record ModelState(
        @Nullable SensorState sensors,
        @Nullable TrackingState tracking,
        @Nullable DynamicsState dynamics) {

    public ModelState(@Nullable SensorState sensors, @Nullable TrackingState tracking) {
        this(sensors, tracking, null);
    }
}
