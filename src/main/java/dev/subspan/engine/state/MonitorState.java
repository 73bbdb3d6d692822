package dev.subspan.engine.state;

import org.jspecify.annotations.Nullable;

/**
 * A stream's baseline, and how the stream stands against it.
 *
 * @param regimes a baseline that was fitted regime by regime, as format 2 stored it
 */
public record MonitorState(@Nullable OfRegimes regimes) {

    public static final MonitorState NONE = new MonitorState(null);

    /** The layout names the channels that the baseline knows by their places. */
    public record OfRegimes(HealthState baseline, SensorState.Layout layout) {}

    /** What a model of an earlier format holds. */
    public static MonitorState migrated(ModelState model) {
        HealthState stored = model.dynamics() == null ? null : model.dynamics().health();
        SensorState.Learned learned =
                model.sensors() == null ? null : model.sensors().learned();
        return stored == null || learned == null ? NONE : new MonitorState(new OfRegimes(stored, learned.layout()));
    }
}
