package dev.subspan.solver.baseline;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.graph.Neighbours;
import java.util.Arrays;

/**
 * Sparse subspace clustering: minimises |Z|₁ + λ/2 |X - XZ|² subject to diag(Z) = 0, by ALM. From Elhamifar and Vidal,
 * "Sparse Subspace Clustering: Algorithm, Theory, and Applications", TPAMI 2013.
 */
public final class Ssc {

    private static final Schedule SCHEDULE = new Schedule(10, 1.08, 2e-4, 300);

    /** Z, and the λ that was used. */
    public record Result(Matrix z, double lambda, Convergence convergence) {}

    private final Svd x;
    private final double lambda;
    private final Matrix y;
    private Matrix z;

    private Ssc(Svd x, double lambda) {
        this.x = x;
        this.lambda = lambda;
        z = Matrix.zeros(x.v().rows(), x.v().rows());
        y = z.copy();
    }

    /** Represents unit columns. λ is {@code alpha} times the least at which a typical sample uses any other. */
    public static Result solve(Matrix x, double alpha, Progress progress) {
        double coherence = Arrays.stream(Neighbours.byAngle(x, 1).closeness())
                .flatMapToDouble(Arrays::stream)
                .average()
                .orElse(1);
        Ssc ssc = new Ssc(Svd.leading(x, Integer.MAX_VALUE), alpha / Math.max(coherence, 1e-3));
        Convergence convergence = SCHEDULE.run("SSC", progress, ssc::step);
        return new Result(ssc.z, ssc.lambda, convergence);
    }

    private double step(double mu) {
        // The least-squares step moves its target only within the row space of X.
        Matrix target = z.plus(-1 / mu, y);
        double[] pull = Arrays.stream(x.values())
                .map(s -> lambda * s * s / (lambda * s * s + mu))
                .toArray();
        Matrix miss = x.v().transpose().add(-1, x.v().transposeTimes(target));
        Matrix dense = target.add(1, x.v().scaleColumns(pull).times(miss));
        z = Prox.entries(dense.plus(1 / mu, y), 1 / mu);
        for (int i = 0; i < z.rows(); i++) {
            z.set(i, i, 0);
        }
        Matrix gap = dense.add(-1, z);
        y.add(mu, gap);
        return gap.maxAbs();
    }
}
