package dev.subspan.solver.ilrr;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Progress;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where ILRR starts. Its problem is not convex, and from the paper's zeros it stops far from the true values. So the
 * gaps first get their expected values under one Gaussian, which is fitted in turn while a ridge on it falls.
 */
final class FirstGuess {

    private static final int ROUNDS = 24;
    private static final double FALL = 0.67;
    private static final int GRADIENT_STEPS = 5;

    private FirstGuess() {}

    /** A copy of the samples with a value for each NaN. */
    static Matrix of(Matrix m, Progress progress) {
        Matrix guess = withRowMeans(m);
        if (gaps(m).length == 0 || guess.norm() == 0) {
            return guess;
        }
        // Low rank ties the columns as it ties the rows, so the smaller Gram matrix will do.
        return m.rows() <= m.columns()
                ? refine(guess, gaps(m), progress)
                : refine(guess.transpose(), gaps(m.transpose()), progress).transpose();
    }

    private static Matrix refine(Matrix guess, int[] gaps, Progress progress) {
        int rows = guess.rows();
        double ridge = Math.pow(guess.norm(), 2) / 4;
        double[] doubt = new double[rows];
        for (int round = 0; round < ROUNDS; round++) {
            progress.step("filling gaps", (double) round / ROUNDS);
            Matrix scatter = guess.rowGram();
            for (int i = 0; i < rows; i++) {
                scatter.set(i, i, scatter.get(i, i) + doubt[i]);
            }
            Matrix precision = Cholesky.of(scatter, ridge).inverse();
            descend(guess, gaps, precision);
            // A guess has no noise of its own. Without the variance that it lacks, the fit would learn its own guesses.
            Arrays.fill(doubt, 0);
            for (int gap : gaps) {
                doubt[gap % rows] += 1 / (precision.get(gap % rows, gap % rows) * guess.columns());
            }
            ridge *= FALL;
        }
        return guess;
    }

    /** Lowers the trace of D'P D over the gaps of D, by conjugate gradients. */
    private static void descend(Matrix d, int[] gaps, Matrix precision) {
        Matrix residual = only(gaps, precision.times(d)).scale(-1);
        Matrix direction = residual.copy();
        double squares = dot(gaps, residual, residual);
        for (int step = 0; step < GRADIENT_STEPS; step++) {
            Matrix image = only(gaps, precision.times(direction));
            double curvature = dot(gaps, direction, image);
            if (curvature < Double.MIN_NORMAL) {
                return;
            }
            d.add(squares / curvature, direction);
            residual.add(-squares / curvature, image);
            double next = dot(gaps, residual, residual);
            direction = residual.plus(next / squares, direction);
            squares = next;
        }
    }

    private static Matrix only(int[] gaps, Matrix m) {
        Matrix kept = Matrix.zeros(m.rows(), m.columns());
        for (int i : gaps) {
            kept.data()[i] = m.data()[i];
        }
        return kept;
    }

    private static double dot(int[] gaps, Matrix left, Matrix right) {
        double sum = 0;
        for (int i : gaps) {
            sum += left.data()[i] * right.data()[i];
        }
        return sum;
    }

    static int[] gaps(Matrix m) {
        return IntStream.range(0, m.data().length)
                .filter(i -> Double.isNaN(m.data()[i]))
                .toArray();
    }

    private static Matrix withRowMeans(Matrix m) {
        Matrix rows = m.transpose();
        for (int i = 0; i < rows.columns(); i++) {
            double mean = Arrays.stream(rows.column(i))
                    .filter(value -> !Double.isNaN(value))
                    .average()
                    .orElse(0);
            for (int j = 0; j < rows.rows(); j++) {
                rows.set(j, i, Double.isNaN(rows.get(j, i)) ? mean : rows.get(j, i));
            }
        }
        return rows.transpose();
    }
}
