package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.Arrays;
import java.util.List;

/**
 * Picks each sample's cluster as the end of the cheapest path through the samples so far, where a change of cluster
 * costs extra. That cost follows how much more often neighbours agree than chance would have it, so it vanishes on a
 * stream with no order.
 */
final class TimeOrder {

    private static final double MEMORY = 1000;
    private static final double STICKINESS = 13;
    private static final double MOST_ORDER = 3;

    /** A retired cluster must win by this many nats. */
    private static final double RETIRED_HANDICAP = 4;

    private int[] ids;
    private double[] levels;
    private double[] shares;
    private double[] handicaps = new double[0];
    private int previous;
    private double switches;
    private double chance;

    TimeOrder() {
        this(new SensorState.Order(new int[0], new double[0], new double[0], 0, 1e-3, 1e-3));
    }

    TimeOrder(SensorState.Order state) {
        ids = state.ids().clone();
        levels = state.levels().clone();
        shares = state.shares().clone();
        previous = state.previous();
        switches = state.switches();
        chance = state.chance();
    }

    SensorState.Order state() {
        return new SensorState.Order(ids.clone(), levels.clone(), shares.clone(), previous, switches, chance);
    }

    /** Lines the arrays up with these clusters. */
    void follow(List<Cluster> clusters) {
        int[] newIds = new int[clusters.size()];
        handicaps = new double[newIds.length];
        for (int j = 0; j < newIds.length; j++) {
            newIds[j] = clusters.get(j).id();
            handicaps[j] = clusters.get(j).usage().retired() ? RETIRED_HANDICAP : 0;
        }
        if (Arrays.equals(newIds, ids)) {
            return;
        }
        List<Integer> oldIds = Arrays.stream(ids).boxed().toList();
        double[] newShares = new double[newIds.length];
        for (int j = 0; j < newIds.length; j++) {
            int old = oldIds.indexOf(newIds[j]);
            newShares[j] = old < 0 ? 1.0 / newIds.length : shares[old];
        }
        double total = Arrays.stream(newShares).sum() + Double.MIN_NORMAL;
        shares = Arrays.stream(newShares).map(share -> share / total).toArray();
        levels = new double[newIds.length];
        ids = newIds;
    }

    /** Whether the stream keeps to one cluster for long stretches. */
    boolean isOrdered() {
        return chance > 4 * switches;
    }

    /** The index of the next sample's cluster. */
    int next(Scorer.Fits fits, int sample) {
        double penalty = STICKINESS * Math.max(0, Math.min(MOST_ORDER, Math.log(chance / switches)) - 0.1);
        int alone = 0;
        int chosen = 0;
        double least = Double.POSITIVE_INFINITY;
        double lowest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < levels.length; j++) {
            double cost = fits.cost(sample, j);
            double entry = penalty + handicaps[j];
            double level = (levels[j] < entry ? levels[j] : entry) + cost + handicaps[j];
            levels[j] = level;
            if (cost < least) {
                least = cost;
                alone = j;
            }
            if (level < lowest) {
                lowest = level;
                chosen = j;
            }
        }
        // The small constants keep both rates above zero through any length of one regime.
        switches += ((ids[alone] == previous ? 1e-6 : 1) - switches) / MEMORY;
        chance += (Math.max(1 - shares[alone], 1e-5) - chance) / MEMORY;
        for (int j = 0; j < levels.length; j++) {
            levels[j] -= lowest;
            shares[j] += (1e-12 - shares[j]) * (1 / MEMORY);
        }
        shares[alone] += 1 / MEMORY;
        previous = ids[alone];
        return chosen;
    }
}
