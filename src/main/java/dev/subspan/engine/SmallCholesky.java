package dev.subspan.engine;

import dev.subspan.linalg.Matrix;

/** The Cholesky factor of I ± M'M for a few dozen columns, where a native call would cost more than the work. */
record SmallCholesky(int size, double[] lower) {

    /** Rounding can eat a pivot that is positive in theory; such a pivot is raised, so that nothing is ever NaN. */
    static SmallCholesky ofIdentityPlusGram(int sign, Matrix columns) {
        int size = columns.columns();
        int length = columns.rows();
        double[] data = columns.data();
        double[] lower = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double entry = sign * Rows.dot(data, i * length, data, j * length, length)
                        - Rows.dot(lower, i * size, lower, j * size, j);
                lower[i * size + j] =
                        i == j ? Math.sqrt(Math.max(1 + entry, sign > 0 ? 1 : 1e-12)) : entry / lower[j * size + j];
            }
        }
        return new SmallCholesky(size, lower);
    }

    double logDeterminant() {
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

    double[] solve(double[] right) {
        double[] x = right.clone();
        for (int i = 0; i < size; i++) {
            x[i] = (x[i] - Rows.dot(lower, i * size, x, 0, i)) / lower[i * size + i];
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
