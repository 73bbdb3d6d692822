package dev.subspan.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgesdd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_ssyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import java.util.Arrays;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.jspecify.annotations.Nullable;

/** Native kernels. Where LAPACK does not converge, ojAlgo's different algorithm gets a try. */
final class OpenBlasKernels implements Kernels {

    private static final ThreadLocal<NativeFloats> FLOATS = ThreadLocal.withInitial(NativeFloats::new);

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
    public void multiply(float[] block, int height, FloatMatrix matrix, float[] product) {
        FLOATS.get().multiply(block, height, matrix, product);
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
    public void gram(Matrix matrix, boolean ofColumns, Matrix product) {
        int n = product.rows();
        double[] out = product.data();
        int inner = ofColumns ? matrix.rows() : matrix.columns();
        int transpose = ofColumns ? CblasTrans : CblasNoTrans;
        cblas_dsyrk(CblasColMajor, CblasLower, transpose, n, inner, 1, matrix.data(), matrix.rows(), 0, out, n);
        for (int j = 0; j < n; j++) {
            for (int i = j + 1; i < n; i++) {
                out[j + i * n] = out[i + j * n];
            }
        }
    }

    @Override
    public Eigen roughGramEigen(Matrix matrix, boolean ofColumns) {
        int n = ofColumns ? matrix.columns() : matrix.rows();
        int inner = ofColumns ? matrix.rows() : matrix.columns();
        double[] data = matrix.data();
        float[] narrow = new float[data.length];
        for (int i = 0; i < data.length; i++) {
            narrow[i] = (float) data[i];
        }
        float[] vectors = new float[n * n];
        float[] values = new float[n];
        int transpose = ofColumns ? CblasTrans : CblasNoTrans;
        cblas_ssyrk(CblasColMajor, CblasUpper, transpose, n, inner, 1, narrow, matrix.rows(), 0, vectors, n);
        int status = LAPACKE_ssyevd(LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', n, vectors, n, values);
        return status == 0
                ? Eigen.sorted(widened(values), new Matrix(n, n, widened(vectors)))
                : Kernels.super.roughGramEigen(matrix, ofColumns);
    }

    @Override
    public Eigen leadingEigen(Matrix symmetric, int count) {
        int n = symmetric.rows();
        if (count > n / 5) {
            return eigen(symmetric).first(count);
        }
        Matrix vectors = Matrix.zeros(n, count);
        double[] values = new double[n];
        int[] found = new int[1];
        int status = LAPACKE_dsyevr(
                LAPACK_COL_MAJOR,
                (byte) 'V',
                (byte) 'I',
                (byte) 'L',
                n,
                symmetric.data().clone(),
                n,
                0,
                0,
                n - count + 1,
                n,
                0,
                found,
                values,
                vectors.data(),
                n,
                new int[2 * n]);
        return status == 0 && found[0] == count
                ? Eigen.sorted(Arrays.copyOf(values, count), vectors)
                : eigen(symmetric).first(count);
    }

    @Override
    public Matrix orthonormal(Matrix tall) {
        int m = tall.rows();
        int n = tall.columns();
        Matrix q = tall.copy();
        double[] reflectors = new double[n];
        boolean done = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, m, n, q.data(), m, reflectors) == 0
                && LAPACKE_dorgqr(LAPACK_COL_MAJOR, m, n, n, q.data(), m, reflectors) == 0;
        return done ? q : new OjAlgoKernels().orthonormal(tall);
    }

    @Override
    public @Nullable Matrix cholesky(Matrix symmetric) {
        int n = symmetric.rows();
        Matrix lower = symmetric.copy();
        if (LAPACKE_dpotrf(LAPACK_COL_MAJOR, (byte) 'L', n, lower.data(), n) != 0) {
            return null;
        }
        for (int j = 1; j < n; j++) {
            Arrays.fill(lower.data(), j * n, j * n + j, 0);
        }
        return lower;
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

    private static double[] widened(float[] values) {
        double[] wide = new double[values.length];
        for (int i = 0; i < wide.length; i++) {
            wide[i] = values[i];
        }
        return wide;
    }
}
