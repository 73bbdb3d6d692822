package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.SolverOptions;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Samples to cluster, and how.
 *
 * @param x one scaled sample a column
 * @param start a partition to start from, with negative labels for samples in no cluster
 */
public record Problem(Matrix x, SolverOptions options, int @Nullable [] start, Progress progress) {

    Preset preset() {
        return options.preset();
    }

    /** The number of clusters, or 0 if it is to be found. */
    int k() {
        return Math.min(options.k(), x.columns());
    }

    /** The most clusters that the answer may have. */
    int maxK() {
        if (k() > 0) {
            return k();
        }
        int usual = switch (preset()) {
            case SENSORS, MOVEMENT, GROUPS -> 40;
            case TRACKING, GENES -> 10;
            case IMAGES -> 120;
        };
        return Math.max(1, Math.min(options.maxK() > 0 ? options.maxK() : usual, x.columns() / 5));
    }

    /** The same sequence at every call. */
    Random random() {
        return new Random(options.seed());
    }

    /** The user's λ, or else the usual one. */
    double lambda(double usual) {
        return options.tuning().lambda() > 0 ? options.tuning().lambda() : usual;
    }

    Problem with(Matrix samples) {
        return new Problem(samples, options, start, progress);
    }
}
