package dev.subspan.engine.state;

import org.jspecify.annotations.Nullable;

/**
 * A saved model: exactly one of the three kinds.
 *
 * @param dynamics the rest of a model of samples; null in format 1
 * @param monitor its health; null before format 3
 * @param groups a scene of whole objects; null before format 3
 * @param movement the latest positions, where the samples are made of an object's movement
 */
public record ModelState(
        @Nullable SensorState sensors,
        @Nullable TrackingState tracking,
        @Nullable DynamicsState dynamics,
        @Nullable MonitorState monitor,
        @Nullable GroupsState groups,
        @Nullable MovementState movement) {

    public ModelState(
            @Nullable SensorState sensors,
            @Nullable TrackingState tracking,
            @Nullable DynamicsState dynamics,
            @Nullable MonitorState monitor) {
        this(sensors, tracking, dynamics, monitor, null, null);
    }

    public ModelState(
            @Nullable SensorState sensors, @Nullable TrackingState tracking, @Nullable DynamicsState dynamics) {
        this(sensors, tracking, dynamics, null);
    }

    public ModelState(@Nullable SensorState sensors, @Nullable TrackingState tracking) {
        this(sensors, tracking, null);
    }

    public static ModelState of(GroupsState groups) {
        return new ModelState(null, null, null, null, groups, null);
    }

    public ModelState with(@Nullable MovementState positions) {
        return new ModelState(sensors, tracking, dynamics, monitor, groups, positions);
    }
}
