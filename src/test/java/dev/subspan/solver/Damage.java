package dev.subspan.solver;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Seeded ways to spoil a labelled set. A row that belongs to no class has the label -1. */
public final class Damage {

    private static final int FACE_HEIGHT = 48;
    private static final int FACE_WIDTH = 42;

    private Damage() {}

    /** Replaces a share of the values by uniform ones from 0 to 1. */
    public static Labelled corrupt(Labelled data, double share, long seed) {
        Random random = new Random(seed);
        return map(data, value -> random.nextDouble() < share ? random.nextDouble() : value);
    }

    /** Makes a share of the values missing. */
    public static Labelled hide(Labelled data, double share, long seed) {
        Random random = new Random(seed);
        return map(data, value -> random.nextDouble() < share ? Double.NaN : value);
    }

    public static Labelled map(Labelled data, DoubleUnaryOperator change) {
        return new Labelled(
                Arrays.stream(data.rows())
                        .map(row -> Arrays.stream(row).map(change).toArray())
                        .toArray(double[][]::new),
                data.labels());
    }

    /** Adds normal rows with this deviation in each channel. */
    public static Labelled withOutliers(Labelled data, int count, double deviation, long seed) {
        Random random = new Random(seed);
        return with(
                data,
                IntStream.range(0, count)
                        .mapToObj(row -> Arrays.stream(data.rows()[0])
                                .map(value -> deviation * random.nextGaussian())
                                .toArray())
                        .toList());
    }

    /** Adds to the Yale faces some images from each of five other sets, brought to their size and range. */
    public static Labelled withOtherImages(Labelled faces, int each) {
        List<double[]> others = new ArrayList<>();
        for (String name : List.of("coil20", "mnist5k", "palm", "jaffe", "msra25")) {
            Arrays.stream(SharedData.load(name + ".csv.gz").shuffled(2).rows())
                    .limit(each)
                    .map(Damage::asFace)
                    .forEach(others::add);
        }
        return with(faces, others);
    }

    public static boolean[] strangers(Labelled data) {
        boolean[] strangers = new boolean[data.labels().length];
        IntStream.range(0, strangers.length).forEach(row -> strangers[row] = data.labels()[row] < 0);
        return strangers;
    }

    private static Labelled with(Labelled data, List<double[]> others) {
        int n = data.rows().length;
        IntStream all = IntStream.range(0, n + others.size());
        double[][] rows =
                all.mapToObj(i -> i < n ? data.rows()[i] : others.get(i - n)).toArray(double[][]::new);
        return new Labelled(
                rows,
                IntStream.range(0, rows.length)
                        .map(i -> i < n ? data.labels()[i] : -1)
                        .toArray());
    }

    /** Resamples a square image bilinearly. */
    private static double[] asFace(double[] image) {
        int side = (int) Math.round(Math.sqrt(image.length));
        double brightest = Arrays.stream(image).max().orElseThrow();
        double[] face = new double[FACE_HEIGHT * FACE_WIDTH];
        Arrays.setAll(face, at -> {
            double y = at % FACE_HEIGHT * (side - 1.0) / FACE_HEIGHT;
            double x = Math.floorDiv(at, FACE_HEIGHT) * (side - 1.0) / FACE_WIDTH;
            int corner = (int) x * side + (int) y;
            double left = image[corner] + y % 1 * (image[corner + 1] - image[corner]);
            double right = image[corner + side] + y % 1 * (image[corner + side + 1] - image[corner + side]);
            return (left + x % 1 * (right - left)) / brightest;
        });
        return face;
    }
}
