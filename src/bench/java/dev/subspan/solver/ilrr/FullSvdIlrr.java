package dev.subspan.solver.ilrr;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import java.util.Arrays;

/**
 * ILRR with the paper's steps as printed, to measure {@link Ilrr} against: Z is samples by samples, and each step takes
 * its full SVD. The start, the schedule and the matrix kernels are the same.
 */
public final class FullSvdIlrr {

    private final double lambda;
    private final int[] missing;
    private final Matrix d;
    private final Matrix y1;
    private final Matrix y2;
    private final Matrix y3;
    private Matrix x;
    private Matrix e;
    private Matrix z;

    private FullSvdIlrr(Matrix m, double lambda) {
        this.lambda = lambda;
        missing = FirstGuess.gaps(m);
        d = FirstGuess.of(m, Progress.NONE);
        x = d.copy();
        e = Matrix.zeros(m.rows(), m.columns());
        y1 = e.copy();
        y3 = e.copy();
        z = Matrix.zeros(m.columns(), m.columns());
        y2 = z.copy();
    }

    /** Returns Z. */
    public static Matrix solve(Matrix m, Ilrr.Options options) {
        FullSvdIlrr ilrr = new FullSvdIlrr(m, options.lambda());
        options.schedule().run("ILRR", Progress.NONE, ilrr::step);
        return ilrr.z;
    }

    private double step(double mu) {
        Svd svd = Svd.of(z.plus(1 / mu, y2));
        double[] shrunk =
                Arrays.stream(svd.values()).map(s -> Math.max(0, s - 1 / mu)).toArray();
        Matrix j = new Svd(svd.u(), shrunk, svd.v()).product();
        // Woodbury's identity spares it one of the two large inverses.
        Matrix right = x.transposeTimes(d.minus(e).add(1 / mu, y1)).add(1, j).add(-1 / mu, y2);
        z = right.minus(x.transposeTimes(Cholesky.of(x.rowGram(), 1).solve(x.times(right))));
        Matrix xz = x.times(z);
        for (int i : missing) {
            d.data()[i] = (xz.data()[i] + e.data()[i] + x.data()[i] + (y3.data()[i] - y1.data()[i]) / mu) / 2;
        }
        e = Prox.columns(d.minus(xz).add(1 / mu, y1), lambda / mu);
        Matrix target = d.minus(e).add(1 / mu, y1).timesTranspose(z).add(1, d).add(-1 / mu, y3);
        x = Cholesky.of(z.rowGram(), 1).solve(target.transpose()).transpose();
        Matrix dataGap = d.minus(x.times(z)).add(-1, e);
        Matrix splitGap = z.minus(j);
        Matrix copyGap = x.minus(d);
        y1.add(mu, dataGap);
        y2.add(mu, splitGap);
        y3.add(mu, copyGap);
        return Math.max(dataGap.maxAbs(), Math.max(splitGap.maxAbs(), copyGap.maxAbs()));
    }
}
