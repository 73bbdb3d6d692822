package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.ilrr.Ilrr;
import dev.subspan.solver.lrr.Lrr;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import java.util.Locale;

/** ILRR with its settings for each preset, and what the methods that represent each sample by the others share. */
final class Representations {

    /** Directions beyond these hold little but noise. */
    static final int MAX_RANK = 300;

    private Representations() {}

    static Clustering ilrr(Problem problem) {
        if (!Gaps.any(problem.x())) {
            // The two problems are then the same, and LRR solves it sooner.
            return LrrRecipe.solve(problem)
                    .after(Method.ILRR, "ILRR, which found nothing missing", Convergence.DIRECT, problem.x());
        }
        Completed completed = complete(problem);
        return completed.links.cut(problem.with(completed.x)).withCleaned(() -> completed.x);
    }

    /** The samples as ILRR completes them, and its affinity. */
    record Completed(Matrix x, Links links) {}

    static Completed complete(Problem problem) {
        Views.Linear view = Views.linear(problem);
        double lambda = problem.lambda(LrrRecipe.usualLambda(problem));
        Ilrr.Result result = Ilrr.solve(view.x(), Ilrr.Options.of(lambda), problem.progress());
        Lrr.Result found = result.representation();
        return new Completed(
                Gaps.fill(problem.x(), view.restore(result.completed())),
                Links.ofAngles(problem, Method.ILRR, withLambda("ILRR", lambda), found.convergence(), found.shape()));
    }

    static String withLambda(String method, double lambda) {
        return String.format(Locale.ROOT, "%s at lambda %.3g", method, lambda);
    }
}
