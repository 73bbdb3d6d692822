package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;

/** Ridge regression with a handful of unknowns. One is solved for each track and body: too small for a BLAS call. */
final class Regression {

    /**
     * @param residual the sum of squared misses
     * @param penalised that, plus the ridge times the coefficients' squared length
     * @param logDeterminant of I + A'A / ridge
     */
    record Solution(double[] coefficients, double residual, double penalised, double logDeterminant) {}

    private final int size;
    /** The lower triangle of A'A, by rows. */
    private final double[] gram;

    private final double[] moments;
    private double squares;

    Regression(int size) {
        this.size = size;
        gram = new double[size * size];
        moments = new double[size];
    }

    /** From the products of all equations, whose last entries are their targets. */
    static Regression ofProducts(Matrix products) {
        int size = products.rows() - 1;
        Regression fit = new Regression(size);
        for (int a = 0; a < size; a++) {
            System.arraycopy(products.data(), a * (size + 1), fit.gram, a * size, size);
            fit.moments[a] = products.get(size, a);
        }
        fit.squares = products.get(size, size);
        return fit;
    }

    void add(double[] row, double target, double weight) {
        for (int a = 0; a < size; a++) {
            double weighted = weight * row[a];
            for (int b = 0; b <= a; b++) {
                gram[a * size + b] += weighted * row[b];
            }
            moments[a] += weighted * target;
        }
        squares += weight * target * target;
    }

    /** Adds all rows of a matrix whose columns are orthogonal and have the given squared lengths. */
    void addOrthogonal(Matrix rows, double[] squaredLengths, double[] targets) {
        for (int a = 0; a < size; a++) {
            gram[a * size + a] += squaredLengths[a];
            moments[a] += Vectors.dot(rows.data(), a * targets.length, targets, 0, targets.length);
        }
        squares += Vectors.dot(targets, targets);
    }

    /** Solves by Cholesky's factors, which take the sums' place: call it once. */
    Solution solve(double ridge) {
        double[] solved = moments;
        double determinant = 1;
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                double value = gram[a * size + b];
                for (int c = 0; c < b; c++) {
                    value -= gram[a * size + c] * gram[b * size + c];
                }
                gram[a * size + b] = b < a ? value / gram[b * size + b] : Math.sqrt(Math.max(0, value) + ridge);
                solved[a] = b < a ? solved[a] - gram[a * size + b] * solved[b] : solved[a] / gram[a * size + a];
            }
            determinant *= gram[a * size + a] * gram[a * size + a] / ridge;
        }
        double penalised = Math.max(0, squares - Vectors.dot(solved, solved));
        for (int a = size - 1; a >= 0; a--) {
            for (int b = a + 1; b < size; b++) {
                solved[a] -= gram[b * size + a] * solved[b];
            }
            solved[a] /= gram[a * size + a];
        }
        double residual = Math.max(0, penalised - ridge * Vectors.dot(solved, solved));
        return new Solution(solved, residual, penalised, Math.log(determinant));
    }

    /** After {@link #solve}: the pull that a row of weight 1 has on its own fitted value. The row is overwritten. */
    double leverage(double[] row) {
        for (int a = 0; a < row.length; a++) {
            for (int b = 0; b < a; b++) {
                row[a] -= gram[a * size + b] * row[b];
            }
            row[a] /= gram[a * size + a];
        }
        return Vectors.dot(row, row);
    }
}
