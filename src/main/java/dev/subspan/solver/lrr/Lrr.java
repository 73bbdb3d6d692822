package dev.subspan.solver.lrr;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Tuning.ErrorNorm;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Low-rank representation: minimises |Z|* + λ |E| subject to X = A Z + E, by inexact ALM. From Liu, Lin, Yan, Sun, Yu
 * and Ma, "Robust Recovery of Subspace Structures by Low-Rank Representation", TPAMI 2013.
 *
 * <p>With A = U S V', the minimiser is Z = V W for some W, and the step for W is diagonal.
 */
public final class Lrr {

    /** A larger {@code lambda} takes less of the data for error. */
    public record Options(double lambda, ErrorNorm norm, Schedule schedule) {

        public static Options of(double lambda) {
            return new Options(lambda, ErrorNorm.L21, Schedule.DEFAULT);
        }
    }

    /** Z is {@code rowSpace} times {@code weights}; {@code errors} is E, and X - E is the corrected data. */
    public record Result(Matrix rowSpace, Matrix weights, Matrix errors, Convergence convergence) {

        public Matrix z() {
            return rowSpace.times(weights);
        }

        /** U √S of Z = U S V', with a column for each atom: the vectors whose angles make the paper's affinity. */
        public Matrix shape() {
            Svd svd = Svd.leading(weights, Integer.MAX_VALUE);
            svd = svd.first(svd.rank(1e-4));
            double[] roots = Arrays.stream(svd.values()).map(Math::sqrt).toArray();
            return svd.u().scaleColumns(roots).transpose().timesTranspose(rowSpace);
        }
    }

    private final Matrix x;
    private final @Nullable Matrix basis;
    private final double[] s;
    private final Options options;
    private final Matrix y1;
    private final Matrix y2;
    private final Matrix w;
    private Matrix e;

    /** Without a basis, x is already given in U's coordinates. */
    private Lrr(Matrix x, @Nullable Matrix basis, double[] s, Options options) {
        this.x = x;
        this.basis = basis;
        this.s = s;
        this.options = options;
        w = Matrix.zeros(s.length, x.columns());
        y2 = w.copy();
        e = Matrix.zeros(x.rows(), x.columns());
        y1 = e.copy();
    }

    /** Represents the samples, one a column, by themselves. */
    public static Result solve(Matrix x, Options options, Progress progress) {
        return solve(Svd.leading(x, Integer.MAX_VALUE), options, progress);
    }

    /** The same for samples whose decomposition is at hand. Cutting that short makes the solve quicker. */
    public static Result solve(Svd x, Options options, Progress progress) {
        if (options.norm() == ErrorNorm.L1) {
            return new Lrr(x.product(), x.u(), x.values(), options).run(x.v(), progress);
        }
        // The other norms do not change under rotation, so the whole solve fits in the data's own span.
        Result rotated = new Lrr(x.coordinates(), null, x.values(), options).run(x.v(), progress);
        return new Result(x.v(), rotated.weights(), x.u().times(rotated.errors()), rotated.convergence());
    }

    /** Represents the samples by the columns of a dictionary. */
    public static Result solve(Matrix x, Matrix dictionary, Options options, Progress progress) {
        Svd a = Svd.leading(dictionary, Integer.MAX_VALUE);
        return new Lrr(x, a.u(), a.values(), options).run(a.v(), progress);
    }

    private Result run(Matrix rowSpace, Progress progress) {
        Convergence convergence = options.schedule().run("LRR", progress, this::step);
        return new Result(rowSpace, w, e, convergence);
    }

    private double step(double mu) {
        Matrix j = Prox.spectrum(w.plus(1 / mu, y2), 1 / mu);
        Matrix target = x.minus(e).add(1 / mu, y1);
        double splitGap = fit(basis == null ? target : basis.transposeTimes(target), j, mu);
        return Math.max(splitGap, explain(basis == null ? w.scaleRows(s) : basis.times(w.scaleRows(s)), target, mu));
    }

    /**
     * Sets W to the minimiser of |S W - target|² + |W - J + Y2/μ|², and moves Y2. Returns the largest entry of W - J. One
     * pass does it all, because whole-matrix steps cost as much here as the decomposition does.
     */
    private double fit(Matrix target, Matrix j, double mu) {
        double[] damping =
                Arrays.stream(s).map(value -> 1 / (1 + value * value)).toArray();
        double[] weights = w.data();
        double[] wanted = target.data();
        double[] lowRank = j.data();
        double[] multipliers = y2.data();
        double pull = -1 / mu;
        double largest = 0;
        for (int at = 0; at < weights.length; ) {
            for (int i = 0; i < s.length; i++, at++) {
                weights[at] = (wanted[at] * s[i] + (lowRank[at] + pull * multipliers[at])) * damping[i];
                double gap = weights[at] - lowRank[at];
                multipliers[at] += mu * gap;
                largest = Math.max(largest, Math.abs(gap));
            }
        }
        return largest;
    }

    /** Sets E from A Z, and moves Y1. Returns the largest entry of X - A Z - E. Both matrices are overwritten. */
    private double explain(Matrix fitted, Matrix scratch, double mu) {
        double[] samples = x.data();
        double[] unexplained = fitted.data();
        double[] shifted = scratch.data();
        double[] multipliers = y1.data();
        double pull = 1 / mu;
        for (int at = 0; at < samples.length; at++) {
            unexplained[at] = samples[at] - unexplained[at];
            shifted[at] = unexplained[at] + pull * multipliers[at];
        }
        e = shrink(scratch, options.lambda() / mu);
        double[] errors = e.data();
        double largest = 0;
        for (int at = 0; at < samples.length; at++) {
            double gap = unexplained[at] - errors[at];
            multipliers[at] += mu * gap;
            largest = Math.max(largest, Math.abs(gap));
        }
        return largest;
    }

    private Matrix shrink(Matrix m, double t) {
        return switch (options.norm()) {
            case L21 -> Prox.columns(m, t);
            case L1 -> Prox.entries(m, t);
            case FROBENIUS -> m.scale(1 / (1 + 2 * t));
        };
    }
}
