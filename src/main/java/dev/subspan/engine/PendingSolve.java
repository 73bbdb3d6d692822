package dev.subspan.engine;

import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.discover.WindowSolve;
import dev.subspan.solver.Progress;
import java.util.function.Supplier;

/** An early solve that a stream's next sample needs. It runs once, on whichever thread comes first, and others wait for that. */
public final class PendingSolve implements Runnable {
    private final WindowSolve solve;
    private Supplier<Proposal> outcome = () -> {
        throw new IllegalStateException("an early solve ended in an error on another thread");
    };
    private volatile boolean done;

    PendingSolve(WindowSolve solve) {
        this.solve = solve;
    }

    /** An exception of the solve is kept for {@link StreamModel#finishSolve}. */
    @Override
    public synchronized void run() {
        if (done) {
            return;
        }
        try {
            Proposal proposal = solve.run(Progress.NONE);
            outcome = () -> proposal;
        } catch (RuntimeException e) {
            outcome = () -> {
                throw e;
            };
        } finally {
            done = true;
        }
    }

    public boolean isDone() {
        return done;
    }

    synchronized Proposal proposal() {
        run();
        return outcome.get();
    }
}
