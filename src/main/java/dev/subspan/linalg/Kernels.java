package dev.subspan.linalg;

import org.jspecify.annotations.Nullable;

/** The costly operations. Arguments are finite and not empty, and only {@code product} is written to. */
interface Kernels {

    void multiply(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix product);

    /** Writes the block, which has so many rows, times the matrix. */
    void multiply(float[] block, int height, FloatMatrix matrix, float[] product);

    Eigen eigen(Matrix symmetric);

    Svd svd(Matrix matrix);

    /** Writes A'A or A A' to {@code product}. */
    default void gram(Matrix matrix, boolean ofColumns, Matrix product) {
        multiply(matrix, ofColumns, matrix, !ofColumns, product);
    }

    default Eigen leadingEigen(Matrix symmetric, int count) {
        return eigen(symmetric).first(count);
    }

    /** The Q of a thin QR decomposition. */
    Matrix orthonormal(Matrix tall);

    /** The lower factor, or null if the matrix is not positive definite. */
    @Nullable
    Matrix cholesky(Matrix symmetric);

    /** See {@link Eigen#roughlyOfGram}. */
    default Eigen roughGramEigen(Matrix matrix, boolean ofColumns) {
        return eigen(ofColumns ? matrix.columnGram() : matrix.rowGram());
    }
}
