package dev.subspan.linalg;

/** A symmetric positive definite matrix as L L', with L lower triangular. */
public record Cholesky(Matrix lower) {

    /**
     * Factors a matrix.
     *
     * @throws ArithmeticException if it is not positive definite
     */
    public static Cholesky of(Matrix symmetric) {
        return of(symmetric, 0);
    }

    /**
     * Factors A + ridge I.
     *
     * @throws ArithmeticException if that is not positive definite
     */
    public static Cholesky of(Matrix symmetric, double ridge) {
        if (symmetric.rows() != symmetric.columns()) {
            throw new IllegalArgumentException("not square: " + symmetric.rows() + " x " + symmetric.columns());
        }
        Matrix shifted = symmetric.copy();
        for (int i = 0; i < shifted.rows(); i++) {
            shifted.set(i, i, shifted.get(i, i) + ridge);
        }
        shifted.requireFinite();
        Matrix lower = shifted.rows() == 0 ? shifted : Backend.kernels().cholesky(shifted);
        if (lower == null) {
            throw new ArithmeticException("the matrix is not positive definite");
        }
        return new Cholesky(lower);
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < lower.rows(); i++) {
            sum += Math.log(lower.get(i, i));
        }
        return 2 * sum;
    }

    /** The inverse of L. It whitens: x' inverse(A) x is the squared length of its product with x. */
    public Matrix whitener() {
        int n = lower.rows();
        double[] factor = lower.data();
        Matrix inverse = Matrix.zeros(n, n);
        double[] x = inverse.data();
        for (int column = 0; column < n; column++) {
            int at = column * n;
            x[at + column] = 1;
            for (int j = column; j < n; j++) {
                double value = x[at + j] / factor[j + j * n];
                x[at + j] = value;
                for (int i = j + 1; i < n; i++) {
                    x[at + i] -= value * factor[i + j * n];
                }
            }
        }
        return inverse;
    }

    public Matrix inverse() {
        return whitener().columnGram();
    }

    /** X in A X = B. */
    public Matrix solve(Matrix right) {
        Matrix whitener = whitener();
        return whitener.transposeTimes(whitener.times(right));
    }
}
