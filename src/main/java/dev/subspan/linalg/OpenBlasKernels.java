package dev.subspan.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** Native kernels. Where LAPACK does not converge, ojAlgo's different algorithm gets a try. */
final class OpenBlasKernels implements Kernels {

    OpenBlasKernels() {
        Loader.load(openblas.class);
        // Callers run side by side, and one thread makes sums independent of the core count.
        blas_set_num_threads(1);
    }

    @Override
    public void multiply(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix product) {
        cblas_dgemm(
                CblasColMajor,
                transposeLeft ? CblasTrans : CblasNoTrans,
                transposeRight ? CblasTrans : CblasNoTrans,
                product.rows(),
                product.columns(),
                transposeLeft ? left.rows() : left.columns(),
                1,
                left.data(),
                left.rows(),
                right.data(),
                right.rows(),
                0,
                product.data(),
                product.rows());
    }

    @Override
    public Eigen eigen(Matrix symmetric) {
        int n = symmetric.rows();
        Matrix vectors = symmetric.copy();
        double[] values = new double[n];
        int status = LAPACKE_dsyevd(LAPACK_COL_MAJOR, (byte) 'V', (byte) 'L', n, vectors.data(), n, values);
        return status == 0 ? Eigen.sorted(values, vectors) : new OjAlgoKernels().eigen(symmetric);
    }

    @Override
    public Svd svd(Matrix matrix) {
        int m = matrix.rows();
        int n = matrix.columns();
        int rank = Math.min(m, n);
        Matrix u = Matrix.zeros(m, rank);
        Matrix vt = Matrix.zeros(rank, n);
        double[] values = new double[rank];
        int status = LAPACKE_dgesdd(
                LAPACK_COL_MAJOR, (byte) 'S', m, n, matrix.data().clone(), m, values, u.data(), m, vt.data(), rank);
        return status == 0 ? new Svd(u, values, vt.transpose()) : new OjAlgoKernels().svd(matrix);
    }
}
