package dev.subspan.solver.baseline;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import java.util.Arrays;

/** Representations that follow from the data's SVD. Each is given as a factor F, with Z = F'F. */
public final class ClosedForms {

    private ClosedForms() {}

    /**
     * The shape interaction matrix V V' at some rank. From Costeira and Kanade, "A Multibody Factorization Method for
     * Independently Moving Objects", IJCV 1998.
     */
    public static Matrix sim(Svd x, int rank) {
        return x.first(rank).v().transpose();
    }

    /**
     * The shape interaction matrix with a soft edge in place of a rank: the minimiser of t |Z|² + |X - XZ|². From Lu and
     * others, "Robust and Efficient Subspace Segmentation via Least Squares Regression", ECCV 2012.
     */
    public static Matrix ridge(Svd x, double t) {
        return x.v().scaleColumns(Arrays.stream(x.values())
                        .map(s -> s / Math.sqrt(s * s + t))
                        .toArray())
                .transpose();
    }

    /**
     * The symmetric minimiser of |Z|* + τ/2 |X - XZ|². From Vidal and Favaro, "Low Rank Subspace Clustering (LRSC)",
     * Pattern Recognition Letters 2014.
     */
    public static Matrix lrsc(Svd x, double tau) {
        double[] roots = Arrays.stream(x.values())
                .filter(s -> tau * s * s > 1)
                .map(s -> Math.sqrt(1 - 1 / (tau * s * s)))
                .toArray();
        return x.v().firstColumns(roots.length).scaleColumns(roots).transpose();
    }
}
