package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.baseline.Ssc;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.KMeans;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;

/** The methods that the papers compare with, and their settings for each preset. */
final class Baselines {

    private Baselines() {}

    /** Without a k, it takes the number of clusters in the neighbour graph. */
    static Clustering kMeans(Problem problem) {
        int k = problem.k() > 0
                ? problem.k()
                : Partitions.count(Links.nearest(problem).cut(problem).labels());
        problem.progress().step("k-means", 0);
        int[] labels = KMeans.cluster(Views.principal(problem.x(), Representations.MAX_RANK), k, 10, problem.random());
        return Clustering.of(labels, Method.KMEANS, "k-means");
    }

    static Clustering sim(Problem problem) {
        return shapeInteraction(problem, Method.SIM, "SIM", Convergence.DIRECT);
    }

    static Clustering rpca(Problem problem) {
        double lambda = problem.lambda(Rpca.usualLambda(problem.x()));
        Rpca.Result result = Rpca.solve(problem.x(), lambda, 1e-5, problem.progress());
        String detail = Representations.withLambda("RPCA", lambda) + ", then SIM";
        return shapeInteraction(problem.with(result.lowRank()), Method.RPCA, detail, result.convergence())
                .withCleaned(() -> result.lowRank());
    }

    private static Clustering shapeInteraction(Problem problem, Method method, String name, Convergence convergence) {
        Svd svd = Svd.leading(Views.linear(problem).x(), Representations.MAX_RANK);
        int k = problem.k();
        // A rigid motion has rank 4, and a face under changing light about 9.
        int rank = switch (problem.preset()) {
            case TRACKING -> k > 0 ? 4 * k : svd.rank(2e-3);
            case IMAGES -> k > 0 ? 9 * k : svd.rank(1e-2);
            case GENES -> k > 0 ? 2 * k : 10;
            case SENSORS, MOVEMENT, GROUPS -> svd.rank(0.05);
        };
        Matrix factor = ClosedForms.sim(svd, rank);
        return Links.ofAngles(problem, method, name + " at rank " + factor.rows(), convergence, factor)
                .cut(problem);
    }

    static Clustering lrsc(Problem problem) {
        Svd svd = Svd.leading(Views.linear(problem).x(), Representations.MAX_RANK);
        double lambda = problem.lambda(
                problem.preset() == Preset.TRACKING
                        ? 50
                        : 20.0 * svd.values().length / problem.x().columns());
        String detail = Representations.withLambda("LRSC", lambda);
        return Links.ofAngles(problem, Method.LRSC, detail, Convergence.DIRECT, ClosedForms.lrsc(svd, lambda))
                .cut(problem);
    }

    static Clustering ssc(Problem problem) {
        Matrix x = Views.linear(problem).x().unitColumns();
        double alpha = problem.lambda(problem.preset() == Preset.TRACKING ? 800 : 20);
        Matrix reduced = Svd.leading(x, Representations.MAX_RANK).coordinates().unitColumns();
        Ssc.Result result = Ssc.solve(reduced, alpha, problem.progress());
        Graph graph = Graph.strongest(Affinity.ofCoefficients(result.z()), 2 * Links.neighbours(problem));
        return Links.of(Method.SSC, Representations.withLambda("SSC", alpha), result.convergence(), graph)
                .cut(problem);
    }
}
