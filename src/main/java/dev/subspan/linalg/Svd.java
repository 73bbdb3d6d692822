package dev.subspan.linalg;

/** The thin singular value decomposition A = U diag(values) V', largest value first. */
public record Svd(Matrix u, double[] values, Matrix v) {

    public static Svd of(Matrix matrix) {
        matrix.requireFinite();
        if (matrix.data().length == 0) {
            return new Svd(Matrix.zeros(matrix.rows(), 0), new double[0], Matrix.zeros(matrix.columns(), 0));
        }
        return Backend.kernels().svd(matrix);
    }
}
