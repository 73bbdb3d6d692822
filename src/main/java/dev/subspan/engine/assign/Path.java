package dev.subspan.engine.assign;

import dev.subspan.engine.state.DynamicsState;
import dev.subspan.solver.sequence.Visits;
import java.util.Arrays;

/**
 * Picks each sample's regime as the end of the cheapest path through the samples so far, where a change of regime costs
 * extra. Where following the path proves dearer than naming each sample's regime afresh, the stream has no time order.
 */
public final class Path {
    /** The nats that a change costs. Samples that follow from each other repeat their evidence, so they need far more. */
    private static final double UNCORRELATED_CHANGE = 30;

    private static final double CHANGE = 80;

    /** Where each sample is a point, it costs this for each root of the usual visit's length. */
    private static final double VISIT_CHANGE = 2;

    /** The nats that a hop's point adds for each unit of its distance from a regime's centre. */
    private static final double POINT_WEIGHT = 44;

    /** The samples over which the path's extra cost is averaged. */
    private static final double MEMORY = 300;

    private double[] levels;
    private double regret;
    private boolean uncorrelated;
    private boolean ordered;
    private int visit;

    public Path(DynamicsState.Path state) {
        levels = state.levels().clone();
        regret = state.regret();
        uncorrelated = state.white();
        ordered = state.ordered();
        visit = state.visit();
    }

    public DynamicsState.Path state() {
        return new DynamicsState.Path(levels.clone(), regret, uncorrelated, ordered, visit);
    }

    /** Whether a sample tells nothing of the next but its regime. */
    public boolean isUncorrelated() {
        return uncorrelated;
    }

    /** Takes a solve's word. One that found interleaved regimes knows before the path does that there is no order. */
    public void learn(boolean isUncorrelated, boolean isOrdered, int usualVisit) {
        uncorrelated = isUncorrelated;
        visit = usualVisit;
        if (ordered && !isOrdered) {
            ordered = false;
            regret = Math.log(levels.length) + 1;
        }
    }

    /** Whether the stream keeps to one regime for long stretches. */
    public boolean isOrdered() {
        return ordered || !uncorrelated || visit > 0;
    }

    public double changeCost() {
        return visit > 0
                ? Math.min(UNCORRELATED_CHANGE, VISIT_CHANGE * Math.sqrt(visit))
                : uncorrelated ? UNCORRELATED_CHANGE : CHANGE;
    }

    /** Whether each sample is a point of the solves. */
    public boolean isAtSamples() {
        return visit > 0;
    }

    /** Whether a sample is judged with those before it. Where visits are short, those are often of another regime. */
    public boolean usesLags() {
        return !uncorrelated && visit == 0;
    }

    /** A visit of fewer samples is a dropout in the one around it. */
    public int shortestVisit() {
        return !isOrdered() ? 0 : Visits.shortest(visit > 0 ? visit : Integer.MAX_VALUE);
    }

    /** Starts again with so many regimes, in the one at this index. */
    public void restart(int regimes, int current) {
        levels = new double[regimes];
        Arrays.setAll(levels, j -> j == current ? 0 : changeCost());
    }

    /** The index of the next sample's regime, from its {@link Assigner#excesses}. */
    public int next(float[] costs, int at) {
        double change = changeCost();
        int alone = 0;
        int chosen = 0;
        for (int j = 0; j < levels.length; j++) {
            levels[j] = (levels[j] < change ? levels[j] : change) + costs[at + j];
            alone = costs[at + j] < costs[at + alone] ? j : alone;
            chosen = levels[j] < levels[chosen] ? j : chosen;
        }
        double lowest = levels[chosen];
        for (int j = 0; j < levels.length; j++) {
            levels[j] -= lowest;
        }
        regret += (Math.min(lowest, change) - regret) / MEMORY;
        return isOrdered() ? chosen : alone;
    }

    /** Adds the evidence of a hop's point: how much further it is from each regime's centre than from the nearest. */
    public void weigh(double[] distances) {
        double naming = Math.log(levels.length);
        ordered = ordered ? regret < naming + 1 : regret <= naming / 2;
        if (isOrdered()) {
            double least = Double.POSITIVE_INFINITY;
            for (int j = 0; j < levels.length; j++) {
                levels[j] += POINT_WEIGHT * changeCost() / CHANGE * distances[j];
                least = Math.min(least, levels[j]);
            }
            for (int j = 0; j < levels.length; j++) {
                levels[j] -= least;
            }
        }
    }
}
