package dev.subspan.solver.recipe;

import dev.subspan.solver.Preset;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.partition.Clustering;

/** Sends a problem to its method. */
public final class Recipes {

    private Recipes() {}

    /** The most rows to solve together. */
    public static int sampleSize(SolverOptions options) {
        if (options.sampleSize() > 0) {
            return options.sampleSize();
        }
        return Math.max(
                10 * options.k(),
                switch (options.method()) {
                    case LATRSLRR -> options.preset() == Preset.IMAGES ? 5000 : 3000;
                    case SSC, RPCA -> 1500;
                    case AUTO ->
                        options.preset() == Preset.TRACKING ? 10_000 : options.preset() == Preset.IMAGES ? 5000 : 3000;
                    default -> 3000;
                });
    }

    public static Clustering solve(Problem problem) {
        return switch (problem.options().method()) {
            case AUTO -> Auto.solve(problem);
            case LRR -> LrrRecipe.solve(problem);
            case ILRR -> Representations.ilrr(problem);
            case LRS -> Indicators.lrs(problem);
            case ORLRS -> Indicators.orlrs(problem);
            case LATRSLRR -> LatentRecipe.solve(problem);
            case KMEANS -> Baselines.kMeans(problem);
            case SIM -> Baselines.sim(problem);
            case RPCA -> Baselines.rpca(problem);
            case SSC -> Baselines.ssc(problem);
            case LRSC -> Baselines.lrsc(problem);
            case KNN -> Links.nearest(problem).cut(problem);
        };
    }
}
