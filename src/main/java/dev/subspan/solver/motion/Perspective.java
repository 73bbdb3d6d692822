package dev.subspan.solver.motion;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A real camera is not affine. A deep body's tracks miss its subspace by a smooth function of their shapes, which two
 * bodies would fit better than one. So a body is credited with whatever a quadratic in the shapes explains.
 */
final class Perspective {

    private static final int FEWEST_TRACKS = 20;
    private static final double MAX_LEVERAGE = 0.9;

    private Perspective() {}

    /** The nats that the quadratic saves on a body's own tracks, each predicted without itself. */
    static double saving(Body body, Matrix trajectories) {
        int n = trajectories.columns();
        if (n < FEWEST_TRACKS) {
            return 0;
        }
        Body.Match[] matches = new Body.Match[n];
        double[][] missed = new double[n][];
        for (int j = 0; j < n; j++) {
            matches[j] = body.match(trajectories.column(j));
            missed[j] = body.miss(trajectories.column(j), matches[j]);
        }
        Matrix misses = Steps.of(Matrix.ofColumns(missed));
        Matrix terms = Matrix.ofColumns(
                Arrays.stream(matches).map(match -> quadratic(match.shape())).toArray(double[][]::new));
        Matrix weighted = terms.scaleColumns(
                Arrays.stream(matches).mapToDouble(Body.Match::weight).toArray());
        Matrix gains = Cholesky.of(weighted.timesTranspose(terms), 1e-3).solve(weighted);
        double[] before = misses.squaredColumnNorms();
        double[] after = misses.minus(misses.timesTranspose(gains).times(terms)).squaredColumnNorms();
        for (int j = 0; j < n; j++) {
            double leverage = Math.min(MAX_LEVERAGE, Regression.dot(gains.data(), j * gains.rows(), terms.column(j)));
            after[j] = Math.min(after[j] / Math.pow(1 - leverage, 2), 4 * before[j]);
        }
        return Math.max(0, length(before, matches) - length(after, matches));
    }

    /** 1, the coordinates, and their products. */
    private static double[] quadratic(double[] shape) {
        double[] lifted = Arrays.copyOf(shape, shape.length + 1);
        lifted[shape.length] = 1;
        return IntStream.range(0, lifted.length)
                .boxed()
                .flatMapToDouble(a -> IntStream.rangeClosed(0, a).mapToDouble(b -> lifted[a] * lifted[b]))
                .toArray();
    }

    /** The part of the tracks' cost in a {@link Body} that depends on their squared misses. */
    private static double length(double[] misses, Body.Match[] matches) {
        int free = Body.INDEPENDENT - matches[0].shape().length;
        double sum = 0;
        double weights = 0;
        for (int j = 0; j < misses.length; j++) {
            sum += matches[j].weight() * misses[j];
            weights += matches[j].weight();
        }
        double variance = sum / weights / free + Body.FLOOR;
        double length = misses.length * free * Math.log(variance);
        for (int j = 0; j < misses.length; j++) {
            double distance = Regression.dot(matches[j].shape(), 0, matches[j].shape()) + misses[j] / variance;
            length += (Body.TAIL + Body.INDEPENDENT) * Math.log1p(distance / Body.TAIL);
        }
        return length / 2;
    }
}
