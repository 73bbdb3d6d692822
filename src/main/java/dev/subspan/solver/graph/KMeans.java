package dev.subspan.solver.graph;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.Random;

/** Lloyd's algorithm from greedy k-means++ starts. */
public final class KMeans {

    private static final int MAX_STEPS = 50;

    private final Matrix points;
    private final double[] squares;

    private KMeans(Matrix points) {
        this.points = points;
        squares = points.squaredColumnNorms();
    }

    /** The cluster of each column, from 0, in the best of several runs. There are fewer than k only if fewer differ. */
    public static int[] cluster(Matrix points, int k, int restarts, Random random) {
        int[] best = new int[points.columns()];
        if (k <= 1 || best.length == 0) {
            return best;
        }
        KMeans means = new KMeans(points.centred());
        double bestCost = Double.POSITIVE_INFINITY;
        for (int run = 0; run < restarts; run++) {
            int[] labels = new int[best.length];
            double cost = means.settle(means.seeds(k, random), labels);
            if (cost < bestCost) {
                bestCost = cost;
                best = labels;
            }
        }
        return Partitions.compact(best);
    }

    /** Each seed is the best of a few draws that favour points far from the seeds so far. */
    private Matrix seeds(int k, Random random) {
        int n = squares.length;
        int[] chosen = new int[Math.min(k, n)];
        double[] nearest = new double[n];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        double total = 0;
        for (int seed = 0; seed < chosen.length; seed++) {
            int[] draws = new int[seed == 0 ? 1 : 2 + (int) Math.log(k)];
            for (int t = 0; t < draws.length; t++) {
                draws[t] = seed == 0 ? random.nextInt(n) : draw(nearest, total * random.nextDouble());
            }
            Matrix distances = points.transposeTimes(points.selectColumns(draws));
            double[] values = distances.data();
            int best = 0;
            total = Double.POSITIVE_INFINITY;
            for (int t = 0; t < draws.length; t++) {
                double sum = 0;
                for (int i = 0, at = t * n; i < n; i++, at++) {
                    double distance = squares[i] + squares[draws[t]] - 2 * values[at];
                    values[at] = distance < nearest[i] ? Math.abs(distance) : nearest[i];
                    sum += values[at];
                }
                best = sum < total ? t : best;
                total = Math.min(sum, total);
            }
            chosen[seed] = draws[best];
            nearest = distances.column(best);
        }
        return points.selectColumns(chosen);
    }

    private static int draw(double[] weights, double target) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i];
            if (sum > target) {
                return i;
            }
        }
        return 0;
    }

    /** Moves the centres until no label changes, and returns the sum of squared distances. */
    private double settle(Matrix centres, int[] labels) {
        int k = centres.columns();
        double cost = 0;
        boolean moved = true;
        for (int step = 0; step < MAX_STEPS && moved; step++) {
            double[] products = centres.transposeTimes(points).data();
            double[] centreSquares = centres.squaredColumnNorms();
            moved = step == 0;
            cost = 0;
            for (int i = 0; i < labels.length; i++) {
                int best = 0;
                double least = Double.POSITIVE_INFINITY;
                for (int c = 0; c < k; c++) {
                    double distance = centreSquares[c] - 2 * products[c + i * k];
                    if (distance < least) {
                        least = distance;
                        best = c;
                    }
                }
                moved |= labels[i] != best;
                labels[i] = best;
                cost += least + squares[i];
            }
            recentre(centres, labels);
        }
        return cost;
    }

    private void recentre(Matrix centres, int[] labels) {
        int d = points.rows();
        double[] sums = new double[centres.data().length];
        double[] values = points.data();
        int[] sizes = new int[centres.columns()];
        for (int i = 0; i < labels.length; i++) {
            sizes[labels[i]]++;
            for (int r = 0, to = labels[i] * d; r < d; r++) {
                sums[to + r] += values[i * d + r];
            }
        }
        for (int c = 0; c < sizes.length; c++) {
            for (int r = 0; r < d && sizes[c] > 0; r++) {
                centres.set(r, c, sums[c * d + r] / sizes[c]);
            }
        }
    }
}
