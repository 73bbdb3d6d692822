package dev.subspan.engine.describe;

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
import java.util.stream.IntStream;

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

    public static SamplePoints of(List<Member> samples, double[] leastSpreads) {
        int count = samples.size();
        BitSet breaks = new BitSet();
        for (int i = 0; i < count; i++) {
            breaks.set(
                    i, i == 0 || samples.get(i).position() != samples.get(i - 1).position() + 1);
        }
        Matrix channels =
                Matrix.ofColumns(Member.rows(samples).toArray(double[][]::new)).transpose();
        double[][] levels = new double[channels.columns()][];
        DoubleSummaryStatistics lasting = new DoubleSummaryStatistics();
        for (int c = 0; c < levels.length; c++) {
            double[] values = withoutSpikes(withoutGaps(channels.column(c)), breaks);
            double variance = centre(values);
            double share = variance > 0 && !hasSilence(channels.column(c))
                    ? Math.max(0, 1 - meanMove(values, channels.column(c), breaks) / variance)
                    : Double.NaN;
            double weight = share > 0 ? share / Math.max(leastSpreads[c], Math.sqrt(variance)) : 0;
            Arrays.setAll(values, i -> weight * values[i]);
            levels[c] = values;
            if (share >= 0) {
                lasting.accept(share);
            }
        }
        Matrix all = Matrix.ofColumns(levels).transpose();
        return new SamplePoints(Svd.span(all, DIMENSIONS), breaks, lasting.getAverage());
    }

    public double variance() {
        return points.norm() * points.norm() / points.columns();
    }

    /** Half the median squared distance between points that are so many samples apart; NaN if few are. */
    public double usualMove(int lag) {
        int[] starts = IntStream.range(0, points.columns() - lag)
                .filter(i -> breaks.nextSetBit(i + 1) < 0 || breaks.nextSetBit(i + 1) > i + lag)
                .toArray();
        double[] squares = Arrays.stream(Rows.spaced(starts.length, MOST_MOVES))
                .mapToDouble(s -> Rows.squaredGap(points, starts[s], points.column(starts[s] + lag)) / 2)
                .toArray();
        return starts.length < lag ? Double.NaN : Quantiles.at(squares, 0.5);
    }

    private static boolean hasSilence(double[] values) {
        int run = 0;
        for (int i = 0; i < values.length && run < SILENCE; i++) {
            run = Double.isNaN(values[i]) ? run + 1 : 0;
        }
        return run == SILENCE;
    }

    /** A gap holds the last value, or else the first. */
    private static double[] withoutGaps(double[] values) {
        double last = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElse(0);
        for (int i = 0; i < values.length; i++) {
            last = values[i] = Double.isNaN(values[i]) ? last : values[i];
        }
        return values;
    }

    private static double[] withoutSpikes(double[] values, BitSet breaks) {
        double[] medians = values.clone();
        for (int i = 1; i < values.length - 1; i++) {
            if (!breaks.get(i) && !breaks.get(i + 1)) {
                double low = Math.min(values[i - 1], values[i + 1]);
                medians[i] = Math.max(low, Math.min(values[i], Math.max(values[i - 1], values[i + 1])));
            }
        }
        return medians;
    }

    /** Subtracts the mean, and returns the variance. */
    private static double centre(double[] values) {
        // From the first value, so that a constant comes out as exactly zero.
        double first = values[0];
        Arrays.setAll(values, i -> values[i] - first);
        double mean = Rows.sum(values) / values.length;
        Arrays.setAll(values, i -> values[i] - mean);
        return Vectors.dot(values, values) / values.length;
    }

    /** Half the mean squared move over the lag, where no gap holds the value still. */
    private static double meanMove(double[] values, double[] withGaps, BitSet breaks) {
        double sum = 0;
        int pairs = 0;
        for (int i = 0, run = 0; i < values.length; i++) {
            run = breaks.get(i) ? 0 : run + 1;
            if (run >= LAG && !Double.isNaN(withGaps[i] + withGaps[i - LAG + 1] + withGaps[i - LAG])) {
                sum += (values[i] - values[i - LAG]) * (values[i] - values[i - LAG]) / 2;
                pairs++;
            }
        }
        return sum / pairs;
    }
}
