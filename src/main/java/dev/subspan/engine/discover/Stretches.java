package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Vectors;
import java.util.List;

/**
 * The points of some stretches of hops that may be one regime.
 *
 * @param scatter the sum of the products of the points' offsets from their mean: a lower triangle, row by row
 * @param standing the id that most of the hops have now
 *
 * @param taught the id that a user gave some of them, or {@link #NONE}
 */
record Stretches(int count, double[] mean, double[] scatter, double trace, int standing, int taught) {
    static final int NONE = Integer.MIN_VALUE;

    static Stretches of(double[][] points, List<Hop> hops, int taught) {
        double[] mean = Rows.mean(points);
        double[] scatter = new double[mean.length * (mean.length + 1) / 2];
        addProducts(scatter, points, mean);
        return new Stretches(points.length, mean, scatter, trace(scatter), Hop.usualRegime(hops), taught);
    }

    Stretches plus(Stretches other) {
        Stretches larger = count >= other.count ? this : other;
        int total = count + other.count;
        double[] centre = new double[mean.length];
        double[] sum = scatter.clone();
        Rows.add(sum, 1, other.scatter);
        for (int d = 0; d < mean.length; d++) {
            centre[d] = mean[d] + (other.mean[d] - mean[d]) * other.count / total;
        }
        addProducts(sum, (double) count * other.count / total, other.mean, mean);
        return new Stretches(total, centre, sum, trace(sum), larger.standing, Math.max(taught, other.taught));
    }

    double scatterAlong(double[] direction) {
        double sum = 0;
        for (int d = 0, row = 0; d < mean.length; row += ++d) {
            sum += direction[d] * (2 * Vectors.dot(scatter, row, direction, 0, d) + scatter[row + d] * direction[d]);
        }
        return sum;
    }

    /** Sums over the points innermost, since a row of the triangle is too short for a loop. */
    private static void addProducts(double[] sums, double[][] points, double[] origin) {
        int count = points.length;
        double[] offsets = new double[origin.length * count];
        for (int p = 0; p < count; p++) {
            for (int d = 0; d < origin.length; d++) {
                offsets[d * count + p] = points[p][d] - origin[d];
            }
        }
        for (int d = 0, at = 0; d < origin.length; d++) {
            for (int e = 0; e <= d; e++) {
                sums[at++] += Vectors.dot(offsets, d * count, offsets, e * count, count);
            }
        }
    }

    private static double trace(double[] triangle) {
        double sum = 0;
        for (int d = 0, row = 0; row < triangle.length; row += ++d) {
            sum += triangle[row + d];
        }
        return sum;
    }

    private static void addProducts(double[] sums, double weight, double[] point, double[] origin) {
        for (int d = 0, at = 0; d < point.length; d++) {
            double offset = weight * (point[d] - origin[d]);
            for (int e = 0; e <= d; e++) {
                sums[at++] += offset * (point[e] - origin[e]);
            }
        }
    }
}
