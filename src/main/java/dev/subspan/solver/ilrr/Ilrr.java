package dev.subspan.solver.ilrr;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.lrr.Lrr;
import java.util.Arrays;

/**
 * Incomplete low-rank representation: minimises |Z|* + λ |E|₂,₁ subject to D = D Z + E, where D agrees with the observed
 * entries, by inexact ALM with the copies X = D and J = Z. From Shi, Yang, Yong and Zheng, "Low-Rank Representation for
 * Incomplete Data", Mathematical Problems in Engineering 2014, whose equations the comments number.
 *
 * <p>A minimiser Z lies in the row space of X = U S V'. So Z = V W, J and Y₂ are kept as coordinates in V and carried
 * over as V moves, and no step decomposes or stores a matrix of samples by samples.
 */
public final class Ilrr {

    /** Directions of X weaker than this share are rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    /** A larger {@code lambda} takes less of the data for error. */
    public record Options(double lambda, Schedule schedule) {

        /** For samples of about unit length. From a lower penalty, the gaps of noisy samples drift from a good start. */
        public static Options of(double lambda) {
            return new Options(lambda, new Schedule(1, 1.2, 1e-5, 500));
        }
    }

    /** The representation of the completed samples D: Z, E and the shape vectors, as LRR gives them. */
    public record Result(Lrr.Result representation, Matrix completed) {}

    private final double lambda;
    private final int[] missing;
    private final Matrix d;
    private final Matrix y1;
    private final Matrix y3;
    private Matrix x;
    private Matrix e;
    private Matrix v;
    private Matrix w;
    private Matrix y2;

    private Ilrr(Matrix m, double lambda, Progress progress) {
        this.lambda = lambda;
        missing = FirstGuess.gaps(m);
        d = FirstGuess.of(m, progress);
        x = d.copy();
        e = Matrix.zeros(m.rows(), m.columns());
        y1 = e.copy();
        y3 = e.copy();
        v = Matrix.zeros(m.columns(), 0);
        w = Matrix.zeros(0, m.columns());
        y2 = w;
    }

    /** Completes and represents the samples, one a column, with NaN where a value is missing. */
    public static Result solve(Matrix m, Options options, Progress progress) {
        Ilrr ilrr = new Ilrr(m, options.lambda(), progress);
        Convergence convergence = options.schedule().run("ILRR", progress, ilrr::step);
        return new Result(new Lrr.Result(ilrr.v, ilrr.w, ilrr.e, convergence), ilrr.d);
    }

    private double step(double mu) {
        Svd dictionary = followRowSpace();
        Matrix j = Prox.spectrum(w.plus(1 / mu, y2), 1 / mu); // (11)
        w = represent(dictionary, d.minus(e).add(1 / mu, y1), j.plus(-1 / mu, y2)); // (14)
        Matrix xz = dictionary.u().scaleColumns(dictionary.values()).times(w);
        fillGaps(xz, mu); // (16)
        e = Prox.columns(d.minus(xz).add(1 / mu, y1), lambda / mu); // (17)
        x = refit(d.minus(e).add(1 / mu, y1), d.plus(-1 / mu, y3)); // (19)
        Matrix dataGap = d.minus(x.times(v).times(w)).add(-1, e);
        Matrix splitGap = w.minus(j);
        Matrix copyGap = x.minus(d);
        y1.add(mu, dataGap); // (21)
        y2.add(mu, splitGap);
        y3.add(mu, copyGap);
        return Math.max(dataGap.maxAbs(), Math.max(splitGap.maxAbs(), copyGap.maxAbs()));
    }

    /** Decomposes X, and moves the coordinates into its row space. */
    private Svd followRowSpace() {
        Svd svd = Svd.leading(x, Integer.MAX_VALUE);
        svd = svd.first(svd.rank(NEGLIGIBLE));
        Matrix turn = svd.v().transposeTimes(v);
        v = svd.v();
        w = turn.times(w);
        y2 = turn.times(y2);
        return svd;
    }

    /** The W that minimises |U S W - target|² + |W - anchor|². */
    private static Matrix represent(Svd x, Matrix target, Matrix anchor) {
        double[] damping = Arrays.stream(x.values()).map(s -> 1 / (1 + s * s)).toArray();
        return x.u().scaleColumns(x.values())
                .transposeTimes(target)
                .add(1, anchor)
                .scaleRows(damping);
    }

    private void fillGaps(Matrix xz, double mu) {
        for (int i : missing) {
            d.data()[i] = (xz.data()[i] + e.data()[i] + x.data()[i] + (y3.data()[i] - y1.data()[i]) / mu) / 2;
        }
    }

    /** The X that minimises |X V W - target|² + |X - anchor|². It differs from the anchor only within V. */
    private Matrix refit(Matrix target, Matrix anchor) {
        Matrix miss = target.minus(anchor.times(v).times(w));
        Matrix move = miss.timesTranspose(w).times(Cholesky.of(w.rowGram(), 1).inverse());
        return anchor.add(1, move.timesTranspose(v));
    }
}
