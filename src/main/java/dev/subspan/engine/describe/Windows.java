package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import java.util.Arrays;
import java.util.List;

/** The features of windows of one length along some hops, less their means, and how much each feature should count. */
final class Windows {
    /** A feature that is missing from more of the windows is left out, or its silence would pass for a regime. */
    private static final double MOST_GAPS = 0.005;

    /** A feature counts by this power of the share of its variance that lasts from one window to the next. */
    private static final double LASTING_POWER = 1.5;

    /** A squared move of over this many times the usual may be a change of regime, which must not set the unit. */
    private static final double UNUSUAL = 3;

    /** The usual move and that limit depend on each other, and are worked out in turns. */
    private static final int ROUNDS = 3;

    /** Enough moves for a mean. */
    private static final int MOST_MOVES = 96;

    private final double[][] values;
    private final double[] centre;
    private final double[] scales;
    private final double[] powers;

    /**
     * @param ends where each window ends
     * @param lag how many windows lie between two that just do not overlap
     * @param weights each feature's weight, or 0 to leave it out
     */
    Windows(Features features, List<double[]> hops, int length, int[] ends, int lag, double[] weights) {
        values = new double[ends.length][];
        Arrays.setAll(values, w -> features.of(hops, Math.max(0, ends[w] - length), ends[w]));
        centre = Rows.mean(values);
        scales = weights.clone();
        for (int f = 0; f < centre.length; f++) {
            if (!Double.isFinite(centre[f]) && fillGaps(f) > 1 + MOST_GAPS * values.length) {
                scales[f] = 0;
            }
        }
        powers = new double[centre.length];
        for (double[] window : values) {
            subtractCentre(window);
        }
        double[] jitter = jitter(lag(lag, values.length));
        for (int f = 0; f < centre.length; f++) {
            double variance = powers[f] / values.length;
            double noise = jitter[f] + features.leastChange(f) * features.leastChange(f);
            double lasting = Math.max(1e-3, 1 - noise / variance);
            scales[f] = variance == 0 ? 0 : Math.sqrt(scales[f] * Math.pow(lasting, LASTING_POWER) / noise);
            powers[f] = scales[f] * scales[f] * variance;
        }
    }

    static int lag(int wanted, int length) {
        return Math.max(1, Math.min(wanted, length / 3));
    }

    double[] window(int index) {
        return values[index];
    }

    double[] centre() {
        return centre;
    }

    /** The factors that bring each feature's jitter to 1, and then weigh it by how much of it lasts. */
    double[] scales() {
        return scales;
    }

    /** The features' variances once they are scaled. */
    double[] powers() {
        return powers;
    }

    private void subtractCentre(double[] window) {
        for (int f = 0; f < window.length; f++) {
            window[f] -= centre[f];
            powers[f] += window[f] * window[f];
        }
    }

    /** Puts the feature's mean in its gaps, and returns their number. */
    private int fillGaps(int feature) {
        double sum = 0;
        int present = 0;
        for (double[] window : values) {
            if (Double.isFinite(window[feature])) {
                sum += window[feature];
                present++;
            }
        }
        centre[feature] = sum / Math.max(1, present);
        for (double[] window : values) {
            window[feature] = Double.isFinite(window[feature]) ? window[feature] : centre[feature];
        }
        return values.length - present;
    }

    /** For each feature, half the usual squared difference between windows this far apart. */
    private double[] jitter(int lag) {
        int[] starts = Rows.spaced(Math.max(0, values.length - lag), MOST_MOVES);
        double[] limits = new double[centre.length];
        Arrays.fill(limits, Double.POSITIVE_INFINITY);
        double[] usual = new double[centre.length];
        for (int round = 0; round < ROUNDS && starts.length > 0; round++) {
            Arrays.fill(usual, 0);
            for (int start : starts) {
                addSquares(values[start], values[start + lag], limits, usual);
            }
            for (int f = 0; f < usual.length; f++) {
                usual[f] /= 2 * starts.length;
                limits[f] = 2 * UNUSUAL * usual[f];
            }
        }
        return usual;
    }

    private static void addSquares(double[] from, double[] to, double[] limits, double[] sums) {
        for (int f = 0; f < sums.length; f++) {
            double move = to[f] - from[f];
            sums[f] += Math.min(move * move, limits[f]);
        }
    }
}
