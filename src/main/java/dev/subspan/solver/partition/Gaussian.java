package dev.subspan.solver.partition;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A cluster as a normal distribution whose covariance is its shape's plus {@code floor} times the identity. */
public final class Gaussian {

    private final Shape shape;
    private final double floor;
    private final double logDeterminant;
    /** The precision is (I - H H') / floor. */
    private final Matrix half;

    public Gaussian(Shape shape, double floor) {
        this.shape = shape;
        this.floor = floor;
        logDeterminant = shape.trace(variance -> Math.log(variance + floor));
        half = shape.axes()
                .scaleColumns(Arrays.stream(shape.variances())
                        .map(v -> Math.sqrt(v / (v + floor)))
                        .toArray());
    }

    public Shape shape() {
        return shape;
    }

    public double floor() {
        return floor;
    }

    public double logDeterminant() {
        return logDeterminant;
    }

    /** The squared Mahalanobis distance of each column, which must have no gaps. */
    public double[] distances(Matrix x) {
        return shape.distances(x, variance -> 1 / (variance + floor));
    }

    /** What a member's squared distance would be, had the cluster been fitted without it. */
    public double heldOut(double distance) {
        double n = shape.size();
        return n < 2 ? distance : distance * n / (n - 1) / Math.max(1e-9, 1 - distance / (n - 1));
    }

    /**
     * Fills a sample's gaps, in place, with their likeliest values. Its distance is then that of its other channels.
     *
     * @return the log-determinant of those channels' covariance
     */
    public double complete(double[] sample) {
        int[] gaps = IntStream.range(0, sample.length)
                .filter(i -> Double.isNaN(sample[i]))
                .toArray();
        if (gaps.length == 0) {
            return logDeterminant;
        }
        double[] mean = shape.mean();
        int rank = half.columns();
        double[] factor = half.data();
        double[] offset = new double[sample.length];
        Arrays.setAll(offset, i -> Double.isNaN(sample[i]) ? 0 : sample[i] - mean[i]);
        Matrix along = Matrix.zeros(rank, 1);
        Matrix unseen = Matrix.zeros(gaps.length, rank);
        for (int r = 0; r < rank; r++) {
            double sum = 0;
            for (int i = 0, at = r * offset.length; i < offset.length; i++, at++) {
                sum += factor[at] * offset[i];
            }
            along.set(r, 0, sum);
            for (int g = 0; g < gaps.length; g++) {
                unseen.set(g, r, half.get(gaps[g], r));
            }
        }
        // (I - G G')⁻¹ G = G (I - G'G)⁻¹, so the smaller of the two systems will do.
        boolean fewGaps = gaps.length <= rank;
        Cholesky system = Cholesky.of((fewGaps ? unseen.rowGram() : unseen.columnGram()).scale(-1), 1 + 1e-8);
        Matrix filled = fewGaps ? system.solve(unseen.times(along)) : unseen.times(system.solve(along));
        for (int g = 0; g < gaps.length; g++) {
            sample[gaps[g]] = mean[gaps[g]] + filled.get(g, 0);
        }
        return logDeterminant + system.logDeterminant() - gaps.length * Math.log(floor);
    }
}
