package dev.subspan.solver.sequence;

import java.util.Arrays;

/** The cheapest path through some states, where each change of state costs the same. */
public final class Viterbi {
    private final double change;
    private final double[] levels;

    /** For each step, the state that was cheapest before it, and the states that are best entered from that one. */
    private final int[] cheapest;

    private final boolean[] entered;
    private int steps;
    private int best;

    /** Starts from the given state, or from any if that is -1. */
    public Viterbi(int states, int mostSteps, double change, int start) {
        this.change = change;
        levels = new double[states];
        Arrays.setAll(levels, j -> j == start || start < 0 ? 0 : change);
        best = Math.max(0, start);
        cheapest = new int[mostSteps];
        entered = new boolean[Math.multiplyExact(mostSteps, states)];
    }

    public void step(double[] costs) {
        step(costs, true);
    }

    /** A change is free unless this step follows right after the last. */
    public void step(double[] costs, boolean follows) {
        double entry = levels[best] + (follows ? change : 0);
        cheapest[steps] = best;
        int at = steps++ * levels.length;
        double least = Double.POSITIVE_INFINITY;
        for (int j = 0; j < levels.length; j++) {
            boolean enters = entry < levels[j];
            entered[at + j] = enters;
            levels[j] = (enters ? entry : levels[j]) + costs[j];
            if (levels[j] < least) {
                least = levels[j];
                best = j;
            }
        }
    }

    /** That of the cheapest path so far. */
    public double cost() {
        return levels[best];
    }

    public int[] path() {
        int[] path = new int[steps];
        for (int t = steps - 1, state = best; t >= 0; t--) {
            path[t] = state;
            state = entered[t * levels.length + state] ? cheapest[t] : state;
        }
        return path;
    }
}
