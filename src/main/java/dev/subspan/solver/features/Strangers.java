package dev.subspan.solver.features;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds groups of samples that are of another kind than most. Outliers that resemble each other represent each other
 * well, so no sample's own error shows them; but the other groups cannot represent theirs.
 */
public final class Strangers {

    private static final int ROUNDS = 4;
    private static final double CORE_SHARE = 0.55;
    private static final double RIDGE = 1e-3;
    /** A strange group's residual is this many times a typical one's. */
    private static final double LIMIT = 1.7;

    private Strangers() {}

    /**
     * How strange each sample's group is, where above 1 is a stranger.
     *
     * @param x the leading coordinates of unit samples
     * @param groups a partition, numbered from 0, into more pieces than there are clusters
     */
    public static double[] score(Matrix x, int[] groups) {
        Matrix[] pieces =
                Arrays.stream(Partitions.members(groups)).map(x::selectColumns).toArray(Matrix[]::new);
        Matrix[] scatters = Arrays.stream(pieces).map(Matrix::rowGram).toArray(Matrix[]::new);
        double[] residuals = new double[pieces.length];
        double[] ofSamples = new double[groups.length];
        for (int round = 0; round < ROUNDS; round++) {
            double cut = Quantiles.at(ofSamples, CORE_SHARE);
            Matrix core = Matrix.zeros(x.rows(), x.rows());
            IntStream.range(0, pieces.length)
                    .filter(piece -> residuals[piece] <= cut)
                    .forEach(piece -> core.add(1, scatters[piece]));
            double ridge = RIDGE
                    * Arrays.stream(ofSamples)
                            .filter(residual -> residual <= cut)
                            .count();
            for (int piece = 0; piece < pieces.length; piece++) {
                Matrix others = residuals[piece] <= cut ? core.minus(scatters[piece]) : core;
                residuals[piece] = residual(pieces[piece], others, ridge);
            }
            Arrays.setAll(ofSamples, j -> residuals[groups[j]]);
        }
        double limit = Math.max(LIMIT * Quantiles.median(ofSamples), 1e-6);
        return Arrays.stream(ofSamples).map(residual -> residual / limit).toArray();
    }

    /** The median length of what a ridge regression on the others leaves, with the part outside the coordinates. */
    private static double residual(Matrix piece, Matrix scatter, double ridge) {
        double[] within = Cholesky.of(scatter, ridge).solve(piece).scale(ridge).squaredColumnNorms();
        double[] kept = piece.squaredColumnNorms();
        Arrays.setAll(within, j -> Math.sqrt(within[j] + Math.max(0, 1 - kept[j])));
        return Quantiles.median(within);
    }
}
