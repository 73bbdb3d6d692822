package dev.subspan.solver.graph;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;

/** A sparse symmetric affinity. Sample i has the links from {@code starts[i]} up to {@code starts[i + 1]}. */
public record Graph(int[] starts, int[] targets, double[] weights) {

    /** Keeps each sample's {@code count} strongest links, and drops its link to itself. */
    public static Graph strongest(Matrix affinity, int count) {
        return Neighbours.strongest(affinity, count).graph(1);
    }

    /** (W + W')/2, where row i of W has {@code weights[i]} in the columns {@code neighbours[i]}. */
    public static Graph of(int[][] neighbours, double[][] weights) {
        int n = neighbours.length;
        int[] starts = new int[n + 1];
        for (int i = 0; i < n; i++) {
            starts[i + 1] += neighbours[i].length;
            for (int other : neighbours[i]) {
                starts[other + 1]++;
            }
        }
        for (int i = 0; i < n; i++) {
            starts[i + 1] += starts[i];
        }
        Graph doubled = new Graph(starts, new int[starts[n]], new double[starts[n]]);
        int[] next = starts.clone();
        for (int i = 0; i < n; i++) {
            for (int q = 0; q < neighbours[i].length; q++) {
                doubled.put(next[i]++, neighbours[i][q], weights[i][q] / 2);
                doubled.put(next[neighbours[i][q]]++, i, weights[i][q] / 2);
            }
        }
        return doubled.withoutRepeats();
    }

    private void put(int link, int target, double weight) {
        targets[link] = target;
        weights[link] = weight;
    }

    private Graph withoutRepeats() {
        Graph merged = new Graph(new int[starts.length], new int[targets.length], new double[weights.length]);
        int[] placeOf = new int[size()];
        Arrays.fill(placeOf, -1);
        int links = 0;
        for (int i = 0; i < size(); i++) {
            for (int link = starts[i]; link < starts[i + 1]; link++) {
                if (placeOf[targets[link]] >= merged.starts[i]) {
                    merged.weights[placeOf[targets[link]]] += weights[link];
                } else if (weights[link] > 0) {
                    placeOf[targets[link]] = links;
                    merged.put(links++, targets[link], weights[link]);
                }
            }
            merged.starts[i + 1] = links;
        }
        return new Graph(merged.starts, Arrays.copyOf(merged.targets, links), Arrays.copyOf(merged.weights, links));
    }

    public int size() {
        return starts.length - 1;
    }

    public double[] degrees() {
        double[] degrees = new double[size()];
        for (int i = 0; i < degrees.length; i++) {
            for (int link = starts[i]; link < starts[i + 1]; link++) {
                degrees[i] += weights[link];
            }
        }
        return degrees;
    }

    /** D W D for the diagonal D. */
    public Graph scaled(double[] factors) {
        double[] scaled = new double[weights.length];
        for (int i = 0; i < size(); i++) {
            for (int link = starts[i]; link < starts[i + 1]; link++) {
                scaled[link] = weights[link] * factors[i] * factors[targets[link]];
            }
        }
        return new Graph(starts, targets, scaled);
    }

    /** W B. */
    public Matrix times(Matrix block) {
        int n = size();
        Matrix product = Matrix.zeros(n, block.columns());
        double[] in = block.data();
        double[] out = product.data();
        int at = 0;
        // Four columns at a time share the loads of the links.
        for (; at + 4 * n <= in.length && n > 0; at += 4 * n) {
            for (int i = 0; i < n; i++) {
                double a = 0;
                double b = 0;
                double c = 0;
                double d = 0;
                for (int link = starts[i]; link < starts[i + 1]; link++) {
                    int from = at + targets[link];
                    double weight = weights[link];
                    a += weight * in[from];
                    b += weight * in[from + n];
                    c += weight * in[from + 2 * n];
                    d += weight * in[from + 3 * n];
                }
                out[at + i] = a;
                out[at + i + n] = b;
                out[at + i + 2 * n] = c;
                out[at + i + 3 * n] = d;
            }
        }
        for (; at < in.length; at += n) {
            for (int i = 0; i < n; i++) {
                for (int link = starts[i]; link < starts[i + 1]; link++) {
                    out[at + i] += weights[link] * in[at + targets[link]];
                }
            }
        }
        return product;
    }

    /** The labels after each sample has joined the cluster that holds most of its links' weight, if one does. */
    public int[] vote(int[] labels) {
        int[] voted = labels.clone();
        int[] sizes = Partitions.sizes(labels);
        double[] degrees = degrees();
        double[] support = new double[sizes.length];
        for (int i = 0; i < voted.length; i++) {
            Arrays.fill(support, 0);
            for (int link = starts[i]; link < starts[i + 1]; link++) {
                int cluster = labels[targets[link]];
                support[cluster] += weights[link];
                if (support[cluster] > degrees[i] / 2 && sizes[voted[i]] > 1) {
                    sizes[voted[i]]--;
                    sizes[cluster]++;
                    voted[i] = cluster;
                }
            }
        }
        return voted;
    }

    public Matrix dense() {
        Matrix dense = Matrix.zeros(size(), size());
        for (int i = 0; i < size(); i++) {
            for (int link = starts[i]; link < starts[i + 1]; link++) {
                dense.set(targets[link], i, weights[link]);
            }
        }
        return dense;
    }
}
