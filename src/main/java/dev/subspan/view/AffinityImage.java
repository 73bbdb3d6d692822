package dev.subspan.view;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * An affinity matrix sorted by cluster and shrunk to a picture.
 *
 * @param shades one unsigned byte a cell, row by row; 255 is the strongest tie
 * @param blocks the clusters in the order of the rows, with how many solved rows each has
 */
record AffinityImage(int size, byte[] shades, List<History.Share> blocks) {

    private static final int LARGEST = 400;
    private static final double FULL_SHADE_QUANTILE = 0.98;

    static AffinityImage of(SolvedFile.Affinity affinity) {
        int[] clusters = affinity.clusters();
        int[] order = IntStream.range(0, clusters.length)
                .boxed()
                .sorted(Comparator.comparingInt(row -> clusters[row]))
                .mapToInt(Integer::intValue)
                .toArray();
        int size = Math.min(LARGEST, order.length);
        Map<Integer, Integer> counts = new TreeMap<>();
        IntStream.of(clusters).forEach(cluster -> counts.merge(cluster, 1, Integer::sum));
        List<History.Share> blocks = counts.entrySet().stream()
                .map(entry -> new History.Share(entry.getKey(), entry.getValue()))
                .toList();
        return new AffinityImage(size, shades(cellMeans(affinity.weights(), order, size)), blocks);
    }

    private static double[] cellMeans(Matrix weights, int[] order, int size) {
        double[] sums = new double[size * size];
        int[] counts = new int[sums.length];
        for (int j = 0; j < order.length; j++) {
            for (int i = 0; i < order.length; i++) {
                int cell = j * size / order.length * size + i * size / order.length;
                sums[cell] += Math.abs(weights.get(order[i], order[j]));
                counts[cell]++;
            }
        }
        Arrays.setAll(sums, cell -> sums[cell] / counts[cell]);
        return sums;
    }

    /** A few ties are far stronger than the rest, so the scale ends at a quantile and bends like a square root. */
    private static byte[] shades(double[] cells) {
        double[] tied = Arrays.stream(cells).filter(cell -> cell > 0).sorted().toArray();
        double full = tied.length == 0 ? 1 : tied[(int) (tied.length * FULL_SHADE_QUANTILE)];
        byte[] shades = new byte[cells.length];
        for (int cell = 0; cell < cells.length; cell++) {
            shades[cell] = (byte) Math.round(255 * Math.sqrt(Math.min(1, cells[cell] / full)));
        }
        return shades;
    }
}
