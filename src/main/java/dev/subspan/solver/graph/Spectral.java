package dev.subspan.solver.graph;

import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;

/** Normalised cuts: the leading eigenpairs of D^-1/2 W D^-1/2, from which any number of clusters up to a limit is read. */
public record Spectral(Eigen eigen) {

    private static final double TOLERANCE = 1e-4;
    private static final int RESTARTS = 6;

    /** Prepares cuts of a dense affinity into at most {@code maxK} clusters. */
    public static Spectral of(Matrix affinity, int maxK) {
        int n = affinity.rows();
        double[] factors = inverseRoots(
                Arrays.stream(affinity.meanColumn()).map(mean -> mean * n).toArray());
        Matrix normalised = affinity.scaleRows(factors).scaleColumns(factors);
        return new Spectral(
                n < 400 + 20 * maxK
                        ? Eigen.leading(normalised, maxK + 1)
                        : Eigen.leading(normalised::times, n, maxK + 1, TOLERANCE));
    }

    /** Prepares cuts of a sparse affinity into at most {@code maxK} clusters. */
    public static Spectral of(Graph graph, int maxK) {
        Graph normalised = graph.scaled(inverseRoots(graph.degrees()));
        return new Spectral(
                graph.size() < 150 + 6 * maxK
                        ? Eigen.leading(normalised.dense(), maxK + 1)
                        : Eigen.leading(normalised::times, graph.size(), maxK + 1, TOLERANCE));
    }

    private static double[] inverseRoots(double[] degrees) {
        return Arrays.stream(degrees)
                .map(degree -> degree > 1e-150 ? 1 / Math.sqrt(degree) : 0)
                .toArray();
    }

    /** Each sample's cluster, from 0. There are fewer than k only if fewer samples differ. */
    public int[] labels(int k, Random random) {
        return KMeans.cluster(embedding(k), k, RESTARTS, random);
    }

    /** A unit column for each sample, from the k leading eigenvectors. */
    public Matrix embedding(int k) {
        return eigen.first(k).vectors().transpose().unitColumns();
    }

    /** The relative eigengap at k: larger means a cleaner cut. */
    public double gap(int k) {
        double[] values = eigen.values();
        if (k >= values.length) {
            return 0;
        }
        double inside = Math.max(0, 1 - Arrays.stream(values, 0, k).sum() / k);
        return (1 - values[k] - inside) / (inside + 1e-3);
    }

    /** The k, from {@code minK} to the limit, after which the eigenvalues fall the most. */
    public int widestGap(int minK) {
        double[] values = eigen.values();
        int best = Math.min(minK, values.length);
        for (int k = best + 1; k < values.length; k++) {
            if (values[k - 1] - values[k] > values[best - 1] - values[best]) {
                best = k;
            }
        }
        return best;
    }

    /**
     * The LRR paper's estimate of k, up to the limit: a soft count of the Laplacian's eigenvalues below {@code tau}, for
     * which the paper takes 0.08.
     */
    public int softCount(double tau) {
        double count = 0;
        for (double value : eigen.values()) {
            double ratio = Math.max(0, 1 - value) / tau;
            count += ratio >= 1 ? 0 : 1 - Math.log1p(ratio * ratio) / Math.log(2);
        }
        return (int) Math.max(1, Math.min(eigen.values().length - 1, Math.round(count)));
    }
}
