package dev.subspan.engine;

import dev.subspan.engine.groups.GroupsModel;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MonitorState;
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
        if (state.sensors() == null || options.preset().takesTrackPoints()) {
            String kind = state.groups() != null ? "groups" : state.sensors() == null ? "track points" : "samples";
            throw new IllegalArgumentException("the model is of " + kind + ", but the preset is "
                    + options.preset().name().toLowerCase(Locale.ROOT));
        }
        MonitorState monitor = state.monitor() == null ? MonitorState.migrated(state) : state.monitor();
        return new SensorModel(state.sensors(), state.dynamics(), monitor, options);
    }
}
