package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Vectors;
import java.util.List;

/**
 * The points of some stretches of hops that may be one regime.
 *
 * @param scatter the sum of the products of the points' offsets from their mean
 * @param standing the id that most of the hops have now
 * @param proposed the subspace in which the papers' solver found most of the points, or {@link #NONE}
 * @param taught the id that a user gave some of them, or {@link #NONE}
 */
record Stretches(int count, double[] mean, double[][] scatter, int standing, int proposed, int taught) {
    static final int NONE = Integer.MIN_VALUE;

    static Stretches of(double[][] points, List<Hop> hops, int proposed, int taught) {
        double[] mean = Rows.mean(points);
        double[][] scatter = new double[mean.length][mean.length];
        for (double[] point : points) {
            addProducts(scatter, 1, point, mean);
        }
        return new Stretches(points.length, mean, scatter, Hop.usualRegime(hops), proposed, taught);
    }

    Stretches plus(Stretches other) {
        Stretches larger = count >= other.count ? this : other;
        int total = count + other.count;
        double[] centre = new double[mean.length];
        double[][] sum = new double[mean.length][mean.length];
        for (int d = 0; d < mean.length; d++) {
            centre[d] = mean[d] + (other.mean[d] - mean[d]) * other.count / total;
            for (int e = 0; e < mean.length; e++) {
                sum[d][e] = scatter[d][e] + other.scatter[d][e];
            }
        }
        addProducts(sum, (double) count * other.count / total, other.mean, mean);
        return new Stretches(total, centre, sum, larger.standing, larger.proposed, Math.max(taught, other.taught));
    }

    double scatterAlong(double[] direction) {
        double sum = 0;
        for (int d = 0; d < mean.length; d++) {
            sum += direction[d] * Vectors.dot(scatter[d], direction);
        }
        return sum;
    }

    private static void addProducts(double[][] sums, double weight, double[] point, double[] origin) {
        for (int d = 0; d < point.length; d++) {
            for (int e = 0; e < point.length; e++) {
                sums[d][e] += weight * (point[d] - origin[d]) * (point[e] - origin[e]);
            }
        }
    }
}
