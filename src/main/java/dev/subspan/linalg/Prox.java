package dev.subspan.linalg;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Proximal steps: each returns the A that minimises a penalty plus |A - M|²/2. */
public final class Prox {

    private static final int MAX_REWEIGHTINGS = 200;

    private Prox() {}

    /** The penalty is t times the sum of the entries' sizes. */
    public static Matrix entries(Matrix m, double t) {
        Matrix shrunk = m.copy();
        double[] values = shrunk.data();
        for (int i = 0; i < values.length; i++) {
            values[i] = soft(values[i], t);
        }
        return shrunk;
    }

    /** The penalty is t times the sum of the entries' sizes, each times its weight. */
    public static Matrix entries(Matrix m, double t, Matrix weights) {
        Matrix shrunk = m.copy();
        double[] values = shrunk.data();
        double[] weight = weights.data();
        for (int i = 0; i < values.length; i++) {
            values[i] = soft(values[i], t * weight[i]);
        }
        return shrunk;
    }

    /** The penalty is t times the sum of the columns' lengths: the ℓ2,1 norm. */
    public static Matrix columns(Matrix m, double t) {
        return m.scaleColumns(Arrays.stream(m.columnNorms())
                .map(length -> length > t ? 1 - t / length : 0)
                .toArray());
    }

    /** The penalty is t times the sum of the columns' lengths, each capped at {@code cap}. */
    public static Matrix cappedColumns(Matrix m, double t, double cap) {
        double[] factors = m.columnNorms();
        for (int j = 0; j < factors.length; j++) {
            double length = factors[j];
            double below = Math.min(Math.max(length - t, 0), cap);
            double above = Math.max(length, cap);
            boolean belowIsCheaper = t * below + (below - length) * (below - length) / 2
                    <= t * cap + (above - length) * (above - length) / 2;
            factors[j] = length == 0 ? 0 : (belowIsCheaper ? below : above) / length;
        }
        return m.scaleColumns(factors);
    }

    /** The penalty is t times the nuclear norm: singular value thresholding, through the smaller Gram matrix. */
    public static Matrix spectrum(Matrix m, double t) {
        if (m.norm() <= t) {
            return Matrix.zeros(m.rows(), m.columns());
        }
        return mapSpectrum(m, values -> lowered(values, t));
    }

    /** The penalty is t times the square of the nuclear norm. */
    public static Matrix squaredSpectrum(Matrix m, double t) {
        return mapSpectrum(m, values -> lowered(values, squaredCut(values, t)));
    }

    /**
     * The penalty is t times the square of the sum of the singular values, each to the power p. Below p = 1 that is not
     * convex, and reweighting finds a local minimum.
     */
    public static Matrix squaredSpectrum(Matrix m, double t, double p) {
        return p == 1 ? squaredSpectrum(m, t) : mapSpectrum(m, values -> reweighted(values, t, p));
    }

    private static double squaredCut(double[] values, double t) {
        double sum = 0;
        double cut = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i];
            double next = 2 * t * sum / (1 + 2 * t * (i + 1));
            if (values[i] <= next) {
                break;
            }
            cut = next;
        }
        return cut;
    }

    private static double[] reweighted(double[] values, double t, double p) {
        double[] shrunk = values.clone();
        double change = 1;
        for (int step = 0; step < MAX_REWEIGHTINGS && change > 1e-12 * values[0]; step++) {
            double sum = Arrays.stream(shrunk).map(value -> Math.pow(value, p)).sum();
            change = 0;
            for (int i = 0; i < shrunk.length; i++) {
                double next = shrunk[i] < 1e-100 ? 0 : values[i] / (1 + 2 * t * p * sum * Math.pow(shrunk[i], p - 2));
                // Going half way keeps the values and their sum from swinging against each other.
                next = Math.sqrt(next * shrunk[i]);
                change = Math.max(change, Math.abs(next - shrunk[i]));
                shrunk[i] = next;
            }
        }
        return shrunk;
    }

    private static double[] lowered(double[] values, double cut) {
        return Arrays.stream(values).map(value -> Math.max(0, value - cut)).toArray();
    }

    /** Changes the positive singular values, by a map that keeps their order. */
    private static Matrix mapSpectrum(Matrix m, UnaryOperator<double[]> map) {
        boolean wide = m.rows() <= m.columns();
        Eigen gram = Eigen.of(wide ? m.rowGram() : m.columnGram());
        double[] values = Arrays.stream(gram.values())
                .filter(square -> square > 0)
                .map(Math::sqrt)
                .toArray();
        double[] mapped = values.length == 0 ? values : map.apply(values);
        double[] roots = IntStream.range(0, values.length)
                .takeWhile(i -> mapped[i] > 0)
                .mapToDouble(i -> Math.sqrt(mapped[i] / values[i]))
                .toArray();
        Matrix half = gram.vectors().firstColumns(roots.length).scaleColumns(roots);
        if (2 * roots.length > half.rows()) {
            return wide ? half.rowGram().times(m) : m.times(half.rowGram());
        }
        return wide ? half.times(half.transposeTimes(m)) : m.times(half).timesTranspose(half);
    }

    private static double soft(double value, double t) {
        return value - Math.max(-t, Math.min(t, value));
    }
}
