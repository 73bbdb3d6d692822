package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Tuning.ErrorNorm;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.features.PixelGrid;
import dev.subspan.solver.lrr.Lrr;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Quantiles;
import dev.subspan.solver.partition.Regions;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** LRR, with its settings for each preset. An image's score is the length of its column of E, as in the paper. */
final class LrrRecipe {

    /** The strongest links settle long before the last digits do. */
    private static final Schedule QUICK = new Schedule(0.5, 1.6, 1e-4, 200);

    /** An error below this share of a usual image's length makes no outlier. */
    private static final double NEGLIGIBLE = 0.01;

    private final Problem problem;
    private final Views.Linear view;
    private final Lrr.Result result;
    private final Links links;

    private LrrRecipe(Problem problem) {
        this.problem = problem;
        view = Views.linear(problem);
        ErrorNorm norm = problem.options().tuning().norm();
        double usual = usualLambda(problem);
        // A unit vector's entries sum to about the root of their number, and a small error's square is far below it.
        double lambda = problem.lambda(
                switch (norm) {
                    case L21 -> usual;
                    case L1 -> usual / Math.sqrt(view.x().rows());
                    case FROBENIUS -> 4 * usual;
                });
        Lrr.Options options =
                new Lrr.Options(lambda, norm, problem.preset() == Preset.TRACKING ? Schedule.DEFAULT : QUICK);
        // Only the ℓ1 norm needs the channels themselves.
        Matrix x = norm == ErrorNorm.L1 ? view.x() : Svd.span(view.x(), rank(problem));
        result = Lrr.solve(x, options, problem.progress());
        String detail = Representations.withLambda("LRR", lambda);
        links = Links.ofAngles(problem, Method.LRR, detail, result.convergence(), result.shape());
    }

    static Clustering solve(Problem problem) {
        LrrRecipe all = new LrrRecipe(problem);
        if (problem.preset() != Preset.IMAGES) {
            return all.links.cut(problem).withCleaned(all::cleaned);
        }
        return Screening.of(problem, all::edges, all.links::spectral)
                .flatMap(all::without)
                .orElseGet(() -> all.scored(
                        all.links.cut(problem),
                        all.cleaned(),
                        new double[problem.x().columns()]));
    }

    /** Enough directions for the clusters that are expected. */
    private static int rank(Problem problem) {
        return problem.k() == 0 || problem.preset() != Preset.IMAGES
                ? Representations.MAX_RANK
                : Math.min(Representations.MAX_RANK, 12 * Math.max(10, problem.k()));
    }

    static double usualLambda(Problem problem) {
        return switch (problem.preset()) {
            case SENSORS, MOVEMENT, GROUPS -> 12 / Math.sqrt(problem.x().columns());
            case TRACKING -> 4;
            case IMAGES -> 2;
            case GENES -> 0.5;
        };
    }

    /** X Z. */
    private Matrix cleaned() {
        return view.restore(view.x().times(result.rowSpace()).times(result.weights()));
    }

    private Optional<Svd> edges() {
        return PixelGrid.find(problem.x())
                .map(grid -> Svd.leading(grid.edges(problem.x()).unitColumns(), Screening.DIRECTIONS));
    }

    /** Outliers that are alike represent each other with no error, so they are taken out of the dictionary. */
    private Optional<Clustering> without(Screening screening) {
        LrrRecipe rest = new LrrRecipe(screening.rest(problem));
        int k = problem.k();
        if (rest.links.spectral(k).gap(k)
                < Screening.CLEANER * links.spectral(k).gap(k)) {
            return Optional.empty();
        }
        Matrix span = rest.view.x().times(rest.result.rowSpace()).orthonormal();
        Matrix cleaned = span.times(span.transposeTimes(problem.x()));
        cleaned.setColumns(screening.kept(), rest.cleaned());
        Clustering found = rest.links.cut(rest.problem).then(screening.words(), 0);
        return Optional.of(scored(found.withLabels(screening.spread(found.labels())), cleaned, screening.scores()));
    }

    /** An image whose group is strange is an outlier whatever its error. */
    private Clustering scored(Clustering found, Matrix cleaned, double[] strangeness) {
        double floor = NEGLIGIBLE * NEGLIGIBLE * Quantiles.median(problem.x().squaredColumnNorms());
        double[] errors = problem.x().minus(cleaned).squaredColumnNorms();
        double[] familiar = IntStream.range(0, errors.length)
                .filter(j -> strangeness[j] <= 1)
                .mapToDouble(j -> errors[j])
                .toArray();
        double limit = Regions.limit(familiar, Math.max(floor, Double.MIN_NORMAL));
        double[] scores = new double[errors.length];
        Arrays.setAll(scores, j -> Math.max(Math.sqrt(errors[j] / limit), strangeness[j] > 1 ? strangeness[j] : 0));
        return new Clustering(
                found.labels(), Method.LRR, found.detail(), found.convergence(), links.dense(), () -> cleaned, scores);
    }
}
