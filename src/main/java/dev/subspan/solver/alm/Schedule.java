package dev.subspan.solver.alm;

import dev.subspan.solver.Progress;

/**
 * Inexact ALM: the penalty starts at {@code mu} and grows by {@code rho} a step, until the constraints' residual is
 * within {@code tolerance}.
 */
public record Schedule(double mu, double rho, double tolerance, int maxSteps) {

    /** For samples of about unit length. */
    public static final Schedule DEFAULT = new Schedule(0.1, 1.3, 1e-5, 500);

    private static final double MAX_MU = 1e10;

    /** One update of every variable and multiplier. */
    @FunctionalInterface
    public interface Step {

        /** Returns the constraints' residual after the update. */
        double take(double mu);
    }

    public Convergence run(String stage, Progress progress, Step step) {
        double penalty = mu;
        double done = 0;
        for (int steps = 1; steps <= maxSteps; steps++) {
            progress.step(stage, done);
            double residual = step.take(penalty);
            if (residual <= tolerance) {
                return new Convergence(steps, true);
            }
            // The residual falls about geometrically, so its logarithm measures the way gone.
            double gone = Math.log(residual) / Math.log(tolerance);
            done = gone > done && gone < 1 ? gone : done;
            penalty = Math.min(penalty * rho, Math.max(mu, MAX_MU));
        }
        return new Convergence(maxSteps, false);
    }
}
