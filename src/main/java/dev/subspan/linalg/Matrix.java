package dev.subspan.linalg;

import java.util.Arrays;
import java.util.Random;
import org.ojalgo.matrix.store.R064Store;

/**
 * A dense column-major matrix. ojAlgo's {@link R064Store} and BLAS both work on its array as it is. Data matrices hold
 * one sample a column, as in the papers. Either size may be zero.
 */
public record Matrix(int rows, int columns, double[] data) {

    /** A loop over so few rows costs more to enter than to run, so the loop over the columns goes inside it. */
    private static final int FEW_ROWS = 8;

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

    /** Independent standard normal entries. */
    public static Matrix gaussian(int rows, int columns, Random random) {
        Matrix matrix = zeros(rows, columns);
        Arrays.setAll(matrix.data, i -> random.nextGaussian());
        return matrix;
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

    /** Overwrites some columns with those of another matrix. */
    public void setColumns(int[] indices, Matrix source) {
        for (int j = 0; j < indices.length; j++) {
            System.arraycopy(source.data, j * rows, data, indices[j] * rows, rows);
        }
    }

    /** A copy of each column. */
    public double[][] toColumns() {
        double[][] copies = new double[columns][];
        Arrays.setAll(copies, this::column);
        return copies;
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

    /** A copy with row i multiplied by {@code factors[i]}. */
    public Matrix scaleRows(double[] factors) {
        Matrix scaled = zeros(rows, columns);
        for (int j = 0; j < columns; j++) {
            for (int i = 0, at = j * rows; i < rows; i++, at++) {
                scaled.data[at] = data[at] * factors[i];
            }
        }
        return scaled;
    }

    public Matrix scale(double factor) {
        Matrix scaled = zeros(rows, columns);
        for (int i = 0; i < data.length; i++) {
            scaled.data[i] = data[i] * factor;
        }
        return scaled;
    }

    /** A + factor B. */
    public Matrix plus(double factor, Matrix other) {
        return copy().add(factor, other);
    }

    /** A - B. */
    public Matrix minus(Matrix other) {
        return plus(-1, other);
    }

    /** Adds factor B to this matrix in place, and returns it. */
    public Matrix add(double factor, Matrix other) {
        if (rows != other.rows || columns != other.columns) {
            throw new IllegalArgumentException(
                    "sizes differ: " + rows + " x " + columns + " and " + other.rows + " x " + other.columns);
        }
        for (int i = 0; i < data.length; i++) {
            data[i] += factor * other.data[i];
        }
        return this;
    }

    public double maxAbs() {
        double largest = 0;
        for (double value : data) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** The Frobenius norm. */
    public double norm() {
        return Math.sqrt(sumOfSquares(0, data.length));
    }

    public double[] columnNorms() {
        double[] norms = squaredColumnNorms();
        Arrays.setAll(norms, j -> Math.sqrt(norms[j]));
        return norms;
    }

    public double[] squaredColumnNorms() {
        double[] squares = new double[columns];
        for (int j = 0; j < columns; j++) {
            squares[j] = sumOfSquares(j * rows, (j + 1) * rows);
        }
        return squares;
    }

    /** From each column to a point. */
    public double[] squaredDistances(double[] point) {
        double[] squares = new double[columns];
        for (int j = 0; j < columns; j++) {
            double sum = 0;
            for (int i = 0, at = j * rows; i < rows; i++, at++) {
                sum += (data[at] - point[i]) * (data[at] - point[i]);
            }
            squares[j] = sum;
        }
        return squares;
    }

    /** A copy whose columns have length 1, but for those that are zero. */
    public Matrix unitColumns() {
        double[] factors = columnNorms();
        Arrays.setAll(factors, j -> factors[j] > 1e-150 ? 1 / factors[j] : 0);
        return scaleColumns(factors);
    }

    /** The mean of the columns; zero if there are none. */
    public double[] meanColumn() {
        double[] mean = new double[rows];
        for (int j = 0; j < columns; j++) {
            for (int i = 0, at = j * rows; i < rows; i++, at++) {
                mean[i] += data[at];
            }
        }
        Arrays.setAll(mean, i -> mean[i] / Math.max(1, columns));
        return mean;
    }

    /** A copy with a vector taken from each column. */
    public Matrix minusColumn(double[] vector) {
        return copy().subtractColumn(vector);
    }

    /** Takes a vector from each column in place, and returns this matrix. */
    public Matrix subtractColumn(double[] vector) {
        if (rows <= FEW_ROWS) {
            for (int i = 0; i < rows; i++) {
                double value = vector[i];
                for (int at = i; at < data.length; at += rows) {
                    data[at] -= value;
                }
            }
            return this;
        }
        for (int j = 0; j < columns; j++) {
            for (int i = 0, at = j * rows; i < rows; i++, at++) {
                data[at] -= vector[i];
            }
        }
        return this;
    }

    /** A copy with a vector added to each column. */
    public Matrix plusColumn(double[] vector) {
        return minusColumn(Arrays.stream(vector).map(value -> -value).toArray());
    }

    /** A copy whose columns sum to zero. */
    public Matrix centred() {
        return minusColumn(meanColumn());
    }

    /** A copy with one more row, all of one value. This turns affine subspaces into linear ones. */
    public Matrix withConstantRow(double value) {
        Matrix row = zeros(1, columns);
        Arrays.fill(row.data, value);
        return above(row);
    }

    /** These rows, and then another matrix's. */
    public Matrix above(Matrix lower) {
        Matrix both = zeros(rows + lower.rows, columns);
        for (int j = 0; j < columns; j++) {
            System.arraycopy(data, j * rows, both.data, j * both.rows, rows);
            System.arraycopy(lower.data, j * lower.rows, both.data, j * both.rows + rows, lower.rows);
        }
        return both;
    }

    public Matrix firstRows(int count) {
        Matrix top = zeros(count, columns);
        for (int j = 0; j < columns; j++) {
            System.arraycopy(data, j * rows, top.data, j * count, count);
        }
        return top;
    }

    /** A A', at half the cost of a general product. */
    public Matrix rowGram() {
        return gram(false);
    }

    /** A'A, at half the cost of a general product. */
    public Matrix columnGram() {
        return gram(true);
    }

    /** Orthonormal columns that span these, of which there must be no more than rows. */
    public Matrix orthonormal() {
        requireFinite();
        return data.length == 0 ? this : Backend.kernels().orthonormal(this);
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

    private double sumOfSquares(int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += data[i] * data[i];
        }
        return sum;
    }

    private Matrix gram(boolean ofColumns) {
        int size = ofColumns ? columns : rows;
        Matrix gram = zeros(size, size);
        if (data.length > 0) {
            Backend.kernels().gram(this, ofColumns, gram);
        }
        return gram;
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
