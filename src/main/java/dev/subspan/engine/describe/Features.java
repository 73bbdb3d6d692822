package dev.subspan.engine.describe;

import dev.subspan.engine.channel.QuickLog;
import java.util.Arrays;
import java.util.List;

/**
 * What a window of hops is like, in numbers that have no unit: each channel's level, spread, band energies, wave form
 * and correlations. A channel that sent nothing has NaN for each.
 *
 * @param sizes each channel's variance in the whole stream
 */
public record Features(Plan plan, double[] sizes) {
    /** Spreads and energies below these shares of a channel's variance all count as silence. */
    private static final double SILENT_SPREAD = 1e-3;

    private static final double SILENT_BAND = 1e-3;

    /** For levels, spreads, bands and forms: the least change that counts, and the weight. Bands are many, so each has less. */
    private static final double[] LEAST_CHANGES = {0.08, 0.05, 0.03, 0.015};

    private static final double[] WEIGHTS = {1.5, 3.5, 1.0, 2.5};

    /** Changes below this share of a channel's value are rounding. */
    private static final double RESOLUTION = 1e-12;

    public static Features of(Plan plan, List<double[]> hops) {
        double[] whole = pool(plan, hops);
        int each = plan.statistics();
        double[] sizes = new double[whole.length / each];
        for (int c = 0; c < sizes.length; c++) {
            double rounding = RESOLUTION * whole[c * each + Describer.LEVEL];
            sizes[c] = whole[c * each + Describer.VARIANCE] + rounding * rounding + 1e-200;
        }
        return new Features(plan, sizes);
    }

    int count() {
        return sizes.length * plan.statistics();
    }

    double leastChange(int feature) {
        return LEAST_CHANGES[kind(feature)];
    }

    double weight(int feature) {
        return WEIGHTS[kind(feature)];
    }

    double[] of(List<double[]> window) {
        double[] values = pool(plan, window);
        int each = plan.statistics();
        int forms = Describer.FIRST_BAND + plan.bands();
        // Backwards, since a channel's correlations need the squares of those before it.
        for (int c = sizes.length - 1; c >= 0; c--) {
            int at = c * each;
            if (plan.partners() > 0) {
                describeForm(values, c, at + forms);
            }
            double perSize = 1 / sizes[c];
            values[at + Describer.LEVEL] *= Math.sqrt(perSize);
            values[at + Describer.VARIANCE] = halfLog(values[at + Describer.VARIANCE] * perSize + SILENT_SPREAD);
            for (int s = at + Describer.FIRST_BAND; s < at + forms; s++) {
                values[s] = halfLog(values[s] * perSize + SILENT_BAND);
            }
        }
        return values;
    }

    /** For each feature, whether it can tell regimes apart , given how each channel creeps. */
    boolean[] telling(List<Creep> creeps) {
        int each = plan.statistics();
        boolean[] telling = new boolean[count()];
        for (int at = 0; at < telling.length; at += each) {
            Creep creep = creeps.get(at / each);
            Arrays.fill(telling, at, at + each, creep != Creep.LONG);
            telling[at + Describer.LEVEL] = creep == Creep.NONE;
            Arrays.fill(telling, at + Describer.FIRST_BAND, at + Describer.FIRST_BAND + plan.bandsIn(2), true);
        }
        return telling;
    }

    private void describeForm(double[] values, int channel, int at) {
        double square = values[at + Describer.SQUARE] + SILENT_SPREAD * sizes[channel];
        double fast = values[at - plan.bands()] + SILENT_BAND * sizes[channel];
        for (int back = 1; back <= Math.min(channel, plan.partners()); back++) {
            double other = values[at - back * plan.statistics()] + SILENT_SPREAD * sizes[channel - back];
            values[at + plan.forms() + back - 1] /= Math.sqrt(square) * Math.sqrt(other);
        }
        values[at + Describer.SQUARE] = 0;
        values[at + Describer.SIGNED] /= square;
        values[at + Describer.SIZE] /= Math.sqrt(square);
        values[at + Describer.FAST_SIGNED] /= fast;
        values[at + Describer.FAST_SIZE] /= Math.sqrt(fast);
    }

    private int kind(int feature) {
        int statistic = feature % plan.statistics();
        return statistic < Describer.FIRST_BAND ? statistic : statistic < Describer.FIRST_BAND + plan.bands() ? 2 : 3;
    }

    private static double halfLog(double value) {
        return value < Double.POSITIVE_INFINITY ? QuickLog.of(value) / 2 : Double.NaN;
    }

    /** The statistics of some hops taken as one. */
    public static double[] pool(Plan plan, List<double[]> hops) {
        int each = plan.statistics();
        double[] pooled = new double[hops.get(0).length];
        for (double[] hop : hops) {
            for (int s = 0; s < pooled.length; s++) {
                pooled[s] += hop[s];
            }
        }
        for (int at = 0; at < pooled.length; at += each) {
            double share = 1.0 / (Double.isNaN(pooled[at]) ? sumPresent(hops, at, each, pooled) : hops.size());
            for (int s = at; s < at + each; s++) {
                pooled[s] *= share;
            }
            for (double[] hop : hops) {
                double offset = hop[at + Describer.LEVEL] - pooled[at + Describer.LEVEL];
                pooled[at + Describer.VARIANCE] += Double.isNaN(offset) ? 0 : offset * offset * share;
            }
        }
        return pooled;
    }

    private static int sumPresent(List<double[]> hops, int at, int each, double[] sums) {
        Arrays.fill(sums, at, at + each, 0);
        int present = 0;
        for (double[] hop : hops) {
            if (!Double.isNaN(hop[at])) {
                present++;
                for (int s = at; s < at + each; s++) {
                    sums[s] += hop[s];
                }
            }
        }
        return present;
    }
}
