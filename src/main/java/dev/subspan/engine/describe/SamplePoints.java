package dev.subspan.engine.describe;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * Samples as points of the shortest time scale: their levels, without spikes, along the leading principal axes. A channel
 * counts by the share of its variance that lasts for a few samples.
 *
 * @param breaks the points that do not follow the one before in time
 * @param lasting the mean of those shares
 */
public record SamplePoints(Matrix points, BitSet breaks, double lasting) {
    private static final int DIMENSIONS = 8;

    /** Just past the reach of the median of three. */
    private static final int LAG = 3;

    /** A value that is held for so many samples may be that of another level. Such a gap covers a whole hop. */
    private static final int SILENCE = 31;

    /** Enough for a median. */
    private static final int MOST_MOVES = 96;

    /** Older samples may be too scattered to show moves. */
    private static final int LATEST = 768;

    public static SamplePoints of(List<Member> samples, double[] leastSpreads) {
        BitSet breaks = breaks(samples);
        int[] runs = runs(breaks, samples.size());
        double[][] levels = channels(samples);
        DoubleSummaryStatistics lasting = new DoubleSummaryStatistics();
        for (int c = 0; c < levels.length; c++) {
            double[] given = levels[c];
            boolean whole = Rows.missing(given).length == 0;
            double[] values = inRatios(withoutSpikes(whole ? given : withoutGaps(given), runs));
            double variance = centre(values);
            double share = variance > 0 && (whole || !hasSilence(given))
                    ? Math.max(0, 1 - meanMove(values, given, runs) / variance)
                    : Double.NaN;
            double weight = share > 0 ? share / Math.max(leastSpreads[c], Math.sqrt(variance)) : 0;
            for (int i = 0; i < values.length; i++) {
                values[i] *= weight;
            }
            levels[c] = values;
            if (share >= 0) {
                lasting.accept(share);
            }
        }
        Matrix all = Matrix.ofColumns(levels).transpose();
        return new SamplePoints(Svd.span(all, DIMENSIONS), breaks, lasting.getAverage());
    }

    /** The samples that do not follow the one before in time. */
    public static BitSet breaks(List<Member> samples) {
        BitSet breaks = new BitSet();
        for (int i = 0; i < samples.size(); i++) {
            breaks.set(
                    i, i == 0 || samples.get(i).position() != samples.get(i - 1).position() + 1);
        }
        return breaks;
    }

    public double variance() {
        return points.norm() * points.norm() / points.columns();
    }

    /** Half the median squared distance between recent points that are so many samples apart; NaN if few are. */
    public double usualMove(int lag) {
        double[] squares = Arrays.stream(Rows.spaced(Math.max(0, Math.min(LATEST, points.columns()) - lag), MOST_MOVES))
                .map(back -> points.columns() - 1 - lag - back)
                .filter(i -> breaks.nextSetBit(i + 1) < 0 || breaks.nextSetBit(i + 1) > i + lag)
                .mapToDouble(i -> Rows.squaredGap(points, i, points.column(i + lag)) / 2)
                .toArray();
        return squares.length < MOST_MOVES / 6 || 2 * lag > points.columns() ? Double.NaN : Quantiles.at(squares, 0.5);
    }

    private static boolean hasSilence(double[] values) {
        int run = 0;
        for (int i = 0; i < values.length && run < SILENCE; i++) {
            run = Double.isNaN(values[i]) ? run + 1 : 0;
        }
        return run == SILENCE;
    }

    /** For each sample, how many lie before it with no break between. */
    private static int[] runs(BitSet breaks, int samples) {
        int[] runs = new int[samples];
        for (int i = 1; i < samples; i++) {
            runs[i] = breaks.get(i) ? 0 : runs[i - 1] + 1;
        }
        return runs;
    }

    private static double[][] channels(List<Member> samples) {
        double[][] channels = new double[samples.isEmpty() ? 0 : samples.get(0).row().length][samples.size()];
        for (int i = 0; i < samples.size(); i++) {
            double[] row = samples.get(i).row();
            for (int c = 0; c < row.length; c++) {
                channels[c][i] = row[c];
            }
        }
        return channels;
    }

    /** A gap holds the last value, or else the first. */
    private static double[] withoutGaps(double[] values) {
        double last = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElse(0);
        double[] held = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            last = held[i] = Double.isNaN(values[i]) ? last : values[i];
        }
        return held;
    }

    private static double[] withoutSpikes(double[] values, int[] runs) {
        double[] medians = values.clone();
        for (int i = 1; i < values.length - 1; i++) {
            if (runs[i + 1] > 1) {
                double low = Math.min(values[i - 1], values[i + 1]);
                medians[i] = Math.max(low, Math.min(values[i], Math.max(values[i - 1], values[i + 1])));
            }
        }
        return medians;
    }

    /** Levels that are positive and orders of magnitude apart differ by their ratios, as standby does from off. */
    private static double[] inRatios(double[] values) {
        double least = values[0];
        double most = least;
        for (int i = 1; i < values.length && least > 0; i++) {
            least = values[i] < least ? values[i] : least;
            most = values[i] > most ? values[i] : most;
        }
        boolean wide = least > 0
                && most > ChannelScales.ORDERS_APART * least
                && Quantiles.at(values, 0.9) > ChannelScales.ORDERS_APART * Quantiles.at(values, 0.1);
        return wide ? Arrays.stream(values).map(Math::log).toArray() : values;
    }

    /** Subtracts the mean, and returns the variance. */
    private static double centre(double[] values) {
        // From the first value, so that a constant comes out as exactly zero.
        double first = values[0];
        double sum = 0;
        for (double value : values) {
            sum += value - first;
        }
        double mean = sum / values.length;
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] - first - mean;
        }
        return Vectors.dot(values, values) / values.length;
    }

    /** Half the mean squared move over the lag, where no gap holds the value still. */
    private static double meanMove(double[] values, double[] withGaps, int[] runs) {
        double sum = 0;
        int pairs = 0;
        for (int i = LAG; i < values.length; i++) {
            if (runs[i] >= LAG && !Double.isNaN(withGaps[i] + withGaps[i - LAG + 1] + withGaps[i - LAG])) {
                sum += (values[i] - values[i - LAG]) * (values[i] - values[i - LAG]) / 2;
                pairs++;
            }
        }
        return sum / pairs;
    }
}
