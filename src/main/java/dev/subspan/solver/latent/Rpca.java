package dev.subspan.solver.latent;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;

/**
 * Robust PCA: minimises |A|* + λ |E|₁ subject to X = A + E, by inexact ALM. From Candès, Li, Ma and Wright, "Robust
 * Principal Component Analysis?", JACM 2011.
 */
public final class Rpca {

    /** A and E. */
    public record Result(Matrix lowRank, Matrix errors, Convergence convergence) {}

    private final Matrix x;
    private final double lambda;
    private final Matrix y;
    private Matrix a;
    private Matrix e;

    private Rpca(Matrix x, double lambda) {
        this.x = x;
        this.lambda = lambda;
        a = x;
        e = Matrix.zeros(x.rows(), x.columns());
        y = e.copy();
    }

    /** The paper's λ. */
    public static double usualLambda(Matrix x) {
        return 1 / Math.sqrt(Math.max(x.rows(), x.columns()));
    }

    /** Splits a matrix, until |X - A - E| is within {@code tolerance} of |X|. */
    public static Result solve(Matrix x, double lambda, double tolerance, Progress progress) {
        double[] top = Svd.leading(x, 1).values();
        Rpca rpca = new Rpca(x, lambda);
        if (top.length == 0) {
            return new Result(x, rpca.e, Convergence.DIRECT);
        }
        double size = x.norm();
        Convergence convergence =
                new Schedule(1.25 / top[0], 1.5, tolerance, 100).run("RPCA", progress, mu -> rpca.step(mu) / size);
        return new Result(rpca.a, rpca.e, convergence);
    }

    private double step(double mu) {
        Matrix target = x.plus(1 / mu, y);
        a = Prox.spectrum(target.minus(e), 1 / mu);
        e = Prox.entries(target.add(-1, a), lambda / mu);
        Matrix gap = x.minus(a).add(-1, e);
        y.add(mu, gap);
        return gap.norm();
    }
}
