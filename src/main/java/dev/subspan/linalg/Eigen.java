package dev.subspan.linalg;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The eigenvalues of a symmetric matrix, largest first, with an eigenvector in each column. */
public record Eigen(double[] values, Matrix vectors) {

    public static Eigen of(Matrix symmetric) {
        if (symmetric.rows() != symmetric.columns()) {
            throw new IllegalArgumentException("not square: " + symmetric.rows() + " x " + symmetric.columns());
        }
        symmetric.requireFinite();
        return symmetric.rows() == 0
                ? new Eigen(new double[0], symmetric)
                : Backend.kernels().eigen(symmetric);
    }

    /**
     * Of M'M or of M M', in single precision where that is faster: values may be off by a millionth of the largest.
     *
     * @param matrix not empty, and with sums of squares well within the range of a {@code float}
     */
    public static Eigen roughlyOfGram(Matrix matrix, boolean ofColumns) {
        if ((ofColumns ? matrix.columns() : matrix.rows()) > SmallEigen.LARGEST) {
            return Backend.kernels().roughGramEigen(matrix, ofColumns);
        }
        Matrix gram = ofColumns ? matrix.columnGram() : matrix.rowGram();
        Eigen small = SmallEigen.of(gram);
        return small == null ? of(gram) : small;
    }

    /** The {@code count} largest eigenpairs, or all if there are fewer, by a direct method. */
    public static Eigen leading(Matrix symmetric, int count) {
        if (count <= 0 || count >= symmetric.rows() || symmetric.rows() != symmetric.columns()) {
            return of(symmetric).first(count);
        }
        symmetric.requireFinite();
        return Backend.kernels().leadingEigen(symmetric, count);
    }

    /**
     * The {@code count} largest eigenpairs of a large operator, by iteration. Repeated eigenvalues are all found.
     *
     * @param operator multiplies a block of columns by a symmetric matrix whose eigenvalues lie from -1 to 1
     * @param tolerance how large |A v - value v| may stay
     */
    public static Eigen leading(UnaryOperator<Matrix> operator, int size, int count, double tolerance) {
        return FilteredIteration.solve(operator, size, Math.min(count, size), tolerance);
    }

    /** The {@code count} largest of these pairs, or all if there are fewer. */
    public Eigen first(int count) {
        return count >= values.length ? this : new Eigen(Arrays.copyOf(values, count), vectors.firstColumns(count));
    }

    /** Puts a back end's output in order. */
    static Eigen sorted(double[] values, Matrix vectors) {
        // An insertion sort from the back, since LAPACK's values already rise.
        int[] order = new int[values.length];
        for (int placed = 0; placed < order.length; placed++) {
            int next = order.length - 1 - placed;
            int at = placed;
            for (; at > 0 && values[order[at - 1]] <= values[next]; at--) {
                order[at] = order[at - 1];
            }
            order[at] = next;
        }
        double[] descending = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            descending[i] = values[order[i]];
        }
        return new Eigen(descending, vectors.selectColumns(order));
    }
}
