package dev.subspan.service.solve;

import dev.subspan.engine.Solve;
import org.jspecify.annotations.Nullable;

/** One full solve, shared between the pipeline that wants it and the thread that runs it. */
public final class SolveJob {

    /** The event-bus address that takes these. */
    public static final String ADDRESS = "subspan.solver";

    private final String stream;
    private final Solve solve;
    private volatile boolean cancelled;
    private volatile boolean done;
    private volatile Solve.@Nullable Result result;

    public SolveJob(String stream, Solve solve) {
        this.stream = stream;
        this.solve = solve;
    }

    /** Stops it at its next step. */
    public void cancel() {
        cancelled = true;
    }

    public boolean isDone() {
        return done;
    }

    /** Null if it failed or was cancelled. */
    public Solve.@Nullable Result result() {
        return cancelled ? null : result;
    }

    String stream() {
        return stream;
    }

    Solve solve() {
        return solve;
    }

    boolean isCancelled() {
        return cancelled;
    }

    void finish(Solve.@Nullable Result found) {
        result = found;
        done = true;
    }
}
