package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import java.util.Arrays;

/**
 * The motion of tracks that move together. Seen by an affine camera, a rigid body's trajectories are mean + basis ·
 * shape, where a track's shape is its three coordinates on the body. This is probabilistic PCA of the {@link Steps},
 * with Student's t for noise so that a bad track has little pull. It takes trajectories that a {@link Picture} has
 * normalised.
 */
public final class Body {

    private static final int RIGID_RANK = 3;
    private static final double TAIL = 4;

    /** Perspective and drift make one track's misses alike, so they count as no more than this many numbers. */
    private static final int INDEPENDENT = 12;

    /** A variance below which no miss matters: about a third of a pixel in a picture 640 wide. */
    private static final double FLOOR = 5e-6;

    /** How many times the usual miss makes a track an outlier. */
    private static final double TOLERANCE = 5;

    /** How many times the usual squared travel makes a track suspect at first. */
    private static final double LEAP = 9;

    private static final int ROUNDS = 3;
    private static final int ROUNDS_WITH_GAPS = 8;

    /**
     * How a track fits a body.
     *
     * @param cost minus the logarithm of its likelihood, up to a term that is the same for all bodies
     * @param score its miss, where above 1 is an outlier
     * @param weight its pull on a fit
     * @param shape its coordinates on the body, each of variance 1
     */
    public record Match(double cost, double score, double weight, double[] shape) {}

    private final double[] mean;
    private final Matrix basis;
    /** The variance of one step's miss along one axis. */
    private final double noise;
    /** The mean and the basis as steps, and the latter's squared lengths: all that a complete track needs. */
    private final double[] stepMean;

    private final Matrix stepBasis;
    private final double[] variances;

    private Body(double[] stepMean, Matrix stepBasis, double noise) {
        this.stepMean = stepMean;
        this.stepBasis = stepBasis;
        this.noise = noise;
        mean = Steps.walk(Matrix.ofColumns(stepMean)).data();
        basis = Steps.walk(stepBasis);
        variances = stepBasis.squaredColumnNorms();
    }

    /** Fits a rigid body to at least one trajectory. */
    public static Body fit(Matrix trajectories) {
        return fit(trajectories, RIGID_RANK);
    }

    /** Fits a subspace of up to some rank, filling the gaps anew in each round. */
    static Body fit(Matrix trajectories, int maxRank) {
        int n = trajectories.columns();
        int rows = trajectories.rows();
        int rank = Math.min(maxRank, Math.min((n - 1) / 2, rows - 1));
        double[][] tracks = new double[n][];
        Arrays.setAll(tracks, trajectories::column);
        int[] seen = Arrays.stream(tracks).mapToInt(Steps::observed).toArray();
        boolean gaps = Arrays.stream(seen).anyMatch(count -> count < rows);
        double[][] filled = tracks.clone();
        Arrays.setAll(filled, j -> seen[j] < rows ? Steps.bridge(tracks[j]) : tracks[j]);
        Matrix steps = Steps.of(Matrix.ofColumns(filled));
        double[] weights = firstWeights(steps, seen);
        Body body = principal(steps, weights, seen, rank);
        for (int round = 1; round < (gaps ? ROUNDS_WITH_GAPS : ROUNDS); round++) {
            for (int j = 0; j < n; j++) {
                Match match = body.match(tracks[j]);
                weights[j] = match.weight();
                filled[j] = seen[j] < rows ? body.complete(tracks[j], match) : tracks[j];
            }
            steps = gaps ? Steps.of(Matrix.ofColumns(filled)) : steps;
            body = principal(steps, weights, seen, rank);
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
        double usual = LEAP * (Picture.median(travel) + FLOOR * steps.rows());
        double[] weights = new double[travel.length];
        Arrays.setAll(weights, j -> Math.pow(Math.min(1, usual / travel[j]), 2) * (1 + seen[j]) / steps.rows());
        return weights;
    }

    private static Body principal(Matrix steps, double[] weights, int[] seen, int rank) {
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

    public int dimension() {
        return basis.columns();
    }

    /** How far a step may miss along one axis, as a root mean square, before its track is an outlier. */
    public double tolerance() {
        return TOLERANCE * Math.sqrt(noise + FLOOR / INDEPENDENT);
    }

    /** Judges a trajectory by what was seen of it. */
    public Match match(double[] trajectory) {
        int seen = Steps.observed(trajectory);
        int counted = Math.min(seen, Math.max(INDEPENDENT, 2 * dimension()));
        int free = Math.max(1, seen - dimension());
        double variance = noise * free / Math.max(1, counted - dimension()) + FLOOR;
        Regression fit = new Regression(dimension());
        if (seen == trajectory.length) {
            double[] miss = Steps.of(new Matrix(seen, 1, trajectory)).data();
            for (int i = 0; i < seen; i++) {
                miss[i] -= stepMean[i];
            }
            fit.addOrthogonal(stepBasis, variances, miss);
        } else {
            addObserved(trajectory, 0, fit);
            addObserved(trajectory, 1, fit);
        }
        Regression.Solution solution = fit.solve(variance);
        double distance = solution.penalised() / variance;
        double cost = (solution.logDeterminant()
                        + counted * Math.log(variance)
                        + (TAIL + counted) * Math.log1p(distance / TAIL))
                / 2;
        double weight = (TAIL + counted) / (TAIL + distance) * (1 + seen) / trajectory.length;
        return new Match(cost, Math.sqrt(solution.residual() / free) / tolerance(), weight, solution.coefficients());
    }

    /** Adds one axis: each step from a sighting to the next, whose variance grows with the gap, and the mean place. */
    private void addObserved(double[] trajectory, int axis, Regression fit) {
        double[] row = new double[dimension()];
        double[] place = new double[dimension()];
        double offset = 0;
        int count = 0;
        int last = -1;
        for (int i = axis; i < trajectory.length; i += 2) {
            if (Double.isNaN(trajectory[i])) {
                continue;
            }
            if (last >= 0) {
                for (int d = 0; d < row.length; d++) {
                    row[d] = basis.get(i, d) - basis.get(last, d);
                }
                fit.add(row, trajectory[i] - trajectory[last] - mean[i] + mean[last], 2.0 / (i - last));
            }
            for (int d = 0; d < row.length; d++) {
                place[d] += basis.get(i, d);
            }
            offset += trajectory[i] - mean[i];
            count++;
            last = i;
        }
        if (count > 0) {
            fit.add(place, offset, 1.0 / count / count);
        }
    }

    /** The trajectory with its gaps filled by this body's motion, joined up with what was seen. */
    double[] complete(double[] trajectory, Match match) {
        double[] expected = mean.clone();
        double[] miss = new double[mean.length];
        for (int i = 0; i < expected.length; i++) {
            for (int d = 0; d < dimension(); d++) {
                expected[i] += basis.get(i, d) * match.shape()[d];
            }
            miss[i] = trajectory[i] - expected[i];
        }
        double[] bridged = Steps.bridge(miss);
        Arrays.setAll(expected, i -> expected[i] + bridged[i]);
        return expected;
    }
}
