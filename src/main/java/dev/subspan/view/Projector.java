package dev.subspan.view;

import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import dev.subspan.view.ThinnedSamples.Kept;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Lays samples on the two principal axes of their standardised channels. Outliers are drawn but set no axis. */
final class Projector {

    private static final int FEWEST_SAMPLES = 3;
    private static final int CHANNELS_PER_AXIS = 2;
    private static final double FARTHEST_DEVIATIONS = 8;

    private Projector() {}

    static History.Projection project(List<Kept> samples, List<String> channels) {
        int[] inliers = IntStream.range(0, samples.size())
                .filter(j -> !samples.get(j).outlier())
                .toArray();
        int[] fitted = inliers.length >= FEWEST_SAMPLES
                ? inliers
                : IntStream.range(0, samples.size()).toArray();
        if (fitted.length < FEWEST_SAMPLES) {
            return new History.Projection(List.of(), List.of(), List.of());
        }
        Matrix standard = standardise(samples, fitted, channels.size());
        Matrix basis = standard.selectColumns(fitted);
        Matrix axes = Eigen.of(basis.timesTranspose(basis)).vectors().firstColumns(Math.min(2, channels.size()));
        Matrix places = axes.transposeTimes(standard);
        float[] x = coordinates(places, 0, samples);
        float[] y = coordinates(places, 1, samples);
        List<History.Point> points = IntStream.range(0, samples.size())
                .mapToObj(j -> {
                    Kept sample = samples.get(j);
                    return new History.Point(sample.position(), x[j], y[j], sample.cluster(), sample.outlier());
                })
                .toList();
        return new History.Projection(points, heaviest(axes, 0, channels), heaviest(axes, 1, channels));
    }

    /** A missing value, and any value of a constant channel, becomes 0. */
    private static Matrix standardise(List<Kept> samples, int[] fitted, int channels) {
        Matrix standard = Matrix.zeros(channels, samples.size());
        for (int i = 0; i < channels; i++) {
            Moments moments = new Moments();
            for (int j : fitted) {
                moments.add(samples.get(j).values()[i]);
            }
            double deviation = moments.deviation();
            for (int j = 0; j < samples.size() && deviation > 0; j++) {
                double z = (samples.get(j).values()[i] - moments.mean()) / deviation;
                if (!Double.isNaN(z)) {
                    standard.set(i, j, Math.max(-FARTHEST_DEVIATIONS, Math.min(FARTHEST_DEVIATIONS, z)));
                }
            }
        }
        return standard;
    }

    /** An eigenvector's sign is arbitrary. Tying it to the oldest cluster stops a live picture from flipping. */
    private static float[] coordinates(Matrix places, int axis, List<Kept> samples) {
        float[] coordinates = new float[samples.size()];
        if (axis >= places.rows()) {
            return coordinates;
        }
        int oldest = samples.stream()
                .mapToInt(Kept::cluster)
                .filter(id -> id >= 0)
                .min()
                .orElse(-1);
        double side = 0;
        for (int j = 0; j < samples.size(); j++) {
            side += samples.get(j).cluster() == oldest && !samples.get(j).outlier() ? places.get(axis, j) : 0;
        }
        for (int j = 0; j < coordinates.length; j++) {
            coordinates[j] = Math.round(places.get(axis, j) * (side > 0 ? -1000 : 1000)) / 1000f;
        }
        return coordinates;
    }

    private static List<String> heaviest(Matrix axes, int axis, List<String> channels) {
        if (axis >= axes.columns()) {
            return List.of();
        }
        return IntStream.range(0, channels.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(axes.get(i, axis))))
                .limit(CHANNELS_PER_AXIS)
                .map(channels::get)
                .toList();
    }
}
