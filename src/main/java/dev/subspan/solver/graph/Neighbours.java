package dev.subspan.solver.graph;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Each sample's closest others, closest first.
 *
 * @param closeness of each neighbour: an affinity, the size of a cosine, or minus a squared distance
 */
public record Neighbours(int[][] indices, double[][] closeness) {

    /** Columns whose products with all the others are held at once. */
    private static final int BLOCK = 256;

    private enum Measure {
        ANGLE,
        COSINE,
        DISTANCE
    }

    /** The largest entries of each column, off the diagonal. */
    public static Neighbours strongest(Matrix affinity, int count) {
        Neighbours found = empty(affinity.columns(), count);
        for (int j = 0; j < affinity.columns(); j++) {
            found.keepBest(j, affinity.data(), j * affinity.rows());
        }
        return found;
    }

    /** The columns at the smallest angle to each column's line. */
    public static Neighbours byAngle(Matrix vectors, int count) {
        return search(vectors.unitColumns(), count, Measure.ANGLE);
    }

    /** The columns with the largest cosine to each column, where an opposite column is not close. */
    public static Neighbours byCosine(Matrix vectors, int count) {
        return search(vectors.unitColumns(), count, Measure.COSINE);
    }

    /** The columns at the smallest distance from each column. */
    public static Neighbours byDistance(Matrix points, int count) {
        return search(points, count, Measure.DISTANCE);
    }

    private static Neighbours search(Matrix points, int count, Measure measure) {
        int n = points.columns();
        double[] squares = points.squaredColumnNorms();
        Neighbours found = empty(n, count);
        double[] closeness = new double[n];
        for (int from = 0; from < n; from += BLOCK) {
            int[] block = IntStream.range(from, Math.min(n, from + BLOCK)).toArray();
            double[] products =
                    points.transposeTimes(points.selectColumns(block)).data();
            for (int j : block) {
                int at = (j - from) * n;
                for (int i = 0; i < n; i++) {
                    double product = products[at + i];
                    closeness[i] = measure == Measure.DISTANCE
                            ? 2 * product - squares[i] - squares[j]
                            : measure == Measure.ANGLE ? Math.abs(product) : Math.max(product, 0);
                }
                found.keepBest(j, closeness, 0);
            }
        }
        return found;
    }

    private static Neighbours empty(int size, int count) {
        int kept = Math.max(0, Math.min(count, size - 1));
        return new Neighbours(new int[size][kept], new double[size][kept]);
    }

    private void keepBest(int sample, double[] values, int offset) {
        int[] best = indices[sample];
        double[] bestValues = closeness[sample];
        if (best.length == 0) {
            return;
        }
        Arrays.fill(bestValues, Double.NEGATIVE_INFINITY);
        int last = best.length - 1;
        for (int i = 0; i < indices.length; i++) {
            double value = values[offset + i];
            if (value > bestValues[last] && i != sample) {
                int at = last;
                for (; at > 0 && bestValues[at - 1] < value; at--) {
                    best[at] = best[at - 1];
                    bestValues[at] = bestValues[at - 1];
                }
                best[at] = i;
                bestValues[at] = value;
            }
        }
    }

    /** Only the {@code count} closest of each sample. */
    public Neighbours first(int count) {
        return new Neighbours(
                Arrays.stream(indices)
                        .map(row -> Arrays.copyOf(row, Math.min(count, row.length)))
                        .toArray(int[][]::new),
                Arrays.stream(closeness)
                        .map(row -> Arrays.copyOf(row, Math.min(count, row.length)))
                        .toArray(double[][]::new));
    }

    /** Links neighbours found by distance, the more strongly the closer they are for their own neighbourhoods. */
    public Graph selfTuned() {
        double[] reach = Arrays.stream(closeness)
                .mapToDouble(row -> row.length == 0 ? 0 : Math.sqrt(Math.abs(row[row.length * 2 / 3])) + 1e-6)
                .toArray();
        double[][] weights = new double[indices.length][];
        Arrays.setAll(
                weights,
                i -> IntStream.range(0, indices[i].length)
                        .mapToDouble(q ->
                                Math.exp(Math.max(-20, -Math.abs(closeness[i][q]) / (reach[i] * reach[indices[i][q]]))))
                        .toArray());
        return Graph.of(indices, weights);
    }

    /** Links each sample to its neighbours by their closeness, which must not be negative, to a power. */
    public Graph graph(int power) {
        return Graph.of(
                indices,
                Arrays.stream(closeness)
                        .map(row -> Arrays.stream(row)
                                .map(value -> Affinity.raise(value, power))
                                .toArray())
                        .toArray(double[][]::new));
    }
}
