package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Preset;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The region that each cluster takes up: it scores the members, and places samples that were not solved. */
public final class Regions {

    /** Each sample's cluster and score. */
    public record Placed(int[] labels, double[] scores) {}

    private static final int TRIMMINGS = 2;
    /** How many robust deviations of the log distance lie between a typical member and an outlier. */
    private static final double DEVIATIONS = 4;
    /** An outlier's distance is at least this many times a typical member's. */
    private static final double LEAST_RATIO = 2;

    private static final double KEPT_VARIANCE = 0.95;

    private final Gaussian[] clusters;
    private final double[] limits;
    private final double[] scores;

    private Regions(int clusters, int samples) {
        this.clusters = new Gaussian[clusters];
        limits = new double[clusters];
        scores = new double[samples];
    }

    /** Fits complete samples, of which every cluster has some. */
    public static Regions fit(Matrix x, int[] labels, Preset preset) {
        int[][] members = Partitions.members(labels);
        Regions regions = new Regions(members.length, labels.length);
        double typical =
                Quantiles.median(x.minusColumn(Quantiles.trimmedMean(x)).squaredColumnNorms());
        double floor = Math.max(1e-12, (preset == Preset.TRACKING ? 1e-5 : 1e-3) * typical / x.rows());
        for (int cluster = 0; cluster < members.length; cluster++) {
            regions.fit(cluster, x.selectColumns(members[cluster]), members[cluster], floor);
        }
        return regions;
    }

    /** Fits again without the outliers, which could otherwise hide each other. */
    private void fit(int cluster, Matrix x, int[] members, double floor) {
        double[] lengths = x.minusColumn(Quantiles.trimmedMean(x)).columnNorms();
        double reach = 5 * Quantiles.median(lengths);
        int[] kept = IntStream.range(0, members.length)
                .filter(j -> lengths[j] <= reach)
                .toArray();
        for (int round = 0; round <= TRIMMINGS; round++) {
            Shape shape = Shape.of(x.selectColumns(kept), true);
            Gaussian gaussian = new Gaussian(shape, floor + 0.1 * shape.trace(v -> v) / x.rows() / kept.length);
            double[] distances = gaussian.distances(x);
            for (int j : kept) {
                distances[j] = gaussian.heldOut(distances[j]);
            }
            double limit = limit(distances, x.rows());
            clusters[cluster] = gaussian;
            limits[cluster] = limit;
            for (int j = 0; j < members.length; j++) {
                scores[members[j]] = Math.sqrt(distances[j] / limit);
            }
            int[] inside = IntStream.range(0, members.length)
                    .filter(j -> distances[j] <= limit)
                    .toArray();
            if (Arrays.equals(inside, kept)) {
                return;
            }
            kept = inside;
        }
    }

    private static double limit(double[] distances, int channels) {
        double[] logs = Arrays.stream(distances)
                .map(distance -> Math.log(distance + 1e-9))
                .toArray();
        double middle = Quantiles.median(logs);
        double deviation = (Quantiles.at(logs, 0.75) - middle) / 0.6745;
        double limit = Math.exp(middle + Math.max(DEVIATIONS * deviation, 2 * Math.log(LEAST_RATIO)));
        // Nothing within the noise floor is an outlier, however exactly the rest fit.
        return Math.max(limit, channels);
    }

    /** The scores of the samples that were fitted. */
    public double[] scores() {
        return scores;
    }

    /** Gives each sample, gaps or not, to the cluster under which it is likeliest. */
    public Placed place(Matrix x) {
        Placed placed = new Placed(new int[x.columns()], new double[x.columns()]);
        double[] least = new double[x.columns()];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        boolean gaps = Gaps.any(x);
        double[] volumes = new double[x.columns()];
        for (int cluster = 0; cluster < clusters.length; cluster++) {
            Gaussian gaussian = clusters[cluster];
            Arrays.fill(volumes, gaussian.logDeterminant());
            double[] distances = gaussian.distances(gaps ? complete(x, gaussian, volumes) : x);
            double prior = 2 * Math.log(gaussian.shape().size());
            for (int j = 0; j < distances.length; j++) {
                double cost = distances[j] + volumes[j] - prior;
                if (cost < least[j]) {
                    least[j] = cost;
                    placed.labels[j] = cluster;
                    placed.scores[j] = Math.sqrt(distances[j] / limits[cluster]);
                }
            }
        }
        return placed;
    }

    private static Matrix complete(Matrix x, Gaussian gaussian, double[] volumes) {
        double[][] samples = x.toColumns();
        Arrays.setAll(volumes, j -> gaussian.complete(samples[j]));
        return Matrix.ofColumns(samples);
    }

    /** A cluster's shape with only the axes of its subspace. */
    public Shape flat(int cluster) {
        Shape shape = clusters[cluster].shape();
        double[] variances = shape.variances();
        double wanted = KEPT_VARIANCE * Arrays.stream(variances).sum();
        int dimension = 0;
        for (double sum = 0; dimension < variances.length && sum < wanted; dimension++) {
            sum += variances[dimension];
        }
        return new Shape(
                shape.size(), shape.mean(), shape.axes().firstColumns(dimension), Arrays.copyOf(variances, dimension));
    }

    /** The point of a cluster's subspace that is nearest to each sample, gaps or not. */
    public Matrix project(Matrix x, int cluster) {
        Shape flat = flat(cluster);
        Matrix offsets = complete(x, clusters[cluster], new double[x.columns()]).minusColumn(flat.mean());
        return flat.axes().times(flat.axes().transposeTimes(offsets)).plusColumn(flat.mean());
    }
}
