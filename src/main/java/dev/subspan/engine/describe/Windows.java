package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/** The features of windows of one length along some hops, less their means, and how much each feature should count. */
final class Windows {
    /** A feature that is missing from more of the windows is left out, or its silence would pass for a regime. */
    private static final double MOST_GAPS = 0.005;

    /** A squared move of over this many times the usual may be a change of regime, which must not set the unit. */
    private static final double UNUSUAL = 3;

    /** The usual move and that limit depend on each other, and are worked out in turns. */
    private static final int ROUNDS = 3;

    /** Enough moves for a mean. */
    private static final int MOST_MOVES = 96;

    private static final double[] NO_JUMPS = {};

    /** With no jumps. What those add to a level in each hop is its offset. */
    private final double[][] values;

    private final int length;
    private final Steps own;
    private int[] used = {};
    private final double[][] offsets;
    private final double[] meanOffsets;
    private final double[] centre;
    private final double[] scales;
    private final double[] powers;

    /**
     * @param steps a window is centred on each
     *
     * @param weights each feature's weight, or 0 to leave it out
     */
    Windows(Features features, Jumps jumps, int length, Steps steps, double[] weights) {
        this.length = length;
        own = steps;
        List<double[]> hops = jumps.calm();
        int[] ends = steps.ends(length);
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
        offsets = new double[centre.length][];
        Arrays.fill(offsets, NO_JUMPS);
        meanOffsets = new double[centre.length];
        for (int c = 0; c < features.sizes().length; c++) {
            if (jumps.offsets(c).length > 0) {
                takeJumps(c * features.plan().statistics(), jumps.offsets(c), Math.sqrt(features.sizes()[c]), steps);
            }
        }
        double[] jitter = jitter(lag(length / steps.length(), values.length));
        for (int f = 0; f < centre.length; f++) {
            double variance = powers[f] / values.length;
            double noise = jitter[f] + features.leastChange(f) * features.leastChange(f);
            // A feature counts by the 1.5th power of the share of its variance that lasts from one window to the next.
            double lasting = Math.max(1e-3, 1 - noise / variance);
            scales[f] = variance == 0 ? 0 : Math.sqrt(scales[f] * lasting * Math.sqrt(lasting) / noise);
            powers[f] = scales[f] * scales[f] * variance;
        }
    }

    static int lag(int wanted, int length) {
        return Math.max(1, Math.min(wanted, length / 3));
    }

    /** Keeps the features of at least this power, and returns their number. */
    int use(double leastPower) {
        int[] strong = new int[powers.length];
        int count = 0;
        for (int f = 0; f < powers.length; f++) {
            strong[count] = f;
            count += powers[f] > 0 && powers[f] >= leastPower ? 1 : 0;
        }
        used = Arrays.copyOf(strong, count);
        return count;
    }

    int used() {
        return used.length;
    }

    /** Writes the used features, with no jumps, to a column for each step. Their jitter is 1, less for those that do not last. */
    void write(Steps steps, Matrix scaled, int firstRow) {
        double[] data = scaled.data();
        for (int s = 0; s < steps.count(); s++) {
            double[] window = values[own.of(steps.hop(s))];
            for (int u = 0, at = s * scaled.rows() + firstRow; u < used.length; u++) {
                data[at + u] = window[used[u]] * scales[used[u]];
            }
        }
    }

    /** This window in a space, given the map from scaled features to points. */
    Space.Window in(Matrix map, int firstRow) {
        double[] origin = new double[used.length];
        Matrix weights = Matrix.zeros(used.length, map.columns());
        for (int u = 0; u < used.length; u++) {
            origin[u] = centre[used[u]] + meanOffsets[used[u]];
        }
        for (int d = 0; d < map.columns(); d++) {
            for (int u = 0; u < used.length; u++) {
                weights.set(u, d, map.get(firstRow + u, d) * scales[used[u]]);
            }
        }
        return new Space.Window(length, used, origin, weights);
    }

    /** Adds the jumps to the scaled features, which have a column for each step and these rows from the first on. */
    void addJumps(Steps steps, Matrix scaled, int firstRow) {
        double[] data = scaled.data();
        int[] middles = steps.middles();
        for (int u = 0; u < used.length; u++) {
            double[] added = offsets[used[u]];
            for (int s = 0; added.length > 0 && s < middles.length; s++) {
                data[s * scaled.rows() + firstRow + u] += added[middles[s]] * scales[used[u]];
            }
        }
    }

    private void takeJumps(int level, double[] sums, double unit, Steps steps) {
        double mean = Rows.sum(sums) / sums.length;
        meanOffsets[level] = mean / unit;
        double[] centred = new double[sums.length];
        for (int h = 0; h < sums.length; h++) {
            centred[h] = (sums[h] - mean) / unit;
        }
        offsets[level] = centred;
        int[] middles = steps.middles();
        double power = 0;
        for (int w = 0; w < values.length; w++) {
            double value = values[w][level] + centred[middles[w]];
            power += value * value;
        }
        powers[level] = power;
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
