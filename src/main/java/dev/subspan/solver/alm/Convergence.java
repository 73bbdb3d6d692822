package dev.subspan.solver.alm;

/** How an iteration ended: after how many steps, and whether it met its tolerance before its limit. */
public record Convergence(int steps, boolean converged) {

    /** For a result in closed form. */
    public static final Convergence DIRECT = new Convergence(0, true);

    /** This iteration followed by another. */
    public Convergence then(Convergence next) {
        return new Convergence(steps + next.steps, converged && next.converged);
    }
}
