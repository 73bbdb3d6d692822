package dev.subspan.engine;

import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.engine.tracking.TrackingModel;
import dev.subspan.solver.Preset;
import java.util.Locale;

/** Picks the kind of model for a stream. */
final class Models {

    private Models() {}

    static StreamModel create(ModelOptions options) {
        return options.preset() == Preset.TRACKING ? new TrackingModel(options) : new SensorModel(options);
    }

    static StreamModel restore(ModelState state, ModelOptions options) {
        if (state.tracking() != null && options.preset() == Preset.TRACKING) {
            return new TrackingModel(state.tracking(), options);
        }
        if (state.sensors() == null || options.preset() == Preset.TRACKING) {
            throw new IllegalArgumentException(
                    "the model is of " + (state.sensors() == null ? "track points" : "samples") + ", but the preset is "
                            + options.preset().name().toLowerCase(Locale.ROOT));
        }
        MonitorState monitor = state.monitor() == null ? MonitorState.migrated(state) : state.monitor();
        return new SensorModel(state.sensors(), state.dynamics(), monitor, options);
    }
}
