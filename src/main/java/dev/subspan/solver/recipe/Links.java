package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.CodingLength;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** An affinity, dense or sparse, and the method that it came from. */
record Links(
        Method method, String detail, Convergence convergence, IntFunction<Spectral> cuts, Supplier<Matrix> dense) {

    static final int POWER = 4;
    private static final double TAU = 0.06;
    private static final double PAPERS_TAU = 0.08;

    static Links of(Method method, String detail, Convergence convergence, Graph graph) {
        return new Links(method, detail, convergence, maxK -> Spectral.of(graph, maxK), graph::dense);
    }

    /** Links samples whose vectors, one a column, lie at a small angle: all of them for tracks, else the closest few. */
    static Links ofAngles(Problem problem, Method method, String detail, Convergence convergence, Matrix vectors) {
        problem.progress().step("linking", 0);
        if (problem.preset() == Preset.TRACKING) {
            Matrix affinity = Affinity.ofAngles(vectors, POWER);
            return new Links(method, detail, convergence, maxK -> Spectral.of(affinity, maxK), () -> affinity);
        }
        return of(
                method,
                detail,
                convergence,
                Neighbours.byAngle(vectors, neighbours(problem)).graph(POWER));
    }

    /** LRR with the Frobenius error term, which has a closed form. */
    static Links closedLrr(Problem problem) {
        Svd svd = Svd.leading(Views.linear(problem).x(), Representations.MAX_RANK);
        double tau = 20.0 * svd.values().length / problem.x().columns();
        return ofAngles(
                problem, Method.LRR, "LRR with Frobenius errors", Convergence.DIRECT, ClosedForms.lrsc(svd, tau));
    }

    /** Each sample's nearest neighbours. */
    static Links nearest(Problem problem) {
        problem.progress().step("linking", 0);
        Graph graph = Neighbours.byDistance(problem.x().centred(), neighbours(problem))
                .selfTuned();
        return of(Method.KNN, "nearest neighbours", Convergence.DIRECT, graph);
    }

    /** The coding length of a partition of tracks. */
    static double trackLength(Problem problem, int[] labels) {
        Matrix x = Views.principal(problem.x(), 30);
        return CodingLength.of(x, labels, 1e-5 * CodingLength.totalVariance(x));
    }

    static int neighbours(Problem problem) {
        return problem.preset() == Preset.IMAGES
                ? 6
                : Math.max(3, Math.min(10, problem.x().columns() / 6));
    }

    Spectral spectral(int maxK) {
        return cuts.apply(maxK);
    }

    Clustering cut(Spectral spectral, int k, Random random) {
        return new Clustering(spectral.labels(k, random), method, detail, convergence, dense, null, null);
    }

    /** Cuts into the problem's number of clusters, or else into as many as suits its kind of data. */
    Clustering cut(Problem problem) {
        if (problem.k() == 0 && problem.preset() == Preset.SENSORS) {
            return SensorAuto.solve(problem, this);
        }
        problem.progress().step("cutting", 0);
        Spectral spectral = spectral(problem.maxK());
        int k = problem.k() > 0
                ? problem.k()
                : problem.preset() == Preset.TRACKING
                        ? countMotions(spectral)
                        : spectral.widestGap(Math.min(2, problem.maxK()));
        Clustering found = cut(spectral, k, problem.random());
        return problem.preset() == Preset.TRACKING ? orSharper(problem, found, k) : found;
    }

    /** The paper's soft count, whose τ is lower here. It rounds a second motion away sooner than it sees a false one. */
    private static int countMotions(Spectral spectral) {
        double[] values = spectral.eigen().values();
        return Math.max(spectral.softCount(TAU), values.length > 2 && 1 - values[1] < PAPERS_TAU ? 2 : 1);
    }

    /** Some scenes want a higher power of the affinity, and the coding length shows which. */
    private Clustering orSharper(Problem problem, Clustering found, int k) {
        Matrix squared = dense.get().copy();
        Arrays.setAll(squared.data(), at -> squared.data()[at] * squared.data()[at]);
        int[] labels = Spectral.of(squared, k).labels(k, problem.random());
        return trackLength(problem, labels) < trackLength(problem, found.labels()) ? found.withLabels(labels) : found;
    }
}
