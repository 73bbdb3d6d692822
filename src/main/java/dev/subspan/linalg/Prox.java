package dev.subspan.linalg;

import java.util.Arrays;

/** Proximal steps: each returns the A that minimises a penalty plus |A - M|²/2. */
public final class Prox {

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
        Eigen gram = smallerGram(m);
        return shrinkBy(m, gram, t);
    }

    /** The penalty is t times the square of the nuclear norm. */
    public static Matrix squaredSpectrum(Matrix m, double t) {
        Eigen gram = smallerGram(m);
        double sum = 0;
        double cut = 0;
        for (int i = 0; i < gram.values().length; i++) {
            double value = Math.sqrt(Math.max(gram.values()[i], 0));
            sum += value;
            double next = 2 * t * sum / (1 + 2 * t * (i + 1));
            if (value <= next) {
                break;
            }
            cut = next;
        }
        return shrinkBy(m, gram, cut);
    }

    private static Eigen smallerGram(Matrix m) {
        return Eigen.of(m.rows() <= m.columns() ? m.rowGram() : m.columnGram());
    }

    private static Matrix shrinkBy(Matrix m, Eigen gram, double cut) {
        double[] roots = Arrays.stream(gram.values())
                .filter(square -> square > cut * cut)
                .map(square -> Math.sqrt(Math.max(0, 1 - cut / Math.sqrt(square))))
                .toArray();
        Matrix half = gram.vectors().firstColumns(roots.length).scaleColumns(roots);
        boolean wide = m.rows() <= m.columns();
        if (2 * roots.length > half.rows()) {
            return wide ? half.rowGram().times(m) : m.times(half.rowGram());
        }
        return wide ? half.times(half.transposeTimes(m)) : m.times(half).timesTranspose(half);
    }

    private static double soft(double value, double t) {
        return value - Math.max(-t, Math.min(t, value));
    }
}
