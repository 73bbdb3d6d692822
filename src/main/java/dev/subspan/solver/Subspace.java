package dev.subspan.solver;

/**
 * The flat that one cluster lies in, in the input's units.
 *
 * @param size how many samples the cluster has
 * @param mean the cluster's centre
 * @param basis orthonormal directions, each with a value for every channel
 */
public record Subspace(int size, double[] mean, double[][] basis) {

    public int dimension() {
        return basis.length;
    }
}
