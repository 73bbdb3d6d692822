package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.features.PixelGrid;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.partition.Clustering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The choice for images. Faces under changing light lie in subspaces of the pixels, while shapes are told apart by their
 * edges, so both get graphs of several densities, and the cleanest cut wins.
 */
final class ImageAuto {

    private static final int[] NEIGHBOURS = {6, 10, 20, 40};
    /** Directions with less than this share of the energy count for less. */
    private static final double FINE = 3e-4;

    private static final double MIDDLE = 1e-3;
    private static final double COARSE = 1e-2;
    /** Images are noisy if a flat spectrum at the level of their weak directions would hold this share of their variance. */
    private static final double NOISY = 0.25;

    private record View(String name, Neighbours neighbours) {}

    private record Cut(String name, Graph graph, Spectral spectral, int k) {

        double gap() {
            return spectral.gap(k);
        }
    }

    private final Problem problem;
    private final List<View> views = new ArrayList<>();

    private ImageAuto(Problem problem) {
        this.problem = problem;
    }

    static Clustering solve(Problem problem) {
        Svd pixels = decompose(problem, problem.x());
        if (!isNoisy(pixels)) {
            return new ImageAuto(problem).choose(pixels);
        }
        Rpca.Result repair = Rpca.solve(problem.x(), Rpca.usualLambda(problem.x()), 1e-3, problem.progress());
        return new ImageAuto(problem.with(repair.lowRank()))
                .choose(decompose(problem, repair.lowRank()))
                .after(Method.RPCA, "RPCA", repair.convergence(), repair.lowRank());
    }

    private static Svd decompose(Problem problem, Matrix samples) {
        problem.progress().step("decomposing", 0);
        return Svd.leading(samples.unitColumns(), Representations.MAX_RANK);
    }

    private static boolean isNoisy(Svd pixels) {
        double[] values = pixels.values();
        int directions = Math.min(pixels.u().rows(), pixels.v().rows());
        if (values.length < 50) {
            return false;
        }
        double weak = values[Math.min(values.length - 1, directions / 2)];
        return weak * weak * directions > NOISY * (pixels.v().rows() - values[0] * values[0]);
    }

    private Clustering choose(Svd pixels) {
        Matrix finePixels = vectors(pixels, FINE);
        View both = view("pixels", finePixels);
        Optional<PixelGrid> grid = PixelGrid.find(problem.x());
        if (grid.isPresent()) {
            Svd edges = decompose(problem, grid.get().edges(problem.x()));
            Matrix fineEdges = vectors(edges, MIDDLE);
            view("edges", fineEdges);
            view("strong edges", vectors(edges, COARSE));
            both = view("pixels and edges", finePixels.above(fineEdges));
        } else {
            view("strong pixels", vectors(pixels, COARSE));
        }
        int k = problem.k() > 0 ? problem.k() : count();
        Cut best = cuts(k).stream().max(Comparator.comparingDouble(Cut::gap)).orElseThrow();
        int[] labels = best.spectral.labels(k, problem.random());
        labels = both.neighbours.first(NEIGHBOURS[0]).graph(4).vote(labels);
        return new Clustering(labels, Method.SIM, best.name, Convergence.DIRECT, best.graph::dense, null, null);
    }

    private static Matrix vectors(Svd svd, double share) {
        return ClosedForms.ridge(svd, share * svd.v().rows()).unitColumns();
    }

    private View view(String name, Matrix vectors) {
        problem.progress().step("linking " + name, 0);
        View view = new View(name, Neighbours.byAngle(vectors, NEIGHBOURS[NEIGHBOURS.length - 1]));
        views.add(view);
        return view;
    }

    /** A sample cannot have more neighbours of its own kind than its cluster has members. */
    private List<Cut> cuts(int k) {
        int size = problem.x().columns() / k;
        int[] counts =
                Arrays.stream(NEIGHBOURS).filter(count -> count < 0.75 * size).toArray();
        List<Cut> cuts = new ArrayList<>();
        for (View view : views) {
            for (int count : counts.length > 0 ? counts : new int[] {Math.max(2, size / 2)}) {
                problem.progress().step("cutting", (double) cuts.size() / (views.size() * Math.max(1, counts.length)));
                Graph graph = view.neighbours.first(count).graph(4);
                String name = "weighted SIM of " + view.name + " with " + count + " neighbours";
                cuts.add(new Cut(name, graph, Spectral.of(graph, k), k));
            }
        }
        return cuts;
    }

    /** The k after which the eigenvalues rise the most steeply, over all the views. */
    private int count() {
        int maxK = problem.maxK();
        double[] rises = new double[maxK + 1];
        for (View view : views) {
            problem.progress().step("counting clusters", (double) views.indexOf(view) / views.size());
            double[] values = Spectral.of(view.neighbours.first(10).graph(4), maxK)
                    .eigen()
                    .values();
            for (int k = 2; k < values.length; k++) {
                rises[k] += Math.log((1.02 - values[k]) / (1.02 - values[k - 1]));
            }
        }
        return IntStream.rangeClosed(1, maxK).reduce(1, (best, k) -> rises[k] > rises[best] ? k : best);
    }
}
