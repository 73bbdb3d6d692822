package dev.subspan.view;

import dev.subspan.engine.Solve;
import dev.subspan.linalg.Matrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that was solved whole, as a report needs it.
 *
 * @param data one row of the file a column, in the file's own units; NaN where missing
 * @param trajectories whether each row is a track: x and y in the first frame, x and y in the second, and so on
 * @param clusters each row's cluster, from 0
 * @param scores each row's score, where above 1 is an outlier
 * @param dimensions the dimension of each cluster's subspace
 */
public record SolvedFile(
        List<String> channels,
        Matrix data,
        boolean trajectories,
        int[] clusters,
        double[] scores,
        int[] dimensions,
        Solve.Summary summary,
        @Nullable Affinity affinity) {

    /** How strongly each pair of solved rows is tied, in any order, with the cluster of each. */
    public record Affinity(Matrix weights, int[] clusters) {}
}
