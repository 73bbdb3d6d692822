package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.List;

/**
 * An answered sample that has not been learned from yet.
 *
 * @param distance its squared distance from its cluster
 * @param excess how unusual that distance is, in standard deviations
 */
record Waiting(Kept sample, int cluster, double distance, double excess) {

    static Waiting of(SensorState.Waiting state) {
        return new Waiting(Kept.of(state.row()), state.cluster(), state.distance(), state.excess());
    }

    static List<Kept> samples(List<Waiting> line) {
        return line.stream().map(Waiting::sample).toList();
    }

    SensorState.Waiting state() {
        return new SensorState.Waiting(sample.state(), cluster, distance, excess);
    }

    boolean isOutlier() {
        return excess > Reach.LIMIT;
    }
}
