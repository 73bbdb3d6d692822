package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.motion.Motions;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import java.util.function.Supplier;

/** Chooses method, settings and the number of clusters, without labels. Each kind of data has its own way. */
final class Auto {

    private Auto() {}

    static Clustering solve(Problem problem) {
        if (problem.preset() != Preset.TRACKING && Gaps.any(problem.x())) {
            return Completion.solve(problem, Auto::solve);
        }
        return switch (problem.preset()) {
            case SENSORS, MOVEMENT, GROUPS ->
                Corruption.isIn(problem.x()) ? Corruption.solve(problem) : SensorAuto.solve(problem);
            case TRACKING -> motions(problem);
            case IMAGES -> ImageAuto.solve(problem);
            case GENES -> GeneAuto.solve(problem);
        };
    }

    private static Clustering motions(Problem problem) {
        Motions.Options usual =
                Motions.Options.of(problem.k(), problem.options().seed());
        int maxK = problem.options().maxK() > 0 ? problem.options().maxK() : usual.maxK();
        Motions.Options options = new Motions.Options(usual.k(), maxK, usual.sample(), usual.seed());
        Motions.Result result = Motions.revise(problem.x(), problem.start(), null, options, problem.progress());
        Supplier<Matrix> completed = Gaps.any(problem.x()) ? result::completed : null;
        Convergence steps = new Convergence(result.steps(), true);
        return new Clustering(
                result.labels(), Method.AUTO, result.choice(), steps, result.affinity(), completed, result.scores());
    }
}
