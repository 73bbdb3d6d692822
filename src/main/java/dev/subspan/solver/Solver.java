package dev.subspan.solver;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.recipe.Problem;
import dev.subspan.solver.recipe.Recipes;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Clusters samples by the subspaces that they lie in.
 *
 * <p>Samples are rows of one length, with NaN for a missing value; they are never changed. The result depends on the
 * samples and the options alone, not on the order of the rows. Calls on several threads do not disturb each other.
 */
public final class Solver {

    /** The samples cannot be solved as asked. The message says why, and names a method that can if there is one. */
    public static final class UnsuitableInput extends IllegalArgumentException {

        private static final long serialVersionUID = 1;

        private UnsuitableInput(String message) {
            super(message);
        }
    }

    private Solver() {}

    /** Solves without reporting progress. */
    public static Solution solve(double[][] samples, SolverOptions options) {
        return solve(samples, options, Progress.NONE);
    }

    /**
     * Solves from nothing.
     *
     * @throws UnsuitableInput if the samples are empty, ragged or infinite, or the method cannot take them
     * @throws java.util.concurrent.CancellationException if {@code progress} throws it
     */
    public static Solution solve(double[][] samples, SolverOptions options, Progress progress) {
        return run(samples, null, options, progress);
    }

    /**
     * Solves with a partition to start from. LRS and ORLRS improve it, and so find no more clusters than it has, unless
     * the options ask for another number. {@link Method#AUTO} on sensor data lets it compete with fresh partitions. The
     * other methods have no use for it.
     *
     * @param start each sample's cluster, or a negative number for none. The solution numbers its clusters afresh.
     */
    public static Solution refine(double[][] samples, int[] start, SolverOptions options, Progress progress) {
        if (start.length != samples.length) {
            throw new UnsuitableInput(start.length + " starting labels for " + samples.length + " samples");
        }
        return run(samples, start, options, progress);
    }

    private static Solution run(double[][] samples, int @Nullable [] start, SolverOptions options, Progress progress) {
        if (options.preset().isOfObjects()) {
            throw new UnsuitableInput("the presets movement and groups follow positions in time, and this solve has no"
                    + " time order; use replay");
        }
        check(samples, options.method());
        int[] solved = Sampling.choose(samples, Recipes.sampleSize(options), options.seed());
        Matrix raw = Sampling.columns(samples, solved);
        Scaling scaling = Scaling.fit(raw, options);
        Matrix x = scaling.apply(raw);
        int[] sampledStart = start == null ? null : Partitions.compact(Partitions.select(start, solved));
        Clustering clustering = Recipes.solve(new Problem(x, options, sampledStart, progress));
        clustering = clustering.withLabels(Partitions.largestFirst(clustering.labels()));
        return new Solution(new Assignment(samples, solved, scaling, x, clustering, options), progress);
    }

    private static void check(double[][] samples, Method method) {
        if (samples.length == 0 || samples[0].length == 0) {
            throw new UnsuitableInput("there are no " + (samples.length == 0 ? "samples" : "channels"));
        }
        boolean takesMissing = method == Method.AUTO || method == Method.ILRR;
        for (int row = 0; row < samples.length; row++) {
            double[] sample = samples[row];
            if (sample.length != samples[0].length) {
                throw new UnsuitableInput(
                        "row " + row + " has " + sample.length + " values, but row 0 has " + samples[0].length);
            }
            for (double value : sample) {
                if (Double.isInfinite(value)) {
                    throw new UnsuitableInput("row " + row + " holds an infinite value");
                }
                if (Double.isNaN(value) && !takesMissing) {
                    throw new UnsuitableInput("row " + row + " has a missing value, which "
                            + method.name().toLowerCase(Locale.ROOT) + " cannot take; ilrr and auto can");
                }
            }
        }
    }
}
