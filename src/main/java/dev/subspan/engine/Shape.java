package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/**
 * The weight, mean and covariance of a group of samples, in standard units. The covariance is held as its leading axes
 * and their variances ({@code spectrum}), so memory grows with channels × rank. {@code variance} is its whole diagonal,
 * which tells how much the axes leave out.
 */
record Shape(double weight, double[] mean, double[] variance, Matrix axes, double[] spectrum) {

    private static final int MOST_AXES = 48;

    /** A covariance F F' that has not been decomposed yet. */
    private record Factored(double weight, double[] mean, double[] variance, Matrix factor) {

        static Factored of(double[][] rows) {
            int width = rows[0].length;
            double[] mean = new double[width];
            for (double[] row : rows) {
                for (int c = 0; c < width; c++) {
                    mean[c] += row[c];
                }
            }
            Arrays.setAll(mean, c -> mean[c] / rows.length);
            double[] variance = new double[width];
            double[] factor = new double[width * rows.length];
            double root = Math.sqrt(1.0 / rows.length);
            for (int j = 0; j < rows.length; j++) {
                for (int c = 0; c < width; c++) {
                    double entry = (rows[j][c] - mean[c]) * root;
                    factor[j * width + c] = entry;
                    variance[c] += entry * entry;
                }
            }
            return new Factored(rows.length, mean, variance, new Matrix(width, rows.length, factor));
        }

        Factored plus(Factored other) {
            int width = mean.length;
            double mine = weight / (weight + other.weight);
            double theirs = 1 - mine;
            Matrix joined = Matrix.zeros(width, factor.columns() + other.factor.columns() + 1);
            int end = copyScaled(factor, Math.sqrt(mine), joined, 0);
            end = copyScaled(other.factor, Math.sqrt(theirs), joined, end);
            double[] centre = new double[width];
            double[] spread = new double[width];
            for (int c = 0; c < width; c++) {
                double gap = other.mean[c] - mean[c];
                centre[c] = mean[c] + theirs * gap;
                spread[c] = mine * variance[c] + theirs * other.variance[c] + mine * theirs * gap * gap;
                joined.data()[end + c] = Math.sqrt(mine * theirs) * gap;
            }
            return new Factored(weight + other.weight, centre, spread, joined);
        }

        /** Decomposes whichever of F F' and F'F is smaller. */
        Shape decompose() {
            boolean tall = factor.rows() > factor.columns();
            Eigen eigen = Eigen.of(tall ? factor.columnGram() : factor.rowGram());
            double[] values = eigen.values();
            int kept = 0;
            while (kept < Math.min(values.length, MOST_AXES) && values[kept] > 1e-12 * values[0] + 1e-200) {
                kept++;
            }
            double[] spectrum = Arrays.copyOf(values, kept);
            Matrix axes = eigen.vectors().firstColumns(kept);
            if (tall) {
                double[] lengths = new double[kept];
                Arrays.setAll(lengths, j -> 1 / Math.sqrt(spectrum[j]));
                axes = factor.times(axes.scaleColumns(lengths));
            }
            return new Shape(weight, mean, variance, axes, spectrum);
        }

        private static int copyScaled(Matrix from, double scale, Matrix to, int start) {
            double[] source = from.data();
            double[] target = to.data();
            for (int i = 0; i < source.length; i++) {
                target[start + i] = scale * source[i];
            }
            return start + source.length;
        }
    }

    /** The shape of at least one row with no missing value. */
    static Shape of(double[][] rows) {
        return Factored.of(rows).decompose();
    }

    static Shape of(SensorState.Moments state) {
        Matrix axes = new Matrix(state.mean().length, state.spectrum().length, state.axes());
        return new Shape(state.weight(), state.mean(), state.variance(), axes, state.spectrum());
    }

    SensorState.Moments state() {
        return new SensorState.Moments(weight, mean, variance, axes.data(), spectrum);
    }

    boolean sameAs(Shape other) {
        return Arrays.equals(mean, other.mean) && Arrays.equals(spectrum, other.spectrum);
    }

    int width() {
        return mean.length;
    }

    double totalVariance() {
        double total = 0;
        for (double value : variance) {
            total += value;
        }
        return total;
    }

    Shape plus(double[][] rows) {
        return factored().plus(Factored.of(rows)).decompose();
    }

    Shape plus(Shape other) {
        return factored().plus(other.factored()).decompose();
    }

    Shape weighing(double newWeight) {
        return new Shape(newWeight, mean, variance, axes, spectrum);
    }

    /** The same samples in other units. A channel that only the new scales know starts with their whole spread. */
    Shape rescaled(ChannelScales from, ChannelScales to) {
        int width = width();
        Matrix old = factored().factor();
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

    private Factored factored() {
        double[] lengths = new double[spectrum.length];
        Arrays.setAll(lengths, j -> Math.sqrt(spectrum[j]));
        return new Factored(weight, mean, variance, axes.scaleColumns(lengths));
    }
}
