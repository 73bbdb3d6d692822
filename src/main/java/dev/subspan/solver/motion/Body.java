package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/**
 * The motion of tracks that move together. Seen by an affine camera, a rigid body's trajectories are mean + basis ·
 * shape, where a track's shape is its three coordinates on the body. This is probabilistic PCA of the {@link Steps},
 * with Student's t for noise so that a bad track has little pull. It takes trajectories that a {@link Picture} has
 * normalised.
 */
public final class Body {

    private static final int RIGID_RANK = 3;
    static final double TAIL = 4;

    /** Perspective and drift make one track's misses alike, so they count as no more than this many numbers. */
    static final int INDEPENDENT = 12;

    /** A variance below which no miss matters: about a third of a pixel in a picture 640 wide. */
    static final double FLOOR = 5e-6;

    /** How many times the usual miss makes a track an outlier. */
    private static final double TOLERANCE = 5;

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

    Body(double[] stepMean, Matrix stepBasis, double noise) {
        this.stepMean = stepMean;
        this.stepBasis = stepBasis;
        this.noise = noise;
        mean = Steps.walk(Matrix.ofColumns(stepMean)).data();
        basis = Steps.walk(stepBasis);
        variances = stepBasis.squaredColumnNorms();
    }

    /** Fits a rigid body to at least one trajectory. */
    public static Body fit(Matrix trajectories) {
        return BodyFit.of(trajectories, RIGID_RANK);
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
        double[] expected = expected(match);
        double[] miss = new double[expected.length];
        Arrays.setAll(miss, i -> trajectory[i] - expected[i]);
        double[] bridged = Steps.bridge(miss);
        Arrays.setAll(bridged, i -> expected[i] + bridged[i]);
        return bridged;
    }

    private double[] expected(Match match) {
        double[] expected = mean.clone();
        for (int d = 0; d < dimension(); d++) {
            for (int i = 0; i < expected.length; i++) {
                expected[i] += basis.get(i, d) * match.shape()[d];
            }
        }
        return expected;
    }
}
