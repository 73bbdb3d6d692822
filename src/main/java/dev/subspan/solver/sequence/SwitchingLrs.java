package dev.subspan.solver.sequence;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.QuickLog;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.graph.KMeans;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * LRS (Nie and Huang, 2016) in its limit p → 0, for points in time order. It minimises Σ nᵢ log det(Cᵢ + εI) / 2, where
 * cluster i has nᵢ points and covariance Cᵢ, plus a cost for each change of cluster. It starts from too many clusters, and
 * merges the closest until all that are left are distinct.
 */
public final class SwitchingLrs {
    private static final int START_CLUSTERS = 12;

    /** Enough points to place the starting clusters. */
    private static final int START_POINTS = 256;

    /** Degrees of freedom of the Student-t cost. */
    private static final double TAILS = 5;

    /** Parts of one starting cluster count as this much closer, and two starting clusters as this much further apart. */
    private static final double HYSTERESIS = 1.15;

    /**
     * What counts as a cluster.
     *
     * @param eps the variance that every direction is granted
     * @param change the nats that a change of cluster costs
     * @param distinct the Mahalanobis distance between their means at which two clusters are two
     * @param smallest the fewest points in a cluster
     * @param fewest merging stops at so many clusters; it goes on while there are more than {@code most}
     */
    public record Options(double eps, double change, double distinct, int smallest, int fewest, int most) {}

    /** The sharpness is the usual share of the way between two clusters that a change covers within three steps */
    public record Result(int[] labels, int steps, double sharpness) {}

    /** @param scatter the sum of the products of the points' offsets from their mean */
    private record Cluster(int size, double[] mean, Matrix scatter, int start) {
        Cluster plus(Cluster other) {
            int total = size + other.size;
            Matrix gap = Matrix.ofColumns(other.mean).minusColumn(mean);
            double[] centre =
                    gap.scale((double) other.size / total).plusColumn(mean).data();
            Matrix sum = scatter.plus(1, other.scatter).plus((double) size * other.size / total, gap.rowGram());
            return new Cluster(total, centre, sum, size >= other.size ? start : other.start);
        }

        Matrix covariance() {
            return scatter.scale(1.0 / size);
        }
    }

    private final Matrix points;
    private final PointRows rows;
    private final BitSet breaks;
    private final int[] start;
    private final int starts;
    private final Options options;

    /** An array for each cluster, used again in each step. */
    private final List<double[]> costs = new ArrayList<>();

    private int steps;

    private SwitchingLrs(Matrix points, BitSet breaks, int[] start, Options options) {
        this.points = points;
        rows = new PointRows(points);
        this.breaks = breaks;
        this.start = start;
        starts = Partitions.count(start);
        this.options = options;
    }

    /**
     * Partitions the points.
     *
     * @param points one in each column
     * @param breaks the points that do not follow the one before in time, where a change is free
     * @param start a partition that the result leans to
     */
    public static Result solve(Matrix points, BitSet breaks, int[] start, Options options, Random random) {
        return new SwitchingLrs(points, breaks, Partitions.compact(start), options).solve(random);
    }

    private Result solve(Random random) {
        int[] labels = reweight(fit(overCut(random)));
        while (true) {
            List<Cluster> clusters = fit(labels);
            int count = clusters.size();
            merge(clusters, Math.max(options.fewest(), count * 2 / 3));
            if (clusters.size() == count) {
                return new Result(labels, steps, sharpness(labels, clusters));
            }
            labels = reweight(clusters);
        }
    }

    /** K-means on some of the points, and the nearest of its centres for all. */
    private int[] overCut(Random random) {
        int n = points.columns();
        int count = Math.max(START_CLUSTERS, 2 * Math.max(options.fewest(), starts));
        Matrix some = n <= START_POINTS
                ? points
                : points.selectColumns(
                        random.ints(Math.max(START_POINTS, n / 8), 0, n).toArray());
        int[] labels = new int[n];
        double[] least = new double[n];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        int[][] members = Partitions.members(KMeans.cluster(some, count, 1, random));
        double[] distances = new double[n];
        for (int j = 0; j < members.length; j++) {
            rows.squaredDistances(some.selectColumns(members[j]).meanColumn(), distances);
            for (int i = 0; i < n; i++) {
                if (distances[i] < least[i]) {
                    labels[i] = j;
                    least[i] = distances[i];
                }
            }
        }
        return Partitions.compact(labels);
    }

    private List<Cluster> fit(int[] labels) {
        List<Cluster> clusters = new ArrayList<>();
        for (int[] members : Partitions.members(labels)) {
            Matrix own = points.selectColumns(members);
            double[] mean = own.meanColumn();
            clusters.add(
                    new Cluster(members.length, mean, own.subtractColumn(mean).rowGram(), usualStart(members)));
        }
        return clusters;
    }

