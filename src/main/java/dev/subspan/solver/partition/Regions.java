package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Preset;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The region that each cluster takes up: it scores the members, and places samples that were not solved. */
public final class Regions {

    /** Each sample's cluster and score. */
    public record Placed(int[] labels, double[] scores) {}

    private static final int TRIMMINGS = 3;
    private static final double CORE_SHARE = 0.55;
    /** A smaller cluster has no members to spare. */
    private static final int LEAST_CORE = 12;
    /** How many robust deviations of the log distance lie between a typical member and an outlier. */
    private static final double DEVIATIONS = 4;
    /** An outlier's distance is at least this many times a typical member's. */
    private static final double LEAST_RATIO = 2;

    private static final double KEPT_VARIANCE = 0.95;
    /** A fall of the variance by this factor ends a subspace. */
    private static final double CLIFF = 6;

    private final Gaussian[] clusters;
    private final double[] limits;
    private final double[] scores;

    private Regions(int clusters, int samples) {
        this.clusters = new Gaussian[clusters];
        limits = new double[clusters];
        scores = new double[samples];
    }

    /** Fits complete samples, of which every cluster has some. Those with a negative label are left out. */
    public static Regions fit(Matrix x, int[] labels, Preset preset) {
        int[][] members = Partitions.members(labels);
        Regions regions = new Regions(members.length, labels.length);
        double typical = Quantiles.typicalVariance(x);
        double floor = Math.max(1e-12, (preset == Preset.TRACKING ? 1e-5 : 1e-3) * typical / x.rows());
        for (int cluster = 0; cluster < members.length; cluster++) {
            regions.fit(cluster, x.selectColumns(members[cluster]), members[cluster], floor);
        }
        return regions;
    }

    /** Starts from the core of the cluster, because outliers that are all fitted hide each other. */
    private void fit(int cluster, Matrix samples, int[] members, double floor) {
        int channels = samples.rows();
        double[] squares = samples.squaredDistances(Quantiles.trimmedMean(samples));
        int[] kept = within(squares, 25 * Quantiles.median(squares));
        // Distances are the same in the cluster's own span, which can be far smaller, unless a wild member hides the
        // rest.
        Matrix x =
                channels > 2 * members.length && kept.length == members.length ? Svd.span(samples.centred()) : samples;
        double[] distances = heldOut(x, kept, channels, floor);
        int[] inside = within(distances, Quantiles.at(distances, members.length < LEAST_CORE ? 1 : CORE_SHARE));
        for (int round = 0; round == 0 || (round < TRIMMINGS && !Arrays.equals(inside, kept)); round++) {
            kept = inside;
            distances = heldOut(x, kept, channels, floor);
            limits[cluster] = limit(distances, channels);
            inside = within(distances, limits[cluster]);
        }
        clusters[cluster] = gaussian(samples.selectColumns(kept), channels, floor);
        for (int j = 0; j < members.length; j++) {
            scores[members[j]] = Math.sqrt(distances[j] / limits[cluster]);
        }
    }

    private static Gaussian gaussian(Matrix members, int channels, double floor) {
        Shape shape = Shape.of(members, true);
        return new Gaussian(shape, floor + 0.1 * shape.trace(v -> v) / channels / shape.size());
    }

    /** The held-out distances of all the columns from a fit to some. */
    private static double[] heldOut(Matrix x, int[] kept, int channels, double floor) {
        Gaussian gaussian = gaussian(x.selectColumns(kept), channels, floor);
        double[] distances = gaussian.distances(x);
        for (int j : kept) {
            distances[j] = gaussian.heldOut(distances[j]);
        }
        return distances;
    }

    private static int[] within(double[] values, double limit) {
        return IntStream.range(0, values.length).filter(j -> values[j] <= limit).toArray();
    }

    /** The squared distance beyond which a sample is an outlier among some, and which is at least a floor. */
    public static double limit(double[] distances, double floor) {
        double[] logs = Arrays.stream(distances)
                .map(distance -> Math.log(distance + 1e-9))
                .toArray();
        double middle = Quantiles.median(logs);
        // Many outliers would move the upper quartile, but not the lower.
        double deviation =
                Math.min(Quantiles.at(logs, 0.75) - middle, 1.5 * (middle - Quantiles.at(logs, 0.25))) / 0.6745;
        double limit = Math.exp(middle + Math.max(DEVIATIONS * deviation, 2 * Math.log(LEAST_RATIO)));
        // Nothing within the noise floor is an outlier, however exactly the rest fit.
        return Math.max(limit, floor);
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
        int dimension = dimension(shape, clusters[cluster].floor());
        return new Shape(
                shape.size(), shape.mean(), shape.axes().firstColumns(dimension), Arrays.copyOf(variances, dimension));
    }

    /** Where the variances fall off a cliff, or else where most of their sum is reached. */
    private static int dimension(Shape shape, double floor) {
        double[] variances = shape.variances();
        double total = Arrays.stream(variances).sum();
        // Samples span fewer directions than their number, whatever the subspace; that cliff means nothing.
        int last = Math.min(variances.length, Math.min(shape.size() - 2, shape.mean().length - 1));
        int most = 0;
        int cliff = 0;
        double steepest = CLIFF;
        double sum = 0;
        for (int i = 0; i < variances.length; i++) {
            most += sum < KEPT_VARIANCE * total ? 1 : 0;
            sum += variances[i];
            double fall = (variances[i] + floor) / ((i + 1 < variances.length ? variances[i + 1] : 0) + floor);
            if (i < last && sum > 0.8 * total && fall > steepest) {
                steepest = fall;
                cliff = i + 1;
            }
        }
        return cliff > 0 ? cliff : most;
    }

    /** The samples with their gaps filled by their clusters; one that has no cluster keeps its estimate. */
    public Matrix complete(Matrix x, int[] labels, Matrix estimate) {
        double[][] samples = x.toColumns();
        for (int j = 0; j < samples.length; j++) {
            if (labels[j] < 0) {
                samples[j] = estimate.column(j);
            } else {
                clusters[labels[j]].complete(samples[j]);
            }
        }
        return Matrix.ofColumns(samples);
    }

    /** The point of a cluster's subspace that is nearest to each sample, gaps or not. */
    public Matrix project(Matrix x, int cluster) {
        Shape flat = flat(cluster);
        Matrix offsets = complete(x, clusters[cluster], new double[x.columns()]).minusColumn(flat.mean());
        return flat.axes().times(flat.axes().transposeTimes(offsets)).plusColumn(flat.mean());
    }
}
