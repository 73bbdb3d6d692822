package dev.subspan.solver;

/** Hears from a solve at each of its steps, and can stop it. */
@FunctionalInterface
public interface Progress {

    Progress NONE = (stage, done) -> {};

    /**
     * Called on the solving thread.
     *
     * @param done the share of this stage that is done, from 0 to 1
     * @throws java.util.concurrent.CancellationException to cancel the solve, whose caller then gets the exception
     */
    void step(String stage, double done);
}
