package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.Comparator;
import java.util.List;

/** A sample that a model holds on to: its place in the stream, and its values in the channels' own units. */
record Kept(long position, double[] row) {

    static Kept of(SensorState.Row state) {
        return new Kept(state.position(), state.values());
    }

    SensorState.Row state() {
        return new SensorState.Row(position, row);
    }

    static List<Kept> restored(List<SensorState.Row> states) {
        return states.stream().map(Kept::of).toList();
    }

    static List<SensorState.Row> states(List<Kept> samples) {
        return samples.stream().map(Kept::state).toList();
    }

    static List<Kept> inOrder(List<Kept> samples) {
        return samples.stream().sorted(Comparator.comparingLong(Kept::position)).toList();
    }

    static List<double[]> rows(List<Kept> samples) {
        return samples.stream().map(Kept::row).toList();
    }
}
