package dev.subspan.solver.lrs;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Shape;
import java.util.Arrays;
import java.util.List;

/**
 * Low-rank subspaces: minimises Σ nᵢ (tr (Cᵢ + εI)^(p/2))² over partitions, by reweighting, where cluster i has nᵢ
 * samples and covariance Cᵢ. From Nie and Huang, "Subspace Clustering via New Low-Rank Model with Discrete Group
 * Structure Constraint", IJCAI 2016.
 *
 * <p>At p = 1 and ε = 0 this is the paper's Σ (|X Gᵢ|_Sp^p)². Below p = 1 the paper's form lets large clusters swallow
 * the rest, and this one does not. Each term is concave in the indicators, so no step raises the objective.
 */
public final class Lrs {

    /**
     * The exponent and the noise floor.
     *
     * @param p above 0 and at most 1; smaller is closer to the rank
     * @param affine whether a subspace may miss the origin
     * @param eps variances below this count as noise
     */
    public record Options(double p, boolean affine, double eps, int maxSteps) {

        public Options {
            if (!(p > 0 && p <= 1 && eps > 0)) {
                throw new IllegalArgumentException("LRS needs 0 < p <= 1 and eps > 0, not " + p + " and " + eps);
            }
        }
    }

    /** The labels keep the start's numbers. The objectives are those of the partitions on the way, in order. */
    public record Result(int[] labels, double[] objectives, Convergence convergence) {

        public double objective() {
            return objectives[objectives.length - 1];
        }
    }

    private Lrs() {}

    /** The result with the lowest objective from several starts. */
    public static Result solve(Matrix x, List<int[]> starts, Options options, Progress progress) {
        return starts.stream()
                .map(start -> solve(x, start, options, progress))
                .min((a, b) -> Double.compare(a.objective(), b.objective()))
                .orElseThrow();
    }

    /** Improves a partition of the columns, in which a negative label is a sample that is yet to be placed. */
    public static Result solve(Matrix x, int[] start, Options options, Progress progress) {
        int[] labels = start;
        double[] objectives = new double[options.maxSteps() + 1];
        for (int step = 0; ; step++) {
            progress.step("LRS", (double) step / (options.maxSteps() + 1));
            Shape[] shapes = Arrays.stream(Partitions.members(labels))
                    .map(members -> Shape.of(x.selectColumns(members), options.affine()))
                    .toArray(Shape[]::new);
            objectives[step] = objective(shapes, options);
            int[] next = assign(x, shapes, options);
            boolean settled = Arrays.equals(next, labels);
            if (settled || step == options.maxSteps()) {
                return new Result(labels, Arrays.copyOf(objectives, step + 1), new Convergence(step + 1, settled));
            }
            labels = next;
        }
    }

    private static double objective(Shape[] shapes, Options options) {
        return Arrays.stream(shapes)
                .mapToDouble(shape -> shape.size() * Math.pow(schatten(shape, options), 2))
                .sum();
    }

    /** The indicator step: each sample joins the cluster where it costs the least. */
    static int[] assign(Matrix x, Shape[] shapes, Options options) {
        int[] labels = new int[x.columns()];
        double[] least = new double[x.columns()];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int cluster = 0; cluster < shapes.length; cluster++) {
            if (shapes[cluster].size() == 0) {
                continue;
            }
            double[] costs = costs(x, shapes[cluster], options);
            for (int j = 0; j < costs.length; j++) {
                if (costs[j] < least[j]) {
                    least[j] = costs[j];
                    labels[j] = cluster;
                }
            }
        }
        return labels;
    }

    /** The slope of one cluster's term in each sample's indicator. */
    private static double[] costs(Matrix x, Shape shape, Options options) {
        double p = options.p();
        double eps = options.eps();
        double norm = schatten(shape, options);
        double membersMean = shape.trace(variance -> variance * Math.pow(variance + eps, p / 2 - 1));
        double[] costs = shape.distances(x, variance -> Math.pow(variance + eps, p / 2 - 1));
        Arrays.setAll(costs, j -> norm * (norm + p * (costs[j] - membersMean)));
        return costs;
    }

    private static double schatten(Shape shape, Options options) {
        return shape.trace(variance -> Math.pow(variance + options.eps(), options.p() / 2));
    }
}
