package dev.subspan.solver.latent;

import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Graph;
import java.util.Arrays;

/**
 * Robust structure low-rank representation in latent space: minimises |Z|* + β |M ∘ Z|₁ + α/2 tr(Z'LZ) + λ (|PA - PAZ|²
 * + |A - P'PA|²) subject to PP' = I. A is the data as {@link Rpca} recovers it, M holds its samples' distances, and L is
 * the Laplacian of their neighbour graph. From You, Palade and Wu, "Robust structure low-rank representation in latent
 * space", Engineering Applications of Artificial Intelligence 2019.
 */
public final class LatRslrr {

    private static final int NEIGHBOURS = 8;

    /** The latent space's dimension, the three weights, and how often P and Z take turns. */
    public record Options(int dimension, double alpha, double beta, double lambda, int rounds, Schedule schedule) {

        public static Options of(int dimension) {
            return new Options(dimension, 0.003, 0.01, 10, 2, new Schedule(1, 1.8, 1e-3, 100));
        }
    }

    /** Z; P, with a row for each latent dimension; and the objective after each round. */
    public record Result(Matrix z, Matrix projection, double[] objectives, Convergence convergence) {}

    private final Options options;
    private final Matrix a;
    private final Matrix distances;
    private final Matrix laplacian;
    private Matrix z;

    private LatRslrr(Matrix a, Options options) {
        this.options = options;
        this.a = a;
        Matrix cosines = Affinity.ofAngles(a, 1);
        distances = distances(cosines);
        laplacian = laplacian(Graph.strongest(cosines, NEIGHBOURS));
        z = Matrix.zeros(a.columns(), a.columns());
    }

    /** Represents the recovered samples, one a column, which are first brought to unit length. */
    public static Result solve(Matrix recovered, Options options, Progress progress) {
        Svd span = Svd.leading(recovered.unitColumns(), Integer.MAX_VALUE);
        LatRslrr solver = new LatRslrr(span.coordinates(), options);
        int rank = span.values().length;
        Matrix axes = Matrix.identity(rank).firstColumns(Math.min(rank, options.dimension()));
        Convergence convergence = Convergence.DIRECT;
        double[] objectives = new double[options.rounds()];
        for (int round = 0; round < options.rounds(); round++) {
            axes = round == 0 ? axes : solver.latentAxes();
            convergence = convergence.then(solver.represent(axes, progress));
            objectives[round] = solver.objective(axes);
        }
        return new Result(solver.z, span.u().times(axes).transpose(), objectives, convergence);
    }

    /** The P-step: the directions that keep the most of A and the least of its residual. */
    private Matrix latentAxes() {
        Matrix gain = a.rowGram().add(-1, a.minus(a.times(z)).rowGram());
        return Eigen.leading(gain, options.dimension()).vectors();
    }

    /** The Z-step, by ALM, with one copy of Z for the nuclear norm and one for the weighted ℓ1 norm. */
    private Convergence represent(Matrix axes, Progress progress) {
        Matrix fit = axes.transposeTimes(a).columnGram().scale(2 * options.lambda());
        Eigen smooth = Eigen.of(fit.plus(options.alpha(), laplacian));
        Matrix y1 = Matrix.zeros(z.rows(), z.columns());
        Matrix y2 = y1.copy();
        return options.schedule().run("LatRSLRR", progress, mu -> {
            Matrix lowRank = Prox.spectrum(z.plus(1 / mu, y1), 1 / mu);
            Matrix sparse = Prox.entries(z.plus(1 / mu, y2), options.beta() / mu, distances);
            Matrix target = fit.plus(mu, lowRank).add(mu, sparse).add(-1, y1).add(-1, y2);
            double[] damping = Arrays.stream(smooth.values())
                    .map(value -> 1 / Math.sqrt(value + 2 * mu))
                    .toArray();
            z = smooth.vectors().scaleColumns(damping).rowGram().times(target);
            Matrix lowRankGap = z.minus(lowRank);
            Matrix sparseGap = z.minus(sparse);
            y1.add(mu, lowRankGap);
            y2.add(mu, sparseGap);
            return Math.max(lowRankGap.maxAbs(), sparseGap.maxAbs());
        });
    }

    private double objective(Matrix axes) {
        Matrix latent = axes.transposeTimes(a);
        double[] pulled = laplacian.times(z).data();
        double sum = Arrays.stream(Svd.leading(z, Integer.MAX_VALUE).values()).sum();
        for (int i = 0; i < pulled.length; i++) {
            double entry = z.data()[i];
            sum += options.beta() * distances.data()[i] * Math.abs(entry) + options.alpha() / 2 * entry * pulled[i];
        }
        double misfit = latent.minus(latent.times(z)).norm();
        double lost = a.minus(axes.times(latent)).norm();
        return sum + options.lambda() * (misfit * misfit + lost * lost);
    }

    /** The paper's equation 9. */
    private static Matrix distances(Matrix cosines) {
        double[] values = cosines.data();
        double sigma = Math.max(1 - Arrays.stream(values).average().orElse(0), 1e-12);
        return new Matrix(
                cosines.rows(),
                cosines.columns(),
                Arrays.stream(values)
                        .map(cosine -> 1 - Math.exp(Math.min(0, cosine - 1) / sigma))
                        .toArray());
    }

    private static Matrix laplacian(Graph graph) {
        Matrix laplacian = graph.dense().scale(-1);
        double[] degrees = graph.degrees();
        for (int i = 0; i < degrees.length; i++) {
            laplacian.set(i, i, degrees[i]);
        }
        return laplacian;
    }
}
