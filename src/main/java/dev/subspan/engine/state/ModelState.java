package dev.subspan.engine.state;

import org.jspecify.annotations.Nullable;

/** A saved model: exactly one of the two kinds. */
public record ModelState(
        @Nullable SensorState sensors, @Nullable TrackingState tracking) {}
