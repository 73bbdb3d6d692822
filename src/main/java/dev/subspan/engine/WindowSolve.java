package dev.subspan.engine;

import dev.subspan.solver.Progress;
import java.util.List;
import java.util.random.RandomGenerator;

final class WindowSolve implements Solve {
    record Proposal(Summary summary) implements Result {
        static final Proposal NOTHING = new Proposal(new Summary("none", 0, 0, 0, true));

        void apply(Roster roster, Lifecycle lifecycle, RandomGenerator random) {}
    }

    WindowSolve(Roster roster, List<Kept> outliers, ModelOptions options, boolean overdue, long position) {}

    @Override
    public Result run(Progress progress) {
        return Proposal.NOTHING;
    }
}
