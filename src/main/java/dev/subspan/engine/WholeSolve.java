package dev.subspan.engine;

import dev.subspan.engine.channel.WarmUp;
import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Solves a recording that is all in a learner's recent hops, however long it is, and gives each sample its smoothed regime. */
final class WholeSolve {
    /** The solve sees so many blocks of hops, evenly spaced. */
    private static final int MOST_BLOCKS = 128;

    /** Each round starts from the regimes of the last, until no id changes. */
    private static final int ROUNDS = 4;

    private WholeSolve() {}

    /** Learns from the first samples of a stream, and leaves each waiting to be settled. Null if none is sound. */
    static @Nullable Learner of(List<Sample> samples, ModelOptions options, Journal journal, Settler settler) {
        WarmUp.Candidate candidate = WarmUp.of(samples.stream().filter(sample -> SampleFaults.of(sample) == null));
        List<double[]> rows = new ArrayList<>();
        long time = Hop.NO_TIME;
        for (Sample sample : samples) {
            String fault = SampleFaults.of(sample);
            fault = fault == null && candidate != null ? candidate.layout().mismatch(sample) : fault;
            if (fault == null && candidate != null) {
                rows.add(candidate.layout().row(sample));
                time = Journal.timeOf(sample);
                settler.await(Answer.warming(journal.version()), null, time);
            } else {
                settler.pass(Answer.rejected(journal.version(), Objects.requireNonNull(fault)));
            }
        }
        journal.advance(rows.size(), time);
        if (candidate == null) {
            return null;
        }
        Learner learner = Learner.from(candidate.layout(), rows, options, journal);
        run(learner);
        return learner;
    }

    private static void run(Learner learner) {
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
