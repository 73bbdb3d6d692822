package dev.subspan.engine;

import dev.subspan.engine.groups.GroupsModel;
import dev.subspan.engine.movement.MovementModel;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.engine.state.MovementState;
import dev.subspan.engine.tracking.TrackingModel;
import dev.subspan.solver.Preset;
import java.util.Locale;

/** Picks the kind of model for a stream. */
final class Models {

    private Models() {}

    static StreamModel create(ModelOptions options) {
        return switch (options.preset()) {
            case TRACKING -> new TrackingModel(options);
            case GROUPS -> new GroupsModel(options);
            case MOVEMENT -> new MovementModel(new SensorModel(options), MovementState.NONE);
            default -> new SensorModel(options);
        };
    }

    static StreamModel restore(ModelState state, ModelOptions options) {
        if (state.tracking() != null && options.preset() == Preset.TRACKING) {
            return new TrackingModel(state.tracking(), options);
        }
        if (state.groups() != null && options.preset() == Preset.GROUPS) {
            return new GroupsModel(state.groups(), options);
        }
        if (state.sensors() == null
                || options.preset().takesTrackPoints()
                || (state.movement() != null) != (options.preset() == Preset.MOVEMENT)) {
            throw new IllegalArgumentException("the model is of " + kind(state) + ", but the preset is "
                    + options.preset().name().toLowerCase(Locale.ROOT));
        }
        MonitorState monitor = state.monitor() == null ? MonitorState.migrated(state) : state.monitor();
        var regimes = new SensorModel(state.sensors(), state.dynamics(), monitor, options);
        return state.movement() == null ? regimes : new MovementModel(regimes, state.movement());
    }

    private static String kind(ModelState state) {
        if (state.sensors() == null) {
            return state.groups() == null ? "track points" : "groups";
        }
        return state.movement() == null ? "samples" : "movement";
    }
}
