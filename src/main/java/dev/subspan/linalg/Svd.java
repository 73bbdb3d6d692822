package dev.subspan.linalg;

import java.util.Arrays;

/** The thin singular value decomposition A = U diag(values) V', largest value first. */
public record Svd(Matrix u, double[] values, Matrix v) {

    public static Svd of(Matrix matrix) {
        matrix.requireFinite();
        if (matrix.data().length == 0) {
            return new Svd(Matrix.zeros(matrix.rows(), 0), new double[0], Matrix.zeros(matrix.columns(), 0));
        }
        return Backend.kernels().svd(matrix);
    }

    /**
     * At most {@code count} leading triplets, through the smaller Gram matrix. That is several times as fast as {@link
     * #of}, but cannot see values below 1e-7 of the largest, which are left out.
     */
    public static Svd leading(Matrix matrix, int count) {
        boolean wide = matrix.rows() <= matrix.columns();
        Eigen eigen = Eigen.leading(wide ? matrix.rowGram() : matrix.columnGram(), count);
        double[] squares = eigen.values();
        double[] values = Arrays.stream(squares)
                .filter(square -> square > Math.max(1e-14 * squares[0], Double.MIN_NORMAL))
                .map(Math::sqrt)
                .toArray();
        double[] inverses = Arrays.stream(values).map(value -> 1 / value).toArray();
        Matrix known = eigen.vectors().firstColumns(values.length);
        Matrix scaled = known.scaleColumns(inverses);
        return wide
                ? new Svd(known, values, matrix.transposeTimes(scaled))
                : new Svd(matrix.times(scaled), values, known);
    }

    /** The columns in no more coordinates than their number, with their lengths and angles kept. */
    public static Matrix span(Matrix matrix) {
        return span(matrix, matrix.columns());
    }

    /** The columns in at most {@code count} coordinates: their own if they have no more, and else the leading ones. */
    public static Matrix span(Matrix matrix, int count) {
        if (matrix.rows() <= count) {
            return matrix;
        } else if (matrix.rows() <= matrix.columns()) {
            return Eigen.leading(matrix.rowGram(), count).vectors().transposeTimes(matrix);
        }
        Eigen eigen = Eigen.leading(matrix.columnGram(), count);
        double[] values = Arrays.stream(eigen.values())
                .map(square -> Math.sqrt(Math.max(square, 0)))
                .toArray();
        return eigen.vectors().scaleColumns(values).transpose();
    }

    /** The {@code count} largest of these triplets, or all if there are fewer. */
    public Svd first(int count) {
        return count >= values.length
                ? this
                : new Svd(u.firstColumns(count), Arrays.copyOf(values, count), v.firstColumns(count));
    }

    /** How many values exceed a share of the largest. */
    public int rank(double share) {
        return (int)
                Arrays.stream(values).filter(value -> value > share * values[0]).count();
    }

    /** diag(values) V': the columns' coordinates in the basis U. */
    public Matrix coordinates() {
        return v.scaleColumns(values).transpose();
    }

    /** U diag(values) V'. */
    public Matrix product() {
        return u.scaleColumns(values).timesTranspose(v);
    }
}
