package dev.subspan.engine;

import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.discover.WindowSolve;
import dev.subspan.solver.Progress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** An early solve that the next sample needs. It runs once, on whichever thread comes first. */
final class PendingSolve {
    private final FutureTask<Proposal> task;

    PendingSolve(WindowSolve solve) {
        task = new FutureTask<>(() -> solve.run(Progress.NONE));
    }

    FutureTask<Proposal> task() {
        return task;
    }

    /** Runs it here, or waits for the thread that does, and throws what it threw. */
    Proposal proposal() {
        task.run();
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for an early solve");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }
}
