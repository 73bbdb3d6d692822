package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Tuning.ErrorNorm;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.ilrr.Ilrr;
import dev.subspan.solver.latent.LatRslrr;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.lrr.Lrr;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import java.util.Locale;

/** The papers' methods that represent each sample by the others, with their settings for each preset. */
final class Representations {

    /** Directions beyond these hold little but noise. */
    static final int MAX_RANK = 300;

    /** The strongest links settle long before the last digits do. */
    private static final Schedule QUICK = new Schedule(0.5, 1.6, 1e-4, 200);

    private Representations() {}

    static Clustering lrr(Problem problem) {
        Views.Linear view = Views.linear(problem);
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
        Lrr.Result result = Lrr.solve(x, options, problem.progress());
        return Links.ofAngles(problem, Method.LRR, withLambda("LRR", lambda), result.convergence(), result.shape())
                .cut(problem)
                .withCleaned(
                        () -> view.restore(view.x().times(result.rowSpace()).times(result.weights())));
    }

    /** Enough directions for the clusters that are expected. */
    private static int rank(Problem problem) {
        return problem.k() == 0 || problem.preset() != Preset.IMAGES
                ? MAX_RANK
                : Math.min(MAX_RANK, 12 * Math.max(10, problem.k()));
    }

    private static double usualLambda(Problem problem) {
        return switch (problem.preset()) {
            case SENSORS -> 12 / Math.sqrt(problem.x().columns());
            case TRACKING -> 4;
            case IMAGES -> 2;
            case GENES -> 0.5;
        };
    }

    static Clustering ilrr(Problem problem) {
        if (!Gaps.any(problem.x())) {
            // The two problems are then the same, and LRR solves it sooner.
            return lrr(problem)
                    .after(Method.ILRR, "ILRR, which found nothing missing", Convergence.DIRECT, problem.x());
        }
        Completed completed = complete(problem);
        return completed.links.cut(problem.with(completed.x)).withCleaned(() -> completed.x);
    }

    /** The samples as ILRR completes them, and its affinity. */
    record Completed(Matrix x, Links links) {}

    static Completed complete(Problem problem) {
        Views.Linear view = Views.linear(problem);
        double lambda = problem.lambda(usualLambda(problem));
        Ilrr.Result result = Ilrr.solve(view.x(), Ilrr.Options.of(lambda), problem.progress());
        Lrr.Result found = result.representation();
        return new Completed(
                Gaps.fill(problem.x(), view.restore(result.completed())),
                Links.ofAngles(problem, Method.ILRR, withLambda("ILRR", lambda), found.convergence(), found.shape()));
    }

    static Clustering latRslrr(Problem problem) {
        Matrix x = problem.x();
        // At its usual λ, RPCA takes for error the detail that tells clusters apart.
        double rpcaLambda = (problem.preset() == Preset.IMAGES ? 2 : 3) * Rpca.usualLambda(x);
        Rpca.Result recovered =
                Rpca.solve(x, rpcaLambda, problem.preset() == Preset.TRACKING ? 1e-5 : 1e-3, problem.progress());
        LatRslrr.Options usual = LatRslrr.Options.of(120);
        double lambda = problem.lambda(problem.preset() == Preset.TRACKING ? 1e4 : usual.lambda());
        LatRslrr.Result result = LatRslrr.solve(
                Views.linear(problem.with(recovered.lowRank())).x(),
                new LatRslrr.Options(
                        usual.dimension(), usual.alpha(), usual.beta(), lambda, usual.rounds(), usual.schedule()),
                problem.progress());
        Convergence convergence = recovered.convergence().then(result.convergence());
        return Links.ofAngles(
                        problem,
                        Method.LATRSLRR,
                        withLambda("LatRSLRR", lambda),
                        convergence,
                        Affinity.shape(result.z()))
                .cut(problem)
                .withCleaned(() -> recovered.lowRank());
    }

    static String withLambda(String method, double lambda) {
        return String.format(Locale.ROOT, "%s at lambda %.3g", method, lambda);
    }
}
