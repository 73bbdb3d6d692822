package dev.subspan.linalg;

/** The costly operations. Arguments are finite and not empty, and only {@code product} is written to. */
interface Kernels {

    void multiply(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix product);

    Eigen eigen(Matrix symmetric);

    Svd svd(Matrix matrix);
}
