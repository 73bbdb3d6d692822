package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A cluster's mean and covariance, as the axes along which it varies.
 *
 * @param axes orthonormal columns; along every other direction the variance is zero
 * @param variances along each axis, largest first
 */
public record Shape(int size, double[] mean, Matrix axes, double[] variances) {

    /** Fits samples in columns. A shape that is not affine has its mean at the origin. */
    public static Shape of(Matrix members, boolean affine) {
        double[] mean = affine ? members.meanColumn() : new double[members.rows()];
        return of(members.minusColumn(mean), mean);
    }

    /** Fits samples from which the mean is already taken. */
    public static Shape of(Matrix offsets, double[] mean) {
        Svd svd = Svd.leading(offsets, Integer.MAX_VALUE);
        svd = svd.first(svd.rank(1e-6));
        int size = offsets.columns();
        double[] variances =
                Arrays.stream(svd.values()).map(value -> value * value / size).toArray();
        return new Shape(size, mean, svd.u(), variances);
    }

    /** tr f(C), for the covariance C. */
    public double trace(DoubleUnaryOperator f) {
        return Arrays.stream(variances).map(f).sum() + (mean.length - variances.length) * f.applyAsDouble(0);
    }

    /** (x - mean)' f(C) (x - mean) for each column x. */
    public double[] distances(Matrix x, DoubleUnaryOperator f) {
        Matrix offsets = x.minusColumn(mean);
        int rank = variances.length;
        double elsewhere = rank == mean.length ? 0 : f.applyAsDouble(0);
        double[] weights = Arrays.stream(variances)
                .map(v -> f.applyAsDouble(v) - elsewhere)
                .toArray();
        double[] along = axes.transposeTimes(offsets).data();
        double[] distances = elsewhere == 0 ? new double[x.columns()] : offsets.squaredColumnNorms();
        for (int j = 0; j < distances.length; j++) {
            double sum = elsewhere * distances[j];
            for (int i = 0, at = j * rank; i < rank; i++, at++) {
                sum += weights[i] * along[at] * along[at];
            }
            distances[j] = Math.max(sum, 0);
        }
        return distances;
    }
}
