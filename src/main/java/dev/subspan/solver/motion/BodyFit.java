package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;

/** Fits a {@link Body} by weighted PCA, in rounds that renew each track's weight and the values in its gaps. */
final class BodyFit {

    private static final int ROUNDS = 3;
    private static final int ROUNDS_WITH_GAPS = 6;

    /** How many times the usual squared travel makes a track suspect at first. */
    private static final double LEAP = 9;

    private static final double RIDGE = 1e-3;

    private final double[][] tracks;
    private final int rank;
    private final int[] seen;
    private final Span[] spans;
    private final double[] weights;
    private final boolean gaps;
    private Matrix steps;

    private BodyFit(Matrix trajectories, int maxRank) {
        int n = trajectories.columns();
        int rows = trajectories.rows();
        rank = Math.min(maxRank, Math.min((n - 1) / 2, rows - 1));
        tracks = trajectories.toColumns();
        seen = Arrays.stream(tracks).mapToInt(Steps::observed).toArray();
        spans = Arrays.stream(tracks).map(Span::of).toArray(Span[]::new);
        gaps = Arrays.stream(seen).anyMatch(count -> count < rows);
        steps = Steps.of(
                gaps
                        ? Matrix.ofColumns(
                                Arrays.stream(tracks).map(Steps::bridge).toArray(double[][]::new))
                        : trajectories);
        weights = firstWeights(steps, seen);
    }

    static Body of(Matrix trajectories, int maxRank) {
        return new BodyFit(trajectories, maxRank).run();
    }

    private Body run() {
        // Before there is a body, a track's place stands for its shape.
        double[][] shapes = new double[tracks.length][];
        Arrays.setAll(shapes, j -> new double[] {steps.get(0, j), steps.get(1, j)});
        Body body = principal(shapes);
        double[][] filled = tracks.clone();
        for (int round = 1; round < (gaps ? ROUNDS_WITH_GAPS : ROUNDS); round++) {
            for (int j = 0; j < tracks.length; j++) {
                Body.Match match = body.match(tracks[j]);
                weights[j] = match.weight();
                shapes[j] = match.shape();
                filled[j] = seen[j] < steps.rows() ? body.complete(tracks[j], match) : tracks[j];
            }
            steps = gaps ? Steps.of(Matrix.ofColumns(filled)) : steps;
            body = principal(shapes);
        }
        return body;
    }

    /** A track that leaps about would claim a dimension for itself, and then seem to fit. */
    private static double[] firstWeights(Matrix steps, int[] seen) {
        double[] travel = new double[steps.columns()];
        for (int j = 0; j < travel.length; j++) {
            for (int i = 2; i < steps.rows(); i++) {
                travel[j] += steps.get(i, j) * steps.get(i, j);
            }
        }
        double usual = LEAP * (Quantiles.median(travel) + Body.FLOOR * steps.rows());
        double[] weights = new double[travel.length];
        Arrays.setAll(weights, j -> Math.pow(Math.min(1, usual / travel[j]), 2) * (1 + seen[j]) / steps.rows());
        return weights;
    }

    /**
     * Guesses the steps before a track began and after it ended from those of the tracks that were alive. The body's own
     * guesses would mostly echo the last round's.
     */
    private void extend(double[][] shapes) {
        double[][] terms = new double[shapes.length][];
        for (int j = 0; j < terms.length; j++) {
            terms[j] = Arrays.copyOf(shapes[j], shapes[j].length + 1);
            terms[j][shapes[j].length] = 1;
        }
        for (int row = 2; row < steps.rows(); row++) {
            Regression fit = new Regression(terms[0].length);
            for (int j = 0; j < terms.length; j++) {
                if (isAlive(j, row)) {
                    fit.add(terms[j], steps.get(row, j), weights[j]);
                }
            }
            double[] coefficients = fit.solve(RIDGE).coefficients();
            for (int j = 0; j < terms.length; j++) {
                if (!isAlive(j, row)) {
                    steps.set(row, j, Vectors.dot(terms[j], coefficients));
                }
            }
        }
    }

    private boolean isAlive(int track, int row) {
        return row / 2 > spans[track].first() && row / 2 <= spans[track].last();
    }

    private Body principal(double[][] shapes) {
        if (gaps) {
            extend(shapes);
        }
        int n = weights.length;
        double total = Arrays.stream(weights).sum();
        double[] shares = new double[n];
        double[] roots = new double[n];
        double freedom = 0;
        for (int j = 0; j < n; j++) {
            shares[j] = weights[j] / total;
            roots[j] = Math.sqrt(shares[j]);
            freedom += shares[j] * Math.max(1, seen[j] - rank);
        }
        double[] centre = steps.times(new Matrix(n, 1, shares)).data();
        Matrix spread = steps.minusColumn(centre).scaleColumns(roots);
        Svd svd = Svd.leading(spread, rank);
        Matrix loadings = svd.u().scaleColumns(svd.values());
        double missed = Math.max(0, Math.pow(spread.norm(), 2) - Math.pow(loadings.norm(), 2));
        return new Body(centre, loadings, missed / freedom * n / Math.max(1, n - rank - 1));
    }
}
