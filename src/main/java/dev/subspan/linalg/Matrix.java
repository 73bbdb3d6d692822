package dev.subspan.linalg;

import java.util.Arrays;
import org.ojalgo.matrix.store.R064Store;

/**
 * A dense column-major matrix. ojAlgo's {@link R064Store} and BLAS both work on its array as it is. Data matrices hold
 * one sample a column, as in the papers. Either size may be zero.
 */
public record Matrix(int rows, int columns, double[] data) {

    public Matrix {
        if (rows < 0 || columns < 0 || (long) rows * columns != data.length) {
            throw new IllegalArgumentException(data.length + " values do not fill " + rows + " x " + columns);
        }
    }

    public static Matrix zeros(int rows, int columns) {
        return new Matrix(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    /** A matrix with a copy of each array as a column. */
    public static Matrix ofColumns(double[]... columns) {
        int rows = columns.length == 0 ? 0 : columns[0].length;
        Matrix matrix = zeros(rows, columns.length);
        for (int j = 0; j < columns.length; j++) {
            System.arraycopy(columns[j], 0, matrix.data, j * rows, rows);
        }
        return matrix;
    }

    public double get(int row, int column) {
        return data[row + column * rows];
    }

    public void set(int row, int column, double value) {
        data[row + column * rows] = value;
    }

    public Matrix copy() {
        return new Matrix(rows, columns, data.clone());
    }

    public double[] column(int column) {
        return Arrays.copyOfRange(data, column * rows, (column + 1) * rows);
    }

    public Matrix firstColumns(int count) {
        return new Matrix(rows, count, Arrays.copyOf(data, rows * count));
    }

    public Matrix selectColumns(int[] indices) {
        Matrix selected = zeros(rows, indices.length);
        for (int j = 0; j < indices.length; j++) {
            System.arraycopy(data, indices[j] * rows, selected.data, j * rows, rows);
        }
        return selected;
    }

    public Matrix transpose() {
        Matrix transposed = zeros(columns, rows);
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                transposed.data[j + i * columns] = data[i + j * rows];
            }
        }
        return transposed;
    }

    /** A copy with column j multiplied by {@code factors[j]}. */
    public Matrix scaleColumns(double[] factors) {
        Matrix scaled = zeros(rows, columns);
        for (int j = 0; j < columns; j++) {
            for (int i = j * rows; i < (j + 1) * rows; i++) {
                scaled.data[i] = data[i] * factors[j];
            }
        }
        return scaled;
    }

    /** A B. */
    public Matrix times(Matrix right) {
        return product(this, false, right, false);
    }

    /** A'B. */
    public Matrix transposeTimes(Matrix right) {
        return product(this, true, right, false);
    }

    /** A B'. */
    public Matrix timesTranspose(Matrix right) {
        return product(this, false, right, true);
    }

    /** The same values as an ojAlgo store, without a copy. */
    R064Store store() {
        return R064Store.wrap(data, rows);
    }

    /** Decompositions can loop forever on a NaN, so each checks first. */
    void requireFinite() {
        for (double value : data) {
            if (!Double.isFinite(value)) {
                throw new ArithmeticException("cannot decompose a matrix that holds " + value);
            }
        }
    }

    private static Matrix product(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        int inner = transposeLeft ? left.rows : left.columns;
        int rightInner = transposeRight ? right.columns : right.rows;
        if (inner != rightInner) {
            throw new IllegalArgumentException("inner sizes differ: " + inner + " and " + rightInner);
        }
        Matrix product = zeros(transposeLeft ? left.columns : left.rows, transposeRight ? right.rows : right.columns);
        if (inner > 0 && product.data.length > 0) {
            Backend.kernels().multiply(left, transposeLeft, right, transposeRight, product);
        }
        return product;
    }
}
