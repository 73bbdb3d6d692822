package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Regions;
import java.util.Arrays;
import java.util.function.Function;

/** Lets a choice that needs whole samples take samples with gaps. */
final class Completion {

    /** ILRR's steps cost the square of the channels. */
    private static final int MOST_ILRR_CHANNELS = 150;

    private static final int LOW_RANK_STEPS = 8;
    private static final int CLUSTER_STEPS = 4;

    private Completion() {}

    static Clustering solve(Problem problem, Function<Problem, Clustering> choice) {
        if (problem.x().rows() > MOST_ILRR_CHANNELS) {
            Matrix filled = lowRank(problem);
            Clustering found = choice.apply(problem.with(filled));
            return found.after(found.method(), "low-rank completion", new Convergence(LOW_RANK_STEPS, true), filled);
        }
        Representations.Completed first = Representations.complete(problem);
        // Gaps that are filled from a partition confirm it, so a given start competes only afterwards.
        Problem fresh = new Problem(first.x(), problem.options(), null, problem.progress());
        Matrix filled = byCluster(problem, first.x(), choice.apply(fresh).labels());
        Clustering found = choice.apply(problem.with(filled));
        return found.after(
                Method.ILRR,
                first.links().detail(),
                first.links().convergence(),
                byCluster(problem, filled, found.labels()));
    }

    /** Fills the gaps again and again from the strong directions, of which each step admits more. */
    private static Matrix lowRank(Problem problem) {
        Matrix filled = Gaps.fill(problem.x(), null);
        int most = Math.min(100, Math.min(filled.rows(), filled.columns()) / 4);
        for (int step = 1; step <= LOW_RANK_STEPS; step++) {
            problem.progress().step("completing", (double) step / LOW_RANK_STEPS);
            double[] mean = filled.meanColumn();
            Svd svd = Svd.leading(filled.minusColumn(mean), Math.max(1, most * step / LOW_RANK_STEPS) + 1);
            double weakest = Arrays.stream(svd.values()).map(s -> s * s).min().orElse(0);
            double[] shrunk =
                    Arrays.stream(svd.values()).map(s -> s - weakest / s).toArray();
            filled = Gaps.fill(
                    problem.x(), new Svd(svd.u(), shrunk, svd.v()).product().plusColumn(mean));
        }
        return filled;
    }

    /** A cluster's subspace says far more about a gap than all the samples together do. */
    private static Matrix byCluster(Problem problem, Matrix start, int[] startLabels) {
        Matrix filled = start;
        int[] labels = Partitions.compact(startLabels);
        for (int step = 0; step < CLUSTER_STEPS; step++) {
            problem.progress().step("completing", (double) step / CLUSTER_STEPS);
            Regions regions = Regions.fit(filled, labels, problem.preset());
            labels = step == 1 ? regions.place(problem.x()).labels() : labels;
            filled = regions.complete(problem.x(), labels, filled);
            labels = Partitions.compact(labels);
        }
        return filled;
    }
}
