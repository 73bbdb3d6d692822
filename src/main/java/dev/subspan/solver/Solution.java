package dev.subspan.solver;

import dev.subspan.linalg.Matrix;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A clustering of every sample. Arrays have an entry for each row of the input, in its order, and are the caller's to
 * keep. The larger results are worked out when they are asked for, from the samples, which must not change meanwhile.
 */
public final class Solution {

    /**
     * How strongly each pair of the solved rows is tied.
     *
     * @param rows the solved rows, in the order of the matrix
     */
    public record Affinity(int[] rows, double[][] weights) {}

    private final Assignment assignment;
    private final int[] labels;
    private final double[] scores;

    Solution(Assignment assignment, Progress progress) {
        this.assignment = assignment;
        labels = new int[assignment.rows()];
        scores = new double[labels.length];
        assignment.assignAll(labels, scores, progress);
    }

    /** The options that were asked for. */
    public SolverOptions options() {
        return assignment.options();
    }

    /** Each row's cluster, from 0. An outlier has its nearest. */
    public int[] labels() {
        return labels.clone();
    }

    /** Each row's distance from its cluster, scaled so that above 1 is an outlier. */
    public double[] scores() {
        return scores.clone();
    }

    /** How many clusters there are. That is fewer than were asked for only if too few samples differ. */
    public int clusters() {
        return assignment.clusters();
    }

    /** The method that had the last word; never {@link Method#AUTO}. */
    public Method method() {
        return assignment.clustering().method();
    }

    /** The methods and settings that were used, in words. */
    public String description() {
        return assignment.clustering().detail();
    }

    public int steps() {
        return assignment.clustering().convergence().steps();
    }

    /** Whether every iteration met its tolerance before its limit of steps. */
    public boolean converged() {
        return assignment.clustering().convergence().converged();
    }

    /** How many rows were solved together. The others were assigned to the clusters of those. */
    public int solvedRows() {
        return assignment.solved().length;
    }

    /** Each cluster's subspace. */
    public List<Subspace> subspaces() {
        return assignment.subspaces(labels);
    }

    /**
     * The rows without their errors, and with their missing values filled in. Where the method recovers no matrix of its
     * own, and for rows that were assigned, that is the nearest point of the row's subspace.
     */
    public double[][] cleaned() {
        double[][] cleaned = new double[labels.length][];
        assignment.clean(labels, (row, values) -> cleaned[row] = values);
        return cleaned;
    }

    /** The distance from each row to its cleaned form, over the values that it has, in the input's units. */
    public double[] errors() {
        double[] errors = new double[labels.length];
        assignment.clean(labels, (row, values) -> errors[row] = assignment.distance(row, values));
        return errors;
    }

    /** The affinity that was cut into clusters. A method that makes none, as k-means, gives none. */
    public Optional<Affinity> affinity() {
        Supplier<Matrix> affinity = assignment.clustering().affinity();
        return affinity == null
                ? Optional.empty()
                : Optional.of(
                        new Affinity(assignment.solved().clone(), affinity.get().toColumns()));
    }
}
