package dev.subspan.engine.regime;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.SensorState;
import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/**
 * The weight, mean and covariance of a group of samples, in standard units. The covariance is held as its leading axes
 * and their variances ({@code spectrum}), so memory grows with channels × rank. {@code variance} is its whole diagonal,
 * which tells how much the axes leave out.
 */
public record Shape(double weight, double[] mean, double[] variance, Matrix axes, double[] spectrum) {

    private static final int MOST_AXES = 48;

    /** Between these total variances, what single precision loses is far below the floor of any subspace's noise. */
    private static final double LEAST_ROUGH = 1e-6;

    private static final double MOST_ROUGH = 100;

    /** A covariance F F' that has not been decomposed yet. */
    private record Factored(double weight, double[] mean, double[] variance, Matrix factor) {

        static Factored of(double[][] rows) {
            Matrix factor = Matrix.zeros(rows[0].length, rows.length);
            double[] mean = Rows.mean(rows);
            return new Factored(rows.length, mean, centre(rows, mean, 1, factor, 0), factor);
        }

        /** Writes this share of the rows' covariance as columns, from the given one on, and returns its diagonal. */
        static double[] centre(double[][] rows, double[] mean, double share, Matrix factor, int firstColumn) {
            double[] variance = new double[mean.length];
            double[] data = factor.data();
            double root = Math.sqrt(share / rows.length);
            int at = firstColumn * mean.length;
            for (double[] row : rows) {
                for (int c = 0; c < mean.length; c++) {
                    double entry = (row[c] - mean[c]) * root;
                    data[at + c] = entry;
                    variance[c] += entry * entry;
                }
                at += mean.length;
            }
            return variance;
        }

        /** Decomposes whichever of F F' and F'F is smaller. */
        Shape decompose() {
            boolean tall = factor.rows() > factor.columns();
            double size = Rows.sum(variance);
            boolean rough = size > LEAST_ROUGH && size < MOST_ROUGH && factor.columns() > 0;
            Eigen eigen =
                    rough ? Eigen.roughlyOfGram(factor, tall) : Eigen.of(tall ? factor.columnGram() : factor.rowGram());
            double[] values = eigen.values();
            double rounding = values.length == 0 ? 0 : (rough ? 1e-6 : 1e-12) * values[0] + 1e-200;
            int kept = 0;
            while (kept < Math.min(values.length, MOST_AXES) && values[kept] > rounding) {
                kept++;
            }
            double[] spectrum = Arrays.copyOf(values, kept);
            Matrix axes =
                    kept == values.length ? eigen.vectors() : eigen.vectors().firstColumns(kept);
            if (tall) {
                double[] lengths = new double[kept];
                Arrays.setAll(lengths, j -> 1 / Math.sqrt(spectrum[j]));
                axes = factor.times(axes.scaleColumns(lengths));
            }
            return new Shape(weight, mean, variance, axes, spectrum);
        }
    }

    /** The shape of at least one row with no missing value. */
    public static Shape of(double[][] rows) {
        return Factored.of(rows).decompose();
    }

    public static Shape of(SensorState.Moments state) {
        Matrix axes = new Matrix(state.mean().length, state.spectrum().length, state.axes());
        return new Shape(state.weight(), state.mean(), state.variance(), axes, state.spectrum());
    }

    public SensorState.Moments state() {
        return new SensorState.Moments(weight, mean, variance, axes.data(), spectrum);
    }

    public boolean sameAs(Shape other) {
        return Arrays.equals(mean, other.mean) && Arrays.equals(spectrum, other.spectrum);
    }

    public int width() {
        return mean.length;
    }

    public double totalVariance() {
        return Rows.sum(variance);
    }

    public Shape plus(double[][] rows) {
        Matrix joined = Matrix.zeros(width(), spectrum.length + rows.length + 1);
        double[] otherMean = Rows.mean(rows);
        double[] added = Factored.centre(rows, otherMean, shareOf(rows.length), joined, spectrum.length);
        return join(rows.length, otherMean, added, joined);
    }

