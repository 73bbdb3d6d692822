package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.QuickLog;
import java.util.Arrays;
import java.util.List;

/**
 * What a window of hops is like, in numbers that have no unit: each channel's level, spread, band energies, wave form
 * and correlations. A channel that sent nothing has NaN for each.
 *
 * @param sizes each channel's variance in the whole stream
 * @param perSizes their inverses
 * @param perUnits the roots of those
 */
public record Features(Plan plan, double[] sizes, double[] perSizes, double[] perUnits) {
    /** Spreads and energies below these shares of a channel's variance all count as silence. */
    private static final double SILENT_SPREAD = 1e-3;

    private static final double SILENT_BAND = 1e-3;

    /** For levels, spreads, bands and forms: the least change that counts, and the weight. Bands are many, so each has less. */
    private static final double[] LEAST_CHANGES = {0.08, 0.05, 0.03, 0.015};

    private static final double[] WEIGHTS = {1.5, 3.5, 1.0, 2.5};

    /** Changes below this share of a channel's value are rounding. */
    private static final double RESOLUTION = 1e-12;

    static Features of(Plan plan, double[] sizes) {
        double[] perSizes = new double[sizes.length];
        double[] perUnits = new double[sizes.length];
        for (int c = 0; c < sizes.length; c++) {
            perSizes[c] = 1 / sizes[c];
            perUnits[c] = Math.sqrt(perSizes[c]);
        }
        return new Features(plan, sizes, perSizes, perUnits);
    }

    public static Features of(Plan plan, List<double[]> hops, double[] leastSpreads) {
        double[] whole = pool(plan, hops, 0, hops.size());
        int each = plan.statistics();
        double[] sizes = new double[whole.length / each];
        for (int c = 0; c < sizes.length; c++) {
            double rounding = RESOLUTION * whole[c * each + Describer.LEVEL];
            sizes[c] = Math.max(whole[c * each + Describer.VARIANCE], leastSpreads[c] * leastSpreads[c])
                    + rounding * rounding
                    + 1e-200;
        }
        return of(plan, sizes);
    }

    double leastChange(int feature) {
        return LEAST_CHANGES[kind(feature)];
    }

    double[] of(List<double[]> hops, int from, int to) {
        double[] values = pool(plan, hops, from, to);
        int each = plan.statistics();
        int forms = Describer.FIRST_BAND + plan.bands();
        if (plan.formed() > 0) {
            describeForms(values, forms);
            correlate(values, forms);
        }
        // The channels are the inner loops, since a loop over a channel's few statistics costs more to enter than to
        // run.
        for (int c = 0, at = Describer.LEVEL; c < sizes.length; c++, at += each) {
            values[at] *= perUnits[c];
        }
        for (int s = Describer.VARIANCE; s < forms; s++) {
            double silent = s == Describer.VARIANCE ? SILENT_SPREAD : SILENT_BAND;
            for (int c = 0, at = s; c < sizes.length; c++, at += each) {
                values[at] = halfLog(values[at] * perSizes[c] + silent);
            }
        }
        return values;
    }

    /** Each feature's weight. What cannot tell regimes apart has none, and a flicker has no wave form. */
    double[] weights(List<LevelDrift> drifts, double[] leastSpreads) {
        int each = plan.statistics();
        double[] weights = new double[sizes.length * each];
        for (int c = 0; c < sizes.length; c++) {
            LevelDrift drift = drifts.get(c);
            for (int s = 0; s < each; s++) {
                boolean fast = s >= Describer.FIRST_BAND && s < Describer.FIRST_BAND + plan.bandsIn(2);
                boolean telling = s == Describer.LEVEL ? drift == LevelDrift.NONE : fast || drift != LevelDrift.LONG;
                boolean flicker = leastSpreads[c] > 0 && s != Describer.LEVEL;
                weights[c * each + s] = telling && !flicker ? WEIGHTS[kind(s)] : 0;
            }
        }
        return weights;
    }

    /** Leaves the inverse of each detail's size in the place of its square, for the correlations. */
    private void describeForms(double[] values, int forms) {
        int each = plan.statistics();
        for (int c = 0, at = forms; c < sizes.length; c++, at += each) {
            double perSize = 1 / Math.sqrt(values[at + Describer.SQUARE] + SILENT_SPREAD * sizes[c]);
            values[at + Describer.SQUARE] = perSize;
            values[at + Describer.SIGNED] *= perSize * perSize;
            values[at + Describer.SIZE] *= perSize;
        }
        for (int b = 0; b < plan.formed(); b++) {
            int form = forms + Describer.FORMS * (1 + b);
            for (int c = 0, at = 0; c < sizes.length; c++, at += each) {
                double perBand = 1 / Math.sqrt(values[at + Describer.FIRST_BAND + b] + SILENT_BAND * sizes[c]);
                values[at + form + Describer.SIGNED] *= perBand * perBand;
                values[at + form + Describer.SIZE] *= perBand;
            }
        }
    }

    private void correlate(double[] values, int forms) {
        int each = plan.statistics();
        for (int back = 1; back <= plan.partners(); back++) {
            int product = plan.forms() + back - 1;
            for (int at = forms; at < values.length; at += each) {
                int other = at < back * each ? at - back * each + values.length : at - back * each;
                values[at + product] *= values[at] * values[other];
            }
        }
        for (int at = forms; at < values.length; at += each) {
            values[at] = 0;
        }
    }

    private int kind(int feature) {
        int statistic = feature % plan.statistics();
        return statistic < Describer.FIRST_BAND ? statistic : statistic < Describer.FIRST_BAND + plan.bands() ? 2 : 3;
    }

    private static double halfLog(double value) {
        return value < Double.POSITIVE_INFINITY ? QuickLog.of(value) / 2 : Double.NaN;
    }

    /** The statistics of some of the hops, taken as one. */
    public static double[] pool(Plan plan, List<double[]> hops, int from, int to) {
        int each = plan.statistics();
        double[] pooled = new double[hops.get(0).length];
        double[] origin = hops.get(from);
        double share = 1.0 / (to - from);
        for (int h = from; h < to; h++) {
            double[] hop = hops.get(h);
            Rows.add(pooled, share, hop);
            for (int at = 0; h > from && at < pooled.length; at += each) {
                double offset = hop[at + Describer.LEVEL] - origin[at + Describer.LEVEL];
                pooled[at + Describer.VARIANCE] += share * offset * offset;
            }
        }
        for (int at = 0; at < pooled.length; at += each) {
            double offset = pooled[at + Describer.LEVEL] - origin[at + Describer.LEVEL];
            double variance = pooled[at + Describer.VARIANCE] - offset * offset;
            pooled[at + Describer.VARIANCE] = variance < 0 ? 0 : variance;
            if (Double.isNaN(offset)) {
                poolPresent(plan, hops.subList(from, to), at, pooled);
            }
        }
        return pooled;
    }

    private static void poolPresent(Plan plan, List<double[]> hops, int at, double[] pooled) {
        List<double[]> present = hops.stream()
                .filter(hop -> !Double.isNaN(hop[at]))
                .map(hop -> Arrays.copyOfRange(hop, at, at + plan.statistics()))
                .toList();
        if (present.isEmpty()) {
            Arrays.fill(pooled, at, at + plan.statistics(), Double.NaN);
        } else {
            System.arraycopy(pool(plan, present, 0, present.size()), 0, pooled, at, plan.statistics());
        }
    }
}
