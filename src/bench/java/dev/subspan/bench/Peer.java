package dev.subspan.bench;

import com.yahoo.labs.samoa.instances.DenseInstance;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.KMeans;
import java.util.Arrays;
import java.util.Random;
import moa.cluster.Clustering;
import moa.clusterers.clustream.Clustream;

/**
 * Other stream clusterers, as a consumer would use them: each row gets the nearest centre from before it. Both are told
 * k and get channels standardised over the whole stream, which Subspan has to do without. A gap is the channel's mean.
 */
abstract class Peer {

    private static final int WARM_UP = 1000;

    double[][] centres = new double[0][];

    /** Learns from the row at this position, and may move the centres. */
    abstract void learn(double[][] rows, int position);

    int[] follow(double[][] rows) {
        int[] found = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            found[i] = nearest(rows[i]);
            learn(rows, i);
        }
        return found;
    }

    int nearest(double[] row) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int j = 0; j < centres.length; j++) {
            double distance = 0;
            for (int c = 0; c < row.length; c++) {
                distance += (row[c] - centres[j][c]) * (row[c] - centres[j][c]);
            }
            best = distance < least ? j : best;
            least = Math.min(least, distance);
        }
        return best;
    }

    static double[][] standardised(double[][] rows) {
        double[][] standard = new double[rows.length][rows[0].length];
        for (int c = 0; c < rows[0].length; c++) {
            int channel = c;
            double[] seen = Arrays.stream(rows)
                    .mapToDouble(row -> row[channel])
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(seen).average().orElse(0);
            double deviation = Math.sqrt(Arrays.stream(seen)
                    .map(v -> (v - mean) * (v - mean))
                    .average()
                    .orElse(1));
            for (int i = 0; i < rows.length; i++) {
                standard[i][c] = Double.isNaN(rows[i][c]) ? 0 : (rows[i][c] - mean) / deviation;
            }
        }
        return standard;
    }

    /** Sculley's mini-batch k-means, which moves a starved centre to a row of the batch. */
    static Peer miniBatchKMeans(int k, long seed) {
        return new Peer() {
            private static final int BATCH = 100;
            private final Random random = new Random(seed);
            private final double[] counts = new double[k];

            @Override
            void learn(double[][] rows, int position) {
                int seen = position + 1;
                if (seen == WARM_UP) {
                    int[] labels = KMeans.cluster(Matrix.ofColumns(Arrays.copyOf(rows, seen)), k, 3, random);
                    centres = new double[k][rows[0].length];
                    for (int i = 0; i < seen; i++) {
                        pull(labels[i], rows[i]);
                    }
                } else if (seen > WARM_UP && seen % BATCH == 0) {
                    double[][] batch = Arrays.copyOfRange(rows, seen - BATCH, seen);
                    int[] labels = Arrays.stream(batch).mapToInt(this::nearest).toArray();
                    for (int i = 0; i < BATCH; i++) {
                        pull(labels[i], batch[i]);
                    }
                    double most = Arrays.stream(counts).max().orElseThrow();
                    for (int j = 0; j < k; j++) {
                        centres[j] = counts[j] < most / 20 ? batch[random.nextInt(BATCH)].clone() : centres[j];
                    }
                }
            }

            private void pull(int centre, double[] row) {
                counts[centre]++;
                for (int c = 0; c < row.length; c++) {
                    centres[centre][c] += (row[c] - centres[centre][c]) / counts[centre];
                }
            }
        };
    }

    /**
     * MOA's CluStream with its 100 micro-clusters and a horizon of the whole stream. Every 1,000 rows, k-means over them
     * goes on from the last centres, which keeps the ids steady.
     */
    static Peer cluStream(int k, int length) {
        Clustream learner = new Clustream();
        learner.timeWindowOption.setValue(length);
        learner.prepareForUse();
        return new Peer() {
            @Override
            void learn(double[][] rows, int position) {
                learner.trainOnInstanceImpl(new DenseInstance(1, rows[position]));
                if ((position + 1) % WARM_UP == 0) {
                    regroup(learner.getMicroClusteringResult());
                }
            }

            private void regroup(Clustering micro) {
                double[][] points = new double[micro.size()][];
                Arrays.setAll(points, i -> micro.get(i).getCenter());
                int[] labels =
                        centres.length == 0 ? KMeans.cluster(Matrix.ofColumns(points), k, 3, new Random(1)) : null;
                for (int round = 0; round < 10; round++) {
                    double[][] sums = new double[k][points[0].length];
                    double[] weights = new double[k];
                    for (int i = 0; i < points.length; i++) {
                        int j = labels != null && round == 0 ? labels[i] : nearest(points[i]);
                        double weight = micro.get(i).getWeight();
                        weights[j] += weight;
                        for (int c = 0; c < points[i].length; c++) {
                            sums[j][c] += (points[i][c] - sums[j][c]) * weight / weights[j];
                        }
                    }
                    for (int j = 0; j < k; j++) {
                        sums[j] = weights[j] > 0 ? sums[j] : points[farthest(points)].clone();
                    }
                    centres = sums;
                }
            }

            private int farthest(double[][] points) {
                int far = 0;
                double most = 0;
                for (int i = 0; i < points.length && centres.length > 0; i++) {
                    double[] centre = centres[nearest(points[i])];
                    double distance = 0;
                    for (int c = 0; c < centre.length; c++) {
                        distance += (points[i][c] - centre[c]) * (points[i][c] - centre[c]);
                    }
                    far = distance > most ? i : far;
                    most = Math.max(most, distance);
                }
                return far;
            }
        };
    }
}
