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

    /** From the Cholesky factors of a covariance's blocks, as {@link Moments#factors} gives them. */
    static Ellipsoid of(float[] factors, int width) {
        List<double[]> precisions = new ArrayList<>();
        double logDeterminant = 0;
        int at = 0;
        for (int from = 0; from < width; from += BLOCK) {
            int size = Math.min(BLOCK, width - from);
            Matrix lower = Matrix.zeros(size, size);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    lower.set(i, j, factors[at++]);
                }
            }
            Cholesky factor = new Cholesky(lower);
            precisions.add(factor.inverse().data());
            logDeterminant += factor.logDeterminant();
        }
        return new Ellipsoid(new HealthState.Ellipsoid(precisions, logDeterminant));
    }

    /** Each channel's variance, from the same factors. */
    static double[] variances(float[] factors, int width) {
        double[] variances = new double[width];
        int at = 0;
        for (int c = 0; c < width; c++) {
            for (int j = 0; j <= c % BLOCK; j++, at++) {
                variances[c] += (double) factors[at] * factors[at];
            }
        }
        return variances;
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
        return fit.pull()[channel] / precision(channel, fit.pull().length);
    }

    /** The inverse of a channel's variance once the others are known. */
    double precision(int channel, int width) {
        int size = Math.min(BLOCK, width - channel / BLOCK * BLOCK);
        return state.precisions().get(channel / BLOCK)[channel % BLOCK * (size + 1)];
    }

    /** How much of the squared distance would go if the channel were there. */
    double share(Fit fit, int channel) {
        return fit.pull()[channel] * surplus(fit, channel);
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
