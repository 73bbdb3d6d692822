package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.recipe.ImageViews.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The choice for images: of graphs of several views and densities, the one that cuts the most cleanly. */
final class ImageAuto {

    private static final int[] NEIGHBOURS = {6, 10, 20, ImageViews.MOST_NEIGHBOURS};
    /** Images are noisy if a flat spectrum at the level of their weak directions would hold this share of their variance. */
    private static final double NOISY = 0.25;

    private record Cut(View view, int neighbours, Spectral spectral, int k) {

        double gap() {
            return spectral.gap(k);
        }
    }

    private final Problem problem;
    private final ImageViews views;
    private final Cut best;

    private ImageAuto(Problem problem, Svd pixels) {
        this.problem = problem;
        views = ImageViews.of(problem.x(), pixels, problem.progress());
        best = cuts(problem.k() > 0 ? problem.k() : count()).stream()
                .max(Comparator.comparingDouble(Cut::gap))
                .orElseThrow();
    }

    static Clustering solve(Problem problem) {
        Svd pixels = ImageViews.decompose(problem.x(), problem.progress());
        if (!isNoisy(pixels)) {
            return new ImageAuto(problem, pixels).withoutStrangers();
        }
        Rpca.Result repair = Rpca.solve(problem.x(), Rpca.usualLambda(problem.x()), 1e-3, problem.progress());
        return of(problem.with(repair.lowRank()))
                .withoutStrangers()
                .after(Method.RPCA, "RPCA", repair.convergence(), repair.lowRank());
    }

    private static ImageAuto of(Problem problem) {
        return new ImageAuto(problem, ImageViews.decompose(problem.x(), problem.progress()));
    }

    private static boolean isNoisy(Svd pixels) {
        double[] values = pixels.values();
        int directions = Math.min(pixels.u().rows(), pixels.v().rows());
        if (values.length < Math.max(50, Math.min(directions / 2, Representations.MAX_RANK))) {
            return false;
        }
        double weak = values[Math.min(values.length - 1, directions / 2)];
        return weak * weak * directions > NOISY * (pixels.v().rows() - values[0] * values[0]);
    }

    private Clustering withoutStrangers() {
        return Screening.of(
                        problem,
                        () -> Optional.ofNullable(views.edges()),
                        pieces -> Spectral.of(views.surest().graph(10), pieces))
                .flatMap(this::without)
                .orElseGet(this::clustering);
    }

    private Optional<Clustering> without(Screening screening) {
        ImageAuto rest = of(screening.rest(problem));
        if (rest.best.gap() < Screening.CLEANER * best.gap()) {
            return Optional.empty();
        }
        Clustering found = rest.clustering();
        return Optional.of(new Clustering(
                screening.spread(found.labels()),
                found.method(),
                found.detail() + screening.words(),
                found.convergence(),
                this::affinity,
                null,
                Arrays.stream(screening.scores())
                        .map(score -> score > 1 ? score : Double.NaN)
                        .toArray()));
    }

    private Clustering clustering() {
        int[] labels = views.surest().graph(NEIGHBOURS[0]).vote(best.spectral.labels(best.k, problem.random()));
        String detail = "weighted SIM of " + best.view.name() + " with " + best.neighbours + " neighbours";
        return new Clustering(labels, Method.SIM, detail, Convergence.DIRECT, this::affinity, null, null);
    }

    private Matrix affinity() {
        return best.view.graph(best.neighbours).dense();
    }

    /** A sample cannot have more neighbours of its own kind than its cluster has members. */
    private List<Cut> cuts(int k) {
        int size = problem.x().columns() / k;
        int[] counts =
                Arrays.stream(NEIGHBOURS).filter(count -> count < 0.75 * size).toArray();
        List<Cut> cuts = new ArrayList<>();
        for (View view : views.all()) {
            for (int count : counts.length > 0 ? counts : new int[] {Math.max(2, size / 2)}) {
                problem.progress()
                        .step("cutting", (double) cuts.size() / (views.all().size() * Math.max(1, counts.length)));
                cuts.add(new Cut(view, count, Spectral.of(view.graph(count), k), k));
            }
        }
        return cuts;
    }

    /** The k after which the Laplacian's eigenvalues rise the most steeply, over all the views. */
    private int count() {
        int maxK = problem.maxK();
        double[] rises = new double[maxK + 1];
        for (int view = 0; view < views.all().size(); view++) {
            problem.progress()
                    .step("counting clusters", (double) view / views.all().size());
            double[] values =
                    Spectral.of(views.all().get(view).graph(10), maxK).eigen().values();
            for (int k = 2; k < values.length; k++) {
                rises[k] += Math.log((1.02 - values[k]) / (1.02 - values[k - 1]));
            }
        }
        return IntStream.rangeClosed(1, maxK).reduce(1, (most, k) -> rises[k] > rises[most] ? k : most);
    }
}
