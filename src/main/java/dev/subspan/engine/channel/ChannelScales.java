package dev.subspan.engine.channel;

import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The centre and unit of each channel. All geometry is done in these standard units, so that no channel counts for more
 * because of how it is measured. A channel that has not been heard from has a NaN centre and reads as zero.
 *
 * @param clips whether single cells are often wrong, so that no cell may count for much
 */
public record ChannelScales(double[] centre, double[] unit, double[] perUnit, boolean clips) {

    public static final double ORDERS_APART = 100;

    /** Keeps squares and their sums finite, however far a sample lies. */
    private static final double FARTHEST = 1e12;

    /** A far-off regime may stretch a channel's variance to this many times its variance within regimes. */
    private static final double MOST_STRETCH = 30;

    /** Changes below this share of a channel's value are rounding. */
    private static final double RESOLUTION = 1e-14;

    /** Where cells are clipped, they lie within so many units. */
    private static final double CLIPPED = 1.5;

    /** A kept value is rounded to so many binary digits of its unit. */
    private static final int KEPT_BITS = 11;

    public ChannelScales(double[] centre, double[] unit) {
        this(centre, unit, Arrays.stream(unit).map(size -> 1 / size).toArray(), false);
    }

    public ChannelScales atLeast(double[] leastUnits) {
        double[] larger = unit.clone();
        Arrays.setAll(
                larger, c -> knows(c) ? Math.max(unit[c], leastUnits[c * leastUnits.length / unit.length]) : unit[c]);
        return new ChannelScales(centre, larger).clipping(clips);
    }

    /** With one of so many channels unknown again. The values of a lagged sample are in the order of their channels. */
    public ChannelScales without(int channel, int channels) {
        double[] centres = centre.clone();
        double[] units = unit.clone();
        int each = unit.length / channels;
        Arrays.fill(centres, channel * each, (channel + 1) * each, Double.NaN);
        Arrays.fill(units, channel * each, (channel + 1) * each, 1);
        return new ChannelScales(centres, units).clipping(clips);
    }

    /** Whether the channel has only ever had one value. */
    public boolean isConstant(int channel) {
        return knows(channel) && unit[channel] <= 200 * Math.max(Math.abs(centre[channel]) * RESOLUTION, 1e-100);
    }

    public ChannelScales clipping(boolean on) {
        return on == clips ? this : new ChannelScales(centre, unit, perUnit, on);
    }

    /** One group of samples in the channels' own units; NaN where it has not seen a channel. */
    public record Spread(double weight, double[] mean, double[] variance) {

        public static Spread of(List<double[]> rows) {
            int width = rows.get(0).length;
            double[] mean = new double[width];
            double[] variance = new double[width];
            int[] seen = new int[width];
            for (double[] row : rows) {
                for (int c = 0; c < width; c++) {
                    if (!Double.isNaN(row[c])) {
                        double step = row[c] - mean[c];
                        mean[c] += step / ++seen[c];
                        variance[c] += step * (row[c] - mean[c]);
                    }
                }
            }
            for (int c = 0; c < width; c++) {
                mean[c] = seen[c] < 2 ? Double.NaN : mean[c];
                variance[c] /= seen[c];
            }
            return new Spread(rows.size(), mean, variance);
        }

        /** From the median and the quartiles, which wild values cannot move. */
        public static Spread robust(List<double[]> rows) {
            Spread plain = of(rows);
            double[][] all = rows.toArray(double[][]::new);
            for (int c = 0; c < plain.mean.length; c++) {
                double[] seen = present(all, c);
                if (seen.length >= 2) {
                    plain.mean[c] = Quantiles.select(seen, seen.length / 2);
                    double range =
                            Quantiles.select(seen, seen.length * 3 / 4) - Quantiles.select(seen, seen.length / 4);
                    plain.variance[c] = range > 0 ? Math.min(plain.variance[c], 2 * range * range) : plain.variance[c];
                }
            }
            return plain;
        }

        private static double[] present(double[][] rows, int channel) {
            double[] values = new double[rows.length];
            int count = 0;
            for (double[] row : rows) {
                values[count] = row[channel];
                count += Double.isNaN(row[channel]) ? 0 : 1;
            }
            return count == values.length ? values : Arrays.copyOf(values, count);
        }
    }

    /** The scales of a stream that is made of these groups. */
    public static ChannelScales of(List<Spread> groups) {
        int width = groups.get(0).mean().length;
        double[] centre = new double[width];
        double[] unit = new double[width];
        // The root keeps a rare regime's channels from being drowned by a common one's.
        double[] shares =
                groups.stream().mapToDouble(group -> Math.sqrt(group.weight())).toArray();
        double[] weights = new double[width];
        double[] betweens = new double[width];
        double[] withins = new double[width];
        for (int g = 0; g < shares.length; g++) {
            Spread group = groups.get(g);
            for (int c = 0; c < width; c++) {
                double step = group.mean()[c] - centre[c];
                if (!Double.isNaN(step)) {
                    weights[c] += shares[g];
                    centre[c] += step * (shares[g] / weights[c]);
                    betweens[c] += shares[g] * step * (group.mean()[c] - centre[c]);
                    withins[c] += shares[g] * group.variance()[c];
                }
            }
        }
        for (int c = 0; c < width; c++) {
            double weight = weights[c];
            double between = betweens[c];
            double within = withins[c];
            double rounding = Math.max(Math.abs(centre[c]) * RESOLUTION, 1e-100);
            boolean steadyWithin = Math.sqrt(within / weight) <= rounding;
            double total = steadyWithin ? within + between : Math.min(within + between, MOST_STRETCH * within);
            unit[c] = weight == 0 ? 1 : Math.max(Math.sqrt(total / weight), 100 * rounding);
            unit[c] = Math.min(unit[c], largestUnit(groups, c));
            centre[c] = weight == 0 ? Double.NaN : centre[c];
        }
        return new ChannelScales(centre, unit);
    }

