package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a slow, smooth signal in one cluster. A short run of it covers so little of its subspace that every run looks
 * new. So a run also belongs to a slow cluster if it has come from there without a jump, or lies in its subspace.
 */
final class SlowPath {

    private static final double SLOW = K.of("slow", 0.1);
    private static final double SLOW_RUN = K.of("slowRun", 0.3);

    /** A squared step this many times the usual is a jump. */
    private static final double JUMP = K.of("jump", 20);

    /** Mean squared steps within this factor are the same pace. */
    private static final double SAME_PACE = K.of("pace", 4);

    private static final double WITHIN_NOISE = K.of("inside", 3);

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

    static boolean isSlow(Subspace subspace, double roughness) {
        return roughness < K.of("splitSlow", 0.02);
    }

    void follow(int cluster) {
        followed = cluster;
    }

    /** Notes whether the signal jumped in the latest block, or stayed at home in one cluster. */
    void trace(List<Waiting> block) {
        double largest = 0;
        double sum = 0;
        boolean atHome = true;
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
        } else if (atHome && followed == null && !block.isEmpty()) {
            followed = block.get(0).cluster();
        }
    }

    /** The slow cluster that the run is part of, if any. */
    @Nullable
    Cluster home(Group run, double[][] rows) {
        if (run.roughness() > SLOW_RUN) {
            return null;
        }
        Cluster home = null;
        double least = WITHIN_NOISE;
        for (Cluster cluster : roster.clusters()) {
            Subspace subspace = cluster.subspace();
            double pace = run.roughness()
                    * run.subspace().shape().totalVariance()
                    / (cluster.roughness() * subspace.shape().totalVariance());
            boolean onPath = Integer.valueOf(cluster.id()).equals(followed);
            if (cluster.roughness() < (onPath ? SLOW_RUN : SLOW) && pace < SAME_PACE && pace > 1 / SAME_PACE) {
                boolean thin = subspace.dimension()
                        <= Math.max(2, K.of("lowdim", 0.34) * subspace.shape().width());
                double off = thin ? subspace.offSubspace(rows) : WITHIN_NOISE;
                if (K.TRACE) {
                    System.out.printf(
                            "    cl %d off %.2f path %b dim %d rough %.2f run %.2f%n",
                            cluster.id(), off, onPath, subspace.dimension(), cluster.roughness(), run.roughness());
                }
                off = onPath
                                && (thin
                                        ? Math.min(cluster.roughness(), run.roughness()) < SLOW
                                        : run.roughness() < K.of("crawl", 0.08))
                        ? 0
                        : off;
                home = off < least ? cluster : home;
                least = Math.min(least, off);
            }
        }
        return home;
    }
}
