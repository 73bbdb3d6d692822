package dev.subspan.engine;

import dev.subspan.linalg.Matrix;
import java.util.List;

/** Measures a block of samples against all clusters with one matrix product. */
final class Scorer {

    /** The model changes only after each block of this many samples. */
    static final int BLOCK = 25;

    /** Expanding |z − u|² loses digits when the mean's squared length is beyond this. */
    private static final double LONGEST_MEAN = 1e7;

    private final List<Cluster> clusters;
    private final Subspace[] subspaces;
    private final int width;

    /** For each cluster a row with its mean, then a row for each column of its projector. */
    private final Matrix stacked;

    /** The product of {@link #stacked} with the mean of each row's cluster. */
    private final double[] offsets;

    /** Squared distances and costs: a row of clusters for each sample. */
    record Fits(int clusters, double[] distances, double[] costs) {

        double distance(int sample, int cluster) {
            return distances[sample * clusters + cluster];
        }

        double cost(int sample, int cluster) {
            return costs[sample * clusters + cluster];
        }

        int best(int sample) {
            int best = 0;
            for (int j = 1; j < clusters; j++) {
                best = cost(sample, j) < cost(sample, best) ? j : best;
            }
            return best;
        }
    }

    Scorer(List<Cluster> clusters, int width) {
        this.clusters = clusters;
        this.width = width;
        subspaces = clusters.stream().map(Cluster::subspace).toArray(Subspace[]::new);
        int height = 0;
        for (Subspace subspace : subspaces) {
            height += 1 + subspace.dimension();
        }
        double[] columns = new double[width * height];
        offsets = new double[height];
        int row = 0;
        for (Subspace subspace : subspaces) {
            double[] mean = subspace.shape().mean();
            double[] projector = subspace.projector().data();
            System.arraycopy(mean, 0, columns, row * width, width);
            System.arraycopy(projector, 0, columns, (row + 1) * width, projector.length);
            offsets[row] = Rows.dot(mean, mean);
            System.arraycopy(subspace.projectedMean(), 0, offsets, row + 1, subspace.dimension());
            row += 1 + subspace.dimension();
        }
        stacked = new Matrix(width, height, columns);
    }

    List<Cluster> clusters() {
        return clusters;
    }

    /**
     * The fits of up to a block of rows in standard units.
     *
     * @param firstSlot the first row's place in its block. A sample is always multiplied in the same place of a product
     *     of the same shape, so that not even rounding depends on how the stream was cut into calls.
     */
    Fits fits(double[][] rows, int firstSlot) {
        Matrix block = Matrix.zeros(width, BLOCK);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, block.data(), (firstSlot + i) * width, width);
        }
        double[] products = stacked.transposeTimes(block).data();
        int count = subspaces.length;
        Fits fits = new Fits(count, new double[rows.length * count], new double[rows.length * count]);
        for (int i = 0; i < rows.length; i++) {
            fill(rows[i], products, (firstSlot + i) * offsets.length, fits, i * count);
        }
        return fits;
    }

    private void fill(double[] z, double[] products, int start, Fits fits, int first) {
        double length = Rows.dot(z, z);
        int row = 0;
        for (int j = 0; j < subspaces.length; j++) {
            Subspace subspace = subspaces[j];
            if (Double.isNaN(length) || offsets[row] > LONGEST_MEAN) {
                Subspace.Fit fit = subspace.fit(z);
                fits.distances[first + j] = fit.distance();
                fits.costs[first + j] = fit.cost();
            } else {
                double centred = length - 2 * products[start + row] + offsets[row];
                double projected = Rows.squaredGap(products, start + row + 1, offsets, row + 1, subspace.dimension());
                double distance = subspace.distance(centred, projected);
                fits.distances[first + j] = distance;
                fits.costs[first + j] = subspace.cost(distance);
            }
            row += 1 + subspace.dimension();
        }
    }
}
