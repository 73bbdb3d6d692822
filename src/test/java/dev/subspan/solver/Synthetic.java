package dev.subspan.solver;

import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded samples from random subspaces. */
public final class Synthetic {

    private Synthetic() {}

    /** Unit samples from linear subspaces, plus noise whose length is about {@code noise}. */
    public static Labelled subspaces(int channels, int[] dimensions, int each, double noise, long seed) {
        return flats(channels, dimensions, each, noise, 0, seed);
    }

    /** The same, with each subspace moved by {@code shift} in a direction of its own. */
    public static Labelled flats(int channels, int[] dimensions, int each, double noise, double shift, long seed) {
        Random random = new Random(seed);
        List<double[]> rows = new ArrayList<>();
        for (int dimension : dimensions) {
            Matrix basis = Matrix.gaussian(channels, dimension, random).orthonormal();
            Matrix samples = basis.times(Matrix.gaussian(dimension, each, random))
                    .unitColumns()
                    .add(noise / Math.sqrt(channels), Matrix.gaussian(channels, each, random))
                    .plusColumn(Matrix.gaussian(channels, 1, random)
                            .unitColumns()
                            .scale(shift)
                            .data());
            rows.addAll(Arrays.asList(samples.toColumns()));
        }
        return new Labelled(
                rows.toArray(double[][]::new),
                IntStream.range(0, rows.size()).map(i -> i / each).toArray());
    }

    public static int[] times(int count, int dimension) {
        return IntStream.range(0, count).map(i -> dimension).toArray();
    }

    /** The labels with a share of them, and all the negative ones, drawn afresh. */
    public static int[] scrambled(int[] labels, double share, long seed) {
        Random random = new Random(seed);
        int k = Arrays.stream(labels).max().orElseThrow() + 1;
        return Arrays.stream(labels)
                .map(label -> label < 0 || random.nextDouble() < share ? random.nextInt(k) : label)
                .toArray();
    }
}
