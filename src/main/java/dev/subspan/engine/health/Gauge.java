package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.state.BaselineState;
import java.util.List;

/** Measures one kind of fault in one stream. */
interface Gauge {

    /** A {@link Deviation} in standard units. */
    record Finding(int channel, double expected, double actual, Deviation.Measure measure) {}

    /** Takes the next sample, and returns about 0 for a usual one and 1 at the limit. */
    double follow(Mixture.Placed sample);

    /** What the latest sample's result is due to, worst first. */
    List<Finding> findings(Mixture.Placed latest);

    /** The very arrays that hold all that it remembers of the stream. */
    List<double[]> memory();

    default Deviation.Measure measure() {
        return Deviation.Measure.LEVEL;
    }

    /** A lone sample far from its component is kept from all other gauges. */
    default boolean seesGlitches() {
        return false;
    }

    /** A shift has just ended, so what the gauge has gathered of it no longer holds. */
    default void forgetFault() {}

    static double excess(double distance, BaselineState.Limit limit) {
        return (distance - limit.usual()) / (limit.most() - limit.usual());
    }
}
