package dev.subspan.engine;

import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.discover.Schedule;
import dev.subspan.engine.regime.Units;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.SensorState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored parts of a {@link Learner}: those of one that has yet to learn, or has no use for them, and its last solve. */
final class LearnerStates {
    private LearnerStates() {}

    static DynamicsState.Learned blank(int width, int regimes, long position) {
        Plan plan = Plan.forWidth(width);
        ChannelScales motion = Units.unknown(width, plan.lags()).motion();
        return new DynamicsState.Learned(
                new Describer(plan, width).state(),
                motion == null ? null : new DynamicsState.Scales(motion.centre(), motion.unit()),
                List.of(),
                null,
                new DynamicsState.Path(new double[regimes], 0, true, true),
                Schedule.startingAt(position),
                List.of(),
                List.of(),
                false);
    }

    static Solve.@Nullable Summary summary(SensorState.@Nullable Solved solved) {
        return solved == null
                ? null
                : new Solve.Summary(
                        solved.method(), solved.samples(), solved.clusters(), solved.steps(), solved.converged());
    }

    static SensorState.@Nullable Solved solved(Solve.@Nullable Summary solve) {
        return solve == null
                ? null
                : new SensorState.Solved(
                        solve.method(), solve.samples(), solve.clusters(), solve.steps(), solve.converged());
    }

    /** The parts that only format 1 used are left empty. */
    static SensorState.Learned learned(
            ChannelLayout layout, ChannelScales scales, List<SensorState.Cluster> regimes, long lastBirth) {
        var order = new SensorState.Order(new int[0], new double[0], new double[0], 0, 0, 0);
        var line = new SensorState.Line(
                List.of(), 0, new SensorState.Runs(new SensorState.Path(new double[0], null), null));
        return new SensorState.Learned(
                layout.state(),
                scales.centre(),
                scales.unit(),
                regimes,
                lastBirth,
                order,
                line,
                new SensorState.Pool(List.of(), 0, 0));
    }
}
