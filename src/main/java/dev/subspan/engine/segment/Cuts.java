package dev.subspan.engine.segment;

import dev.subspan.engine.channel.Rows;
import java.util.BitSet;

/** Cuts a series of points where its mean changes (PELT; Killick, Fearnhead and Eckley, 2012). */
public final class Cuts {

    private Cuts() {}

    /**
     * The bounds, from 0 to the series' length, with the least squared error plus a cost for each stretch.
     *
     * @param shortest the fewest points in a stretch, unless the series is shorter
     */
    public static BitSet of(double[][] points, double cost, int shortest) {
        int length = points.length;
        int width = points[0].length;
        double[][] sums = new double[length + 1][width];
        double[] best = new double[length + 1];
        int[] before = new int[length + 1];
        int[] starts = new int[length + 1];
        double[] costs = new double[length + 1];
        int open = 1;
        for (int end = 1; end <= length; end++) {
            for (int d = 0; d < width; d++) {
                sums[end][d] = sums[end - 1][d] + points[end - 1][d];
            }
            best[end] = Double.POSITIVE_INFINITY;
            for (int s = 0; s < open; s++) {
                int start = starts[s];
                costs[s] = best[start] - Rows.squaredGap(sums[end], 0, sums[start], 0, width) / (end - start);
                if (costs[s] + cost < best[end] && (end - start >= shortest || (start == 0 && end == length))) {
                    best[end] = costs[s] + cost;
                    before[end] = start;
                }
            }
            int kept = 0;
            for (int s = 0; s < open; s++) {
                if (costs[s] <= best[end] || end - starts[s] <= 2 * shortest) {
                    starts[kept++] = starts[s];
                }
            }
            starts[kept] = end;
            open = kept + 1;
        }
        BitSet bounds = new BitSet();
        bounds.set(0);
        for (int end = length; end > 0; end = before[end]) {
            bounds.set(end);
        }
        return bounds;
    }
}
