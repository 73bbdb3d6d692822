package dev.subspan.engine;

import dev.subspan.solver.Progress;

/** A full solve of a snapshot of one model. It shares nothing that changes, so it can run on any thread. */
@FunctionalInterface
public interface Solve {

    Result run(Progress progress);

    /** What a solve found, for {@link StreamModel#adopt} on the model that began it. */
    interface Result {
        Summary summary();
    }

    /** How a solve went: the method that ran, the samples it saw, and the clusters that it proposes. */
    record Summary(String method, int samples, int clusters, int steps, boolean converged) {
        /** Stands for the method where there was nothing for one to decide. */
        public static final String NO_METHOD = "none";
    }
}
