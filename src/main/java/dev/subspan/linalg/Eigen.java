package dev.subspan.linalg;

import java.util.stream.IntStream;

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

    /** Puts a back end's output in order. */
    static Eigen sorted(double[] values, Matrix vectors) {
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted((a, b) -> Double.compare(values[b], values[a]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] descending = new double[order.length];
        for (int i = 0; i < order.length; i++) {
            descending[i] = values[order[i]];
        }
        return new Eigen(descending, vectors.selectColumns(order));
    }
}
