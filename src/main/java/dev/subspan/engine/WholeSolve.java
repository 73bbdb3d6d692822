package dev.subspan.engine;

import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.Progress;
import java.util.List;

/** Solves a recording that is all in a learner's recent hops, however long it is, and gives each sample its smoothed regime. */
final class WholeSolve {
    /** The solve sees so many blocks of hops, evenly spaced. */
    private static final int MOST_BLOCKS = 128;

    /** Each round starts from the regimes of the last, until no id changes. */
    private static final int ROUNDS = 4;

    private WholeSolve() {}

    static void run(Learner learner) {
        List<Hop> hops = Hop.spacedBlocks(learner.recent().hops(), MOST_BLOCKS);
        for (int round = 0; round < ROUNDS; round++) {
            Proposal proposal = learner.solveOf(hops).run(Progress.NONE);
            learner.adopt(proposal.rebuilding(learner.roster().regimes()));
            if (!proposal.changes().touchIds()) {
                break;
            }
        }
    }

    /** Gives each regime the size that it has in the recent hops, since a recording's samples had no first answers. */
    static void countSamples(Learner learner) {
        Roster roster = learner.roster();
        roster.regimes().forEach(regime -> regime.usage().add(-regime.usage().size()));
        for (Hop hop : learner.recent().hops()) {
            for (int i = hop.nextKept(0); i < hop.size(); i = hop.nextKept(i + 1)) {
                Regime regime = hop.isOutlier(i) ? null : roster.find(hop.regime(i));
                if (regime != null) {
                    regime.usage().add(1);
                }
            }
        }
    }
}
