package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import java.util.List;

/** One fitted part of a baseline, ready for use. It never changes, so streams and threads may share it. */
public final class Part {
    private final BaselineState.Part state;
    private final Mixture mixture;
    private final List<ShiftGauge.Shape> shifts;

    public Part(BaselineState.Part state) {
        this.state = state;
        mixture = new Mixture(state.mixture());
        Ellipsoid ofSamples = Ellipsoid.of(state.shifts().factors(), mixture.width());
        shifts = state.shifts().spans().stream()
                .map(span -> new ShiftGauge.Shape(
                        span, Ellipsoid.of(span.factors(), mixture.width()), ofSamples, state.sudden()))
                .toList();
    }

    public BaselineState.Part state() {
        return state;
    }

    Mixture mixture() {
        return mixture;
    }

    List<ShiftGauge.Shape> shifts() {
        return shifts;
    }
}
