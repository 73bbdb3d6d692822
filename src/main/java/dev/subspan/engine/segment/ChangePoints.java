package dev.subspan.engine.segment;

import java.util.Arrays;
import java.util.List;

/** Windows blur a change of regime. Uncorrelated samples show just where it is. */
record ChangePoints(List<Hop> hops, int regimes) {
    private static final int REACH = 2 * Hop.LENGTH;

    /** The nats that a move must save. Where regimes overlap, the windows know better. */
    private static final double DECISIVE = 4;

    /** Moves each change of a path to the nearby place where the samples' own costs are least. */
    void refine(int[] path) {
        int step = 1;
        while (step < path.length) {
            step = 1 + (path[step] == path[step - 1] ? step : Math.max(step, refine(path, step)));
        }
    }

    private int refine(int[] path, int change) {
        int before = path[change - 1];
        int after = path[change];
        int from = change;
        while (from > Math.max(1, change - REACH) && path[from - 1] == before && !isTaught(from - 1)) {
            from--;
        }
        int to = change;
        while (to < Math.min(path.length, change + REACH) && path[to] == after && !isTaught(to)) {
            to++;
        }
        int best = change;
        double sum = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int step = from; step <= to; step++) {
            double total = step == change ? sum - DECISIVE : sum;
            best = total < least ? step : best;
            least = Math.min(least, total);
            sum += step < to ? cost(step, before) - cost(step, after) : 0;
        }
        Arrays.fill(path, from, best, before);
        Arrays.fill(path, best, to, after);
        return best;
    }

    private double cost(int step, int regime) {
        return hops.get(step / Hop.LENGTH).costs[step % Hop.LENGTH * regimes + regime];
    }

    private boolean isTaught(int step) {
        return hops.get(step / Hop.LENGTH).isTaught(step % Hop.LENGTH);
    }
}
