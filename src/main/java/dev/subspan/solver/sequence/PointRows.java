package dev.subspan.solver.sequence;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/** Many points of a few dimensions, with an array for each dimension, so that the compiler vectorises the loops over points. */
final class PointRows {
    private final double[][] rows;
    private final double[] work;

    /** The points are the columns. */
    PointRows(Matrix points) {
        rows = new double[points.rows()][points.columns()];
        work = new double[points.columns()];
        double[] data = points.data();
        for (int d = 0; d < rows.length; d++) {
            double[] row = rows[d];
            for (int i = 0, at = d; i < row.length; i++, at += rows.length) {
                row[i] = data[at];
            }
        }
    }

    /** Writes each point's squared distance from a centre. */
    void squaredDistances(double[] centre, double[] squares) {
        Arrays.fill(squares, 0);
        for (int d = 0; d < rows.length; d++) {
            addSquares(rows[d], centre[d], squares);
        }
    }

    /** The same, after a lower triangular map. */
    void squaredDistances(double[] centre, Matrix lower, double[] squares) {
        Arrays.fill(squares, 0);
        for (int r = 0; r < rows.length; r++) {
            double mappedCentre = 0;
            for (int d = 0; d <= r; d++) {
                mappedCentre += lower.get(r, d) * centre[d];
            }
            scale(lower.get(r, r), rows[r], work);
            for (int d = 0; d < r; d += 2) {
                add(lower.get(r, d), rows[d], d + 1 < r ? lower.get(r, d + 1) : 0, rows[d + 1], work);
            }
            addSquares(work, mappedCentre, squares);
        }
    }

    private static void scale(double factor, double[] row, double[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = factor * row[i];
        }
    }

    private static void add(double a, double[] first, double b, double[] second, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += a * first[i] + b * second[i];
        }
    }

    private static void addSquares(double[] row, double centre, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            double offset = row[i] - centre;
            sums[i] += offset * offset;
        }
    }
}