    /** The starting cluster that most of the points are in, and the first of those that tie. */
    private int usualStart(int[] members) {
        int[] votes = new int[starts + 1];
        for (int member : members) {
            votes[start[member] + 1]++;
        }
        int usual = 0;
        for (int j = 1; j < votes.length; j++) {
            usual = votes[j] > votes[usual] ? j : usual;
        }
        return usual - 1;
    }

    /** The indicator step: the cheapest path through the clusters' costs. */
    private int[] reweight(List<Cluster> clusters) {
        steps++;
        if (clusters.size() == 1) {
            return new int[points.columns()];
        }
        double[][] byCluster = new double[clusters.size()][];
        for (int j = 0; j < byCluster.length; j++) {
            if (j == costs.size()) {
                costs.add(new double[points.columns()]);
            }
            byCluster[j] = costs.get(j);
            writeCosts(clusters.get(j), byCluster[j]);
        }
        Viterbi viterbi = new Viterbi(byCluster.length, points.columns(), options.change(), -1);
        double[] step = new double[byCluster.length];
        for (int i = 0; i < points.columns(); i++) {
            for (int j = 0; j < step.length; j++) {
                step[j] = byCluster[j][i];
            }
            viterbi.step(step, !breaks.get(i));
        }
        return Partitions.compact(viterbi.path());
    }

    private void writeCosts(Cluster cluster, double[] into) {
        Cholesky root = Cholesky.of(cluster.covariance(), options.eps());
        rows.squaredDistances(cluster.mean(), root.whitener(), into);
        double steepness = (TAILS + points.rows()) / 2;
        double base = root.logDeterminant() / 2 - steepness * Math.log(TAILS);
        for (int i = 0; i < into.length; i++) {
            into[i] = base + steepness * QuickLog.of(TAILS + into[i]);
        }
    }

    /** Merges the closest two that may not both stay, again and again, but leaves so many. */
    private void merge(List<Cluster> clusters, int left) {
        Map<List<Cluster>, Double> known = new HashMap<>();
        while (clusters.size() > Math.max(1, left)) {
            int stays = -1;
            int goes = -1;
            double least = Double.POSITIVE_INFINITY;
            for (int a = 0; a < clusters.size(); a++) {
                for (int b = 0; b < a; b++) {
                    Cluster first = clusters.get(a);
                    Cluster second = clusters.get(b);
                    boolean forced = Math.min(first.size(), second.size()) < options.smallest()
                            || clusters.size() > options.most();
                    double limit = forced ? least : Math.min(least, options.distinct());
                    double distance = leastDistance(first, second) >= limit
                            ? limit
                            : known.computeIfAbsent(List.of(first, second), pair -> distance(first, second));
                    if (distance < limit) {
                        least = distance;
                        stays = b;
                        goes = a;
                    }
                }
            }
            if (stays < 0) {
                return;
            }
            clusters.set(stays, clusters.get(stays).plus(clusters.remove(goes)));
        }
    }

    /** A bound that is far quicker: that along the line between the means. */
    private double leastDistance(Cluster a, Cluster b) {
        double squared = 0;
        double spread = 0;
        for (int d = 0; d < a.mean().length; d++) {
            double gap = a.mean()[d] - b.mean()[d];
            squared += gap * gap;
            for (int e = 0; e < a.mean().length; e++) {
                double pooled = (a.scatter().get(d, e) / a.size() + b.scatter().get(d, e) / b.size()) / 2;
                spread += gap * pooled * (a.mean()[e] - b.mean()[e]);
            }
        }
        return squared / Math.sqrt(spread + options.eps() * squared + Double.MIN_NORMAL) / HYSTERESIS;
    }

    private double distance(Cluster a, Cluster b) {
        double[] gap = gap(a.mean(), b.mean());
        return Math.sqrt(Vectors.dot(gap, discriminant(a, b))) * (a.start() == b.start() ? 1 / HYSTERESIS : HYSTERESIS);
    }

    /** Fisher's direction from one cluster to another. */
    private double[] discriminant(Cluster from, Cluster to) {
        Matrix pooled = from.covariance().plus(1, to.covariance()).scale(0.5);
        return Cholesky.of(pooled, options.eps())
                .solve(Matrix.ofColumns(gap(from.mean(), to.mean())))
                .data();
    }

    private double sharpness(int[] labels, List<Cluster> clusters) {
        double[] shares = IntStream.range(2, labels.length - 1)
                .filter(i ->
                        labels[i] != labels[i - 1] && breaks.get(i - 1, i + 2).isEmpty())
                .limit(START_POINTS)
                .mapToDouble(i -> {
                    Cluster from = clusters.get(labels[i - 1]);
                    Cluster to = clusters.get(labels[i]);
                    double[] direction = discriminant(from, to);
                    return Vectors.dot(gap(points.column(i - 2), points.column(i + 1)), direction)
                            / Vectors.dot(gap(from.mean(), to.mean()), direction);
                })
                .sorted()
                .toArray();
        return shares.length == 0 ? 0 : shares[shares.length / 2];
    }

    private static double[] gap(double[] from, double[] to) {
        return Matrix.ofColumns(to).minusColumn(from).data();
    }
}