    /** Where a channel's levels are positive and orders of magnitude apart, the lowest must still be told from its neighbours. */
    private static double largestUnit(List<Spread> groups, int channel) {
        double lowest = Double.POSITIVE_INFINITY;
        double highest = 0;
        for (Spread group : groups) {
            double mean = group.mean()[channel];
            // A level within its own noise of zero is zero.
            lowest = Math.min(
                    lowest, mean * mean > group.variance()[channel] && group.variance()[channel] > 0 ? mean : 0);
            highest = Math.max(highest, mean);
        }
        return lowest > 0 && highest > ORDERS_APART * lowest
                ? Math.sqrt(ORDERS_APART) * lowest
                : Double.POSITIVE_INFINITY;
    }

    public int width() {
        return unit.length;
    }

    public boolean knows(int channel) {
        return !Double.isNaN(centre[channel]);
    }

    /** The row in standard units, still NaN where it is missing. */
    public double[] standardize(double[] row) {
        double[] z = new double[row.length];
        standardize(row, z);
        return z;
    }

    void standardize(double[] row, double[] z) {
        double farthest = clips ? CLIPPED : FARTHEST;
        for (int c = 0; c < z.length; c++) {
            double value = (row[c] - centre[c]) * perUnit[c];
            z[c] = Math.abs(value) <= farthest ? value : knows(c) ? Math.signum(value) * farthest : 0;
        }
    }

    public double[][] standardize(List<double[]> rows) {
        double[][] standard = new double[rows.size()][];
        for (int i = 0; i < standard.length; i++) {
            standard[i] = standardize(rows.get(i));
        }
        return standard;
    }

    /** The spread of just those channels that these rows show and these scales do not know. */
    public List<Spread> newlyHeard(Supplier<List<double[]>> latest) {
        List<double[]> rows = knowsAll() ? List.of() : latest.get();
        if (rows.isEmpty()) {
            return List.of();
        }
        Spread spread = Spread.robust(rows);
        Arrays.setAll(spread.mean(), c -> knows(c) ? Double.NaN : spread.mean()[c]);
        return List.of(spread);
    }

    /** Whether the other scales differ enough to be worth the cost of moving every cluster to them. */
    public boolean differsFrom(ChannelScales other) {
        double squares = 0;
        for (int c = 0; c < width(); c++) {
            double change = Math.abs(Math.log(unit[c] / other.unit[c]));
            if (knows(c) != other.knows(c) || change > 0.5 || Math.abs(centre[c] - other.centre[c]) > 1e3 * unit[c]) {
                return true;
            }
            squares += change * change;
        }
        return Math.sqrt(squares / width()) > 0.3;
    }

    public static ChannelScales unknown(int width) {
        return new ChannelScales(new double[0], new double[0]).widened(width);
    }

    public ChannelScales widened(int width) {
        return new ChannelScales(Rows.padded(centre, width, Double.NaN), Rows.padded(unit, width, 1)).clipping(clips);
    }

    public boolean knowsAll() {
        return Rows.missing(centre).length == 0;
    }

    /** How many channels the row lacks that have been heard from. */
    public int gaps(double[] row) {
        int gaps = 0;
        for (int c : Rows.missing(row)) {
            gaps += knows(c) ? 1 : 0;
        }
        return gaps;
    }

    /** Rounds values far below their channels' units. A step is a power of two, or NaN for a channel that is not known. */
    public record Rounding(double[] steps, double[] perStep) {
        /** Rounds one row, or several that follow each other in the array. */
        public double[] of(double[] rows) {
            double[] rounded = new double[rows.length];
            for (int at = 0; at < rows.length; at += steps.length) {
                for (int c = 0; c < steps.length; c++) {
                    double value = rows[at + c];
                    rounded[at + c] = Double.isNaN(steps[c]) ? value : Math.rint(value * perStep[c]) * steps[c];
                }
            }
            return rounded;
        }
    }

    public Rounding rounding() {
        var rounding = new Rounding(new double[unit.length], new double[unit.length]);
        for (int c = 0; c < unit.length; c++) {
            rounding.steps[c] = knows(c) ? Math.scalb(1.0, Math.getExponent(unit[c]) - KEPT_BITS) : Double.NaN;
            rounding.perStep[c] = 1 / rounding.steps[c];
        }
        return rounding;
    }

    /** A standard value in the channel's own units. */
    public double value(int channel, double standard) {
        return centre[channel] + unit[channel] * standard;
    }
}
