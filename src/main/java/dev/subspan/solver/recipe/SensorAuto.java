package dev.subspan.solver.recipe;

import dev.subspan.solver.Method;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.lrs.Lrs;
import dev.subspan.solver.mixture.Mixture;
import dev.subspan.solver.mixture.Mixture.Fit;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The choice for sensor data. A graph is cut into too many pieces, which are then merged, since a regime is often a
 * curved or broken sheet that one cut would split. Of several graphs, the shortest coding length wins.
 */
final class SensorAuto {

    private static final int MAX_DIMENSIONS = 100;
    private static final int PIECE_SIZE = 20;
    private static final int REFINEMENTS = 8;
    private static final int RESTARTS = 8;

    /** In this many channels or fewer, subspaces are likely to cross. */
    private static final int CROWDED = 8;

    /** One graph, cut into too many pieces, and into as many as are wanted or as its eigenvalues suggest. */
    private record Cuts(Clustering pieces, Clustering direct) {}

    private record Candidate(Clustering clustering, Fit fit) {}

    private final Problem problem;
    private final Mixture mixture;
    /** The nats a sample that the best split saves over one cluster; NaN until the first merges have shown it. */
    private double saving = Double.NaN;

    private SensorAuto(Problem problem, int[] pieces) {
        this.problem = problem;
        mixture = new Mixture(Views.principal(problem.x(), MAX_DIMENSIONS), pieces, problem.progress());
    }

    static Clustering solve(Problem problem) {
        Cuts lrr = cuts(problem, Links.closedLrr(problem));
        return new SensorAuto(problem, lrr.pieces.labels()).choose(List.of(lrr, cuts(problem, Links.nearest(problem))));
    }

    /** Finds the number of clusters in one method's graph. */
    static Clustering solve(Problem problem, Links links) {
        Cuts cuts = cuts(problem, links);
        SensorAuto auto = new SensorAuto(problem, cuts.pieces.labels());
        return auto.finish(auto.best(auto.candidates(cuts)));
    }

    private static Cuts cuts(Problem problem, Links links) {
        int affordable = problem.x().columns() / PIECE_SIZE;
        int pieces = problem.k() > 0
                ? Math.max(problem.k(), Math.min(affordable, 2 * problem.k() + 4))
                : Math.max(Math.min(problem.maxK(), 4), Math.min(affordable, problem.maxK() + 4));
        Spectral spectral = links.spectral(pieces);
        int k = problem.k() > 0 ? problem.k() : Math.min(spectral.widestGap(1), problem.maxK());
        Clustering many = links.cut(spectral, pieces, problem.random());
        return new Cuts(many, k < pieces ? links.cut(spectral, k, problem.random()) : many);
    }

    private Clustering choose(List<Cuts> graphs) {
        List<Candidate> candidates = new ArrayList<>();
        graphs.forEach(cuts -> candidates.addAll(candidates(cuts)));
        if (problem.k() > 1 && mixture.channels() <= CROWDED) {
            candidates.add(restarted(problem.k()));
        }
        int[] start = problem.start();
        if (start != null && Partitions.count(start) >= Math.max(1, problem.k())) {
            Clustering given = Clustering.of(start, Method.LRS, "the starting partition");
            candidates.add(merged(given));
        }
        return finish(best(candidates));
    }

    private Candidate best(List<Candidate> candidates) {
        return candidates.stream()
                .min(Comparator.comparingInt((Candidate c) -> Math.max(0, problem.k() - c.fit.clusters()))
                        .thenComparingDouble(c -> charge(c.fit)))
                .orElseThrow();
    }

    private List<Candidate> candidates(Cuts cuts) {
        return List.of(
                merged(cuts.pieces), new Candidate(cuts.direct, mixture.refine(cuts.direct.labels(), problem.k(), 2)));
    }

    /** Subspaces that cross have pieces that straddle them, and no merge mends those; but there LRS is quick to restart. */
    private Candidate restarted(int k) {
        Random random = problem.random();
        int n = problem.x().columns();
        double eps =
                Math.max(1e-12, 1e-4 * Quantiles.median(problem.x().centred().squaredColumnNorms()));
        List<int[]> starts = IntStream.range(0, RESTARTS)
                .mapToObj(run -> random.ints(n, 0, k).toArray())
                .toList();
        Lrs.Result linear =
                Lrs.solve(problem.x().centred(), starts, new Lrs.Options(0.5, false, eps, 30), problem.progress());
        Clustering found = Clustering.of(linear.labels(), Method.LRS, "LRS from " + RESTARTS + " random starts");
        return new Candidate(found.then("", linear.convergence().steps()), mixture.refine(linear.labels(), k, 2));
    }

    private Candidate merged(Clustering pieces) {
        List<Fit> path =
                mixture.merge(mixture.refine(pieces.labels(), problem.k(), 2).labels(), problem.k());
        Fit last = path.get(path.size() - 1);
        if (Double.isNaN(saving)) {
            saving =
                    last.length() - path.stream().mapToDouble(Fit::length).min().orElseThrow();
        }
        Fit chosen = problem.k() > 0
                ? last
                : path.stream()
                        .filter(fit -> fit.clusters() <= problem.maxK())
                        .min(Comparator.comparingDouble(this::charge))
                        .orElseThrow();
        String how = chosen.steps() == 0 ? "" : ", merged from " + Partitions.count(pieces.labels()) + " pieces";
        return new Candidate(pieces.then(how, chosen.steps()), mixture.refine(chosen.labels(), problem.k(), 2));
    }

    /**
     * The length, plus a price for the number of clusters if that is open. No real regime is quite a Student distribution,
     * so splitting one always saves something, and a split has to save a fair part of what all of them together do. The
     * pieces of one curved regime run into each other, so clusters that overlap have to save more.
     */
    private double charge(Fit fit) {
        double most = Math.max(2.5, Math.min(5, 0.11 * mixture.channels()));
        double price = Math.max(0.3, Math.min(most, Math.min(0.5, 0.15 + 4 * fit.overlap()) * saving));
        return fit.length() + (problem.k() > 0 ? 0 : price * Math.log(fit.clusters()));
    }

    private Clustering finish(Candidate candidate) {
        Fit fit = mixture.refine(candidate.fit.labels(), problem.k(), REFINEMENTS);
        return candidate
                .clustering
                .then(", refined by coding length", fit.steps())
                .withLabels(problem.k() > 0 ? fit.labels() : mixture.withoutShapeless(fit.labels()));
    }
}
