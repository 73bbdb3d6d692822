package dev.subspan.linalg;

import org.jspecify.annotations.Nullable;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.decomposition.SingularValue;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

/** Kernels in pure Java. */
final class OjAlgoKernels implements Kernels {

    @Override
    public void multiply(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix product) {
        Matrix a = transposeLeft ? left.transpose() : left;
        Matrix b = transposeRight ? right.transpose() : right;
        product.store().fillByMultiplying(a.store(), b.store());
    }

    @Override
    public void multiply(float[] block, int height, FloatMatrix matrix, float[] product) {
        JavaFloats.multiply(block, height, matrix, product);
    }

    @Override
    public Eigen eigen(Matrix symmetric) {
        R064Store store = symmetric.copy().store();
        Eigenvalue<Double> decomposition = Eigenvalue.R064.make(store, true);
        if (!decomposition.decompose(store)) {
            throw new ArithmeticException("the eigendecomposition did not converge");
        }
        return Eigen.sorted(diagonal(decomposition.getD()), copyOf(decomposition.getV()));
    }

    @Override
    public Svd svd(Matrix matrix) {
        R064Store store = matrix.copy().store();
        SingularValue<Double> decomposition = SingularValue.R064.make(store);
        if (!decomposition.decompose(store)) {
            throw new ArithmeticException("the singular value decomposition did not converge");
        }
        return new Svd(
                copyOf(decomposition.getU()),
                decomposition.getSingularValues().toRawCopy1D(),
                copyOf(decomposition.getV()));
    }

    @Override
    public Matrix orthonormal(Matrix tall) {
        R064Store store = tall.copy().store();
        QR<Double> decomposition = QR.R064.make(store);
        decomposition.decompose(store);
        return copyOf(decomposition.getQ());
    }

    @Override
    public @Nullable Matrix cholesky(Matrix symmetric) {
        R064Store store = symmetric.copy().store();
        var decomposition = org.ojalgo.matrix.decomposition.Cholesky.R064.make(store);
        return decomposition.decompose(store) && decomposition.isSPD() ? copyOf(decomposition.getL()) : null;
    }

    private static double[] diagonal(MatrixStore<Double> square) {
        return square.sliceDiagonal().toRawCopy1D();
    }

    private static Matrix copyOf(MatrixStore<Double> store) {
        return new Matrix(store.getRowDim(), store.getColDim(), R064Store.FACTORY.copy(store).data);
    }
}
