package dev.subspan.engine.regime;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;

/** The Cholesky factor of I + c M'M for a few dozen columns. Unlike LAPACK's, it cannot fail. */
public record SmallCholesky(int size, double[] lower) {

    /** From this many columns, a native product is worth its call. */
    private static final int NATIVE_COLUMNS = 16;

    /** Rounding can eat a pivot that is positive in theory; such a pivot is raised, so that nothing is ever NaN. */
    public static SmallCholesky ofIdentityPlusGram(double factor, Matrix columns) {
        return ofIdentityPlus(factor, columns.columns() < NATIVE_COLUMNS ? upperGram(columns) : columns.columnGram());
    }

    /** log det(I + factor M'M), through whichever of M'M and M M' is smaller. */
    public static double logDeterminant(double factor, Matrix matrix) {
        boolean wide = matrix.columns() > matrix.rows();
        return (wide ? ofIdentityPlus(factor, matrix.rowGram()) : ofIdentityPlusGram(factor, matrix)).logDeterminant();
    }

    private static Matrix upperGram(Matrix columns) {
        int length = columns.rows();
        Matrix gram = Matrix.zeros(columns.columns(), columns.columns());
        for (int i = 0; i < gram.columns(); i++) {
            for (int j = 0; j <= i; j++) {
                gram.set(j, i, Vectors.dot(columns.data(), i * length, columns.data(), j * length, length));
            }
        }
        return gram;
    }

    /** Overwrites the Gram matrix. */
    public static SmallCholesky ofIdentityPlus(double factor, Matrix gram) {
        int size = gram.columns();
        double[] lower = gram.data();
        for (int j = 0; j < size; j++) {
            int pivotRow = j * size;
            double pivot = 1 + factor * lower[pivotRow + j] - Vectors.dot(lower, pivotRow, lower, pivotRow, j);
            lower[pivotRow + j] = Math.sqrt(Math.max(pivot, factor > 0 ? 1 : 1e-12));
            double inverse = 1 / lower[pivotRow + j];
            // Down a column no entry waits for another, and three rows share each load of the pivot's.
            int row = pivotRow + size;
            for (; row + 3 * size <= lower.length; row += 3 * size) {
                double first = factor * lower[row + j];
                double second = factor * lower[row + size + j];
                double third = factor * lower[row + 2 * size + j];
                for (int k = 0; k < j; k++) {
                    first -= lower[row + k] * lower[pivotRow + k];
                    second -= lower[row + size + k] * lower[pivotRow + k];
                    third -= lower[row + 2 * size + k] * lower[pivotRow + k];
                }
                lower[row + j] = first * inverse;
                lower[row + size + j] = second * inverse;
                lower[row + 2 * size + j] = third * inverse;
            }
            for (; row < lower.length; row += size) {
                lower[row + j] = (factor * lower[row + j] - Vectors.dot(lower, row, lower, pivotRow, j)) * inverse;
            }
        }
        return new SmallCholesky(size, lower);
    }

    public double logDeterminant() {
        double logs = 0;
        double product = 1;
        for (int i = 0; i < size; i++) {
            product *= lower[i * size + i];
            if (product > 1e100 || product < 1e-100) {
                logs += Math.log(product);
                product = 1;
            }
        }
        return 2 * (logs + Math.log(product));
    }

    public double[] solve(double[] right) {
        double[] x = right.clone();
        for (int i = 0; i < size; i++) {
            x[i] = (x[i] - Vectors.dot(lower, i * size, x, 0, i)) / lower[i * size + i];
        }
        for (int i = size - 1; i >= 0; i--) {
            x[i] /= lower[i * size + i];
            for (int j = 0; j < i; j++) {
                x[j] -= lower[i * size + j] * x[i];
            }
        }
        return x;
    }
}
