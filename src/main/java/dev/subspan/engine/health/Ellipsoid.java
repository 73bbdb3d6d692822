package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.HealthState;
import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A Gaussian about zero. Faults often show in its thinnest directions, which a subspace leaves out, so it keeps them all. Wide
 * streams are cut into blocks of neighbouring channels, so that the cost grows only as the width does.
 */
final class Ellipsoid {
    static final int BLOCK = 64;

    /** Rounds of expectation and maximisation for rows with gaps. */
    private static final int ROUNDS = 6;

    private final HealthState.Ellipsoid state;

    /**
     * @param distance squared; a missing value adds the 1 that it would on average
     * @param filled the point with its likeliest values in the gaps
     * @param pull the inverse covariance times that
     * @param logDeterminant of the covariance of the channels that are there
     */
    record Fit(double distance, double[] filled, double[] pull, double logDeterminant) {}

    Ellipsoid(HealthState.Ellipsoid state) {
        this.state = state;
    }

    /** From the blocks of a covariance, with more variance for each channel. */
    static Ellipsoid of(List<Matrix> covariance, double[] extra) {
        List<double[]> precisions = new ArrayList<>();
        double logDeterminant = 0;
        for (Matrix block : covariance) {
            Matrix widened = block.copy();
            for (int i = 0; i < block.rows(); i++) {
                widened.set(i, i, block.get(i, i) + extra[precisions.size() * BLOCK + i]);
            }
            Cholesky factor = Cholesky.of(widened);
            precisions.add(factor.inverse().data());
            logDeterminant += factor.logDeterminant();
        }
        return new Ellipsoid(new HealthState.Ellipsoid(precisions, logDeterminant));
    }

    /** The blocks of the second moments of some points, which may have gaps. The ridge keeps them invertible on the way. */
    static List<Matrix> covariance(List<double[]> points, double ridge) {
        List<Matrix> blocks = new ArrayList<>();
        int width = points.get(0).length;
        for (int from = 0; from < width; from += BLOCK) {
            double[][] parts = new double[points.size()][];
            for (int i = 0; i < parts.length; i++) {
                parts[i] = Arrays.copyOfRange(points.get(i), from, Math.min(width, from + BLOCK));
            }
            blocks.add(moments(parts, ridge));
        }
        return blocks;
    }

    /** The variance of one channel, from the blocks of a covariance. */
    static double variance(List<Matrix> covariance, int channel) {
        return covariance.get(channel / BLOCK).get(channel % BLOCK, channel % BLOCK);
    }

    HealthState.Ellipsoid state() {
        return state;
    }

    Fit fit(double[] point) {
        double[] filled = new double[point.length];
        double[] pull = new double[point.length];
        double logDeterminant = state.logDeterminant();
        int gaps = 0;
        for (int from = 0; from < point.length; from += BLOCK) {
            double[] part = Arrays.copyOfRange(point, from, Math.min(point.length, from + BLOCK));
            double[] precision = state.precisions().get(from / BLOCK);
            int[] missing = Rows.missing(part);
            if (missing.length > 0) {
                logDeterminant += fill(part, missing, precision).logDeterminant();
                gaps += missing.length;
            }
            for (int i = 0; i < part.length; i++) {
                filled[from + i] = part[i];
                pull[from + i] = Vectors.dot(precision, i * part.length, part, 0, part.length);
            }
        }
        return new Fit(Math.max(0, Vectors.dot(filled, pull)) + gaps, filled, pull, logDeterminant);
    }

    /** How far a channel is from where the others would put it. */
    double surplus(Fit fit, int channel) {
        int size = Math.min(BLOCK, fit.pull().length - channel / BLOCK * BLOCK);
        return fit.pull()[channel] / state.precisions().get(channel / BLOCK)[channel % BLOCK * (size + 1)];
    }

    /** How much of the squared distance would go if the channel were there. */
    double share(Fit fit, int channel) {
        return fit.pull()[channel] * surplus(fit, channel);
    }

    private static Matrix moments(double[][] points, double ridge) {
        int size = points[0].length;
        if (Arrays.stream(points).allMatch(point -> Rows.missing(point).length == 0)) {
            return Matrix.ofColumns(points).rowGram().scale(1.0 / points.length);
        }
        Matrix moments = Matrix.identity(size);
        for (int round = 0; round < ROUNDS; round++) {
            double[] precision = Cholesky.of(moments, ridge).inverse().data();
            double[][] filled = Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
            Matrix doubt = Matrix.zeros(size, size);
            for (double[] point : filled) {
                int[] missing = Rows.missing(point);
                Matrix own = missing.length == 0
                        ? doubt
                        : fill(point, missing, precision).inverse();
                for (int i = 0; i < missing.length; i++) {
                    for (int j = 0; j < missing.length; j++) {
                        doubt.set(missing[i], missing[j], doubt.get(missing[i], missing[j]) + own.get(i, j));
                    }
                }
            }
            moments = Matrix.ofColumns(filled).rowGram().plus(1, doubt).scale(1.0 / points.length);
        }
        return moments;
    }

    /** Puts the likeliest values in a point's gaps, and returns the factor of their inverse covariance. */
    private static Cholesky fill(double[] point, int[] missing, double[] precision) {
        int size = point.length;
        Arrays.stream(missing).forEach(c -> point[c] = 0);
        Matrix among = Matrix.zeros(missing.length, missing.length);
        double[] pull = new double[missing.length];
        for (int i = 0; i < missing.length; i++) {
            pull[i] = -Vectors.dot(precision, missing[i] * size, point, 0, size);
            for (int j = 0; j < missing.length; j++) {
                among.set(i, j, precision[missing[i] * size + missing[j]]);
            }
        }
        Cholesky factor = Cholesky.of(among);
        double[] values = factor.solve(Matrix.ofColumns(pull)).data();
        for (int i = 0; i < missing.length; i++) {
            point[missing[i]] = values[i];
        }
        return factor;
    }
}