    public Shape plus(Shape other) {
        Matrix joined = Matrix.zeros(width(), spectrum.length + other.spectrum.length + 1);
        return join(other.weight, other.mean, other.spread(shareOf(other.weight), joined, spectrum.length), joined);
    }

    public Shape weighing(double newWeight) {
        return new Shape(newWeight, mean, variance, axes, spectrum);
    }

    /** The same samples in other units. A channel that only the new scales know starts with their whole spread. */
    public Shape rescaled(ChannelScales from, ChannelScales to) {
        int width = width();
        Matrix old = axes.scaleColumns(Arrays.stream(spectrum).map(Math::sqrt).toArray());
        int fresh = 0;
        for (int c = 0; c < width; c++) {
            fresh += to.knows(c) && !from.knows(c) ? 1 : 0;
        }
        Matrix factor = Matrix.zeros(width, old.columns() + Math.min(fresh, MOST_AXES));
        int next = old.columns();
        double[] centre = new double[width];
        double[] spread = new double[width];
        for (int c = 0; c < width; c++) {
            if (from.knows(c)) {
                double ratio = from.unit()[c] / to.unit()[c];
                centre[c] = (from.centre()[c] - to.centre()[c]) / to.unit()[c] + mean[c] * ratio;
                spread[c] = variance[c] * ratio * ratio;
                for (int j = 0; j < old.columns(); j++) {
                    factor.set(c, j, old.get(c, j) * ratio);
                }
            } else if (to.knows(c)) {
                spread[c] = 1;
                if (next < factor.columns()) {
                    factor.set(c, next++, 1);
                }
            }
        }
        return new Factored(weight, centre, spread, factor).decompose();
    }

    public ChannelScales.Spread spread(ChannelScales scales) {
        double[] centres = new double[width()];
        double[] variances = new double[width()];
        Arrays.setAll(centres, c -> scales.value(c, mean[c]));
        Arrays.setAll(variances, c -> scales.unit()[c] * scales.unit()[c] * variance[c]);
        return new ChannelScales.Spread(weight, centres, variances);
    }

    /** With further channels that read zero. */
    Shape widened(int width) {
        Matrix wider = axes.above(Matrix.zeros(width - width(), axes.columns()));
        return new Shape(weight, Arrays.copyOf(mean, width), Arrays.copyOf(variance, width), wider, spectrum);
    }

    private double shareOf(double otherWeight) {
        return otherWeight / (weight + otherWeight);
    }

    /** Writes this share of the covariance as columns, from the given one on, and returns its diagonal. */
    private double[] spread(double share, Matrix factor, int firstColumn) {
        int width = width();
        for (int j = 0; j < spectrum.length; j++) {
            double length = Math.sqrt(share * spectrum[j]);
            for (int i = j * width; i < (j + 1) * width; i++) {
                factor.data()[firstColumn * width + i] = length * axes.data()[i];
            }
        }
        return Arrays.stream(variance).map(value -> share * value).toArray();
    }

    /** Completes a factor that holds the other's share: this shape's goes first, and the gap between the means last. */
    private Shape join(double otherWeight, double[] otherMean, double[] otherVariance, Matrix joined) {
        double theirs = shareOf(otherWeight);
        double[] total = spread(1 - theirs, joined, 0);
        double[] centre = new double[width()];
        double root = Math.sqrt((1 - theirs) * theirs);
        for (int c = 0; c < centre.length; c++) {
            double gap = otherMean[c] - mean[c];
            centre[c] = mean[c] + theirs * gap;
            total[c] += otherVariance[c] + root * gap * root * gap;
            joined.set(c, joined.columns() - 1, root * gap);
        }
        return new Factored(weight + otherWeight, centre, total, joined).decompose();
    }
}
