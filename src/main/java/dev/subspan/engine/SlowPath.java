package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a slow, smooth signal in one cluster. A short run of it covers so little of its subspace that every run looks
 * new. So a run also belongs to a slow cluster if it has come from there without a jump, or lies in its subspace.
 */
final class SlowPath {

    /** Bounds on {@link Group#roughness}. */
    private static final double SLOW = 0.09;

    private static final double SMOOTH = 0.4;

    /** A squared step this many times the usual is a jump. */
    private static final double JUMP = 20;

    /** Mean squared steps within this factor are the same pace. */
    private static final double SAME_PACE = 4;

    private static final double WITHIN_NOISE = 3;

    private static final int THIN = 10;

    private final Roster roster;
    private double[] last;
    private @Nullable Integer followed;

    SlowPath(SensorState.Path state, Roster roster) {
        this.roster = roster;
        last = state.last();
        followed = state.cluster();
    }

    static SensorState.Path none() {
        return new SensorState.Path(new double[0], null);
    }

    SensorState.Path state() {
        return new SensorState.Path(last, followed);
    }

    void follow(int cluster) {
        followed = cluster;
    }

    /** Notes whether the signal jumped in the latest block, or stayed at home in one cluster. */
    void trace(List<Waiting> block) {
        double largest = 0;
        double sum = 0;
        boolean atHome = true;
        boolean isFirst = last.length == 0;
        for (Waiting waiting : block) {
            double[] row = waiting.sample().row();
            double step = last.length == 0 ? 0 : roster.scales().squaredStep(last, row);
            largest = Math.max(largest, step);
            sum += step;
            atHome &= !waiting.isOutlier() && waiting.cluster() == block.get(0).cluster();
            last = row;
        }
        if (largest * (block.size() - 1) > JUMP * (sum - largest)) {
            followed = null;
        } else if ((atHome || isFirst) && followed == null && !block.isEmpty()) {
            followed = block.get(0).cluster();
        }
    }

    /** The slow cluster that the run is part of, if any. */
    @Nullable
    Cluster home(Group run, double[][] rows) {
        Cluster home = null;
        double least = WITHIN_NOISE;
        for (Cluster cluster : roster.clusters()) {
            double misfit = misfit(run, rows, cluster);
            home = misfit < least ? cluster : home;
            least = Math.min(least, misfit);
        }
        return home;
    }

    private double misfit(Group run, double[][] rows, Cluster cluster) {
        if (Math.max(run.roughness(), cluster.roughness()) > SMOOTH) {
            return WITHIN_NOISE;
        }
        Subspace subspace = cluster.subspace();
        double pace = run.roughness()
                * run.subspace().shape().totalVariance()
                / (cluster.roughness() * subspace.shape().totalVariance());
        boolean alike = pace < SAME_PACE && pace > 1 / SAME_PACE;
        // Lying in a subspace says little where that has many dimensions.
        boolean thin = subspace.dimension()
                <= Math.min(THIN, Math.max(2, 0.4 * subspace.shape().width()));
        boolean onPath = Integer.valueOf(cluster.id()).equals(followed);
        if (onPath
                && (thin
                        ? alike || run.roughness() < SLOW || cluster.roughness() < SLOW
                        : alike && run.roughness() < SLOW)) {
            return 0;
        }
        return thin && cluster.roughness() < SLOW ? subspace.offSubspace(rows) : WITHIN_NOISE;
    }
}
