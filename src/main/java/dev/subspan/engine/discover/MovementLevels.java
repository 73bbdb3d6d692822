package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.SamplePoints;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * How far apart two ways of moving are. Unlike a sensor's channels, speed and straightness have a known meaning: speeds differ
 * by their ratio, down to a floor below which the object stands. So the bar for a regime need not come of the stream's own
 * spread, and can be low enough for stop-and-go traffic without cutting a steady cruise in two.
 */
final class MovementLevels {

    /** The variance that every regime is granted. With {@link #DISTINCT}, two steady speeds must differ by about 30%. */
    static final double EPS = 0.14 * 0.14;

    static final double DISTINCT = 1.8;

    /** The nats that a change costs. Each quantity is of several positions, so neighbours repeat their evidence. */
    static final double CHANGE = 35;

    /** The floor is this share of the speed that the fastest hundredth of the samples exceed. */
    private static final double FLOOR = 0.1;

    private static final double FAST = 0.99;

    /** A median takes in so many samples on each side. */
    private static final int REACH = 3;

    /** Speed and straightness come first in a sample. */
    private static final int OWN = 2;

    private MovementLevels() {}

    /**
     * The samples as points. Any other channel counts by the level that it is at, so that its drift parts no regimes.
     *
     * @param levels finds those as it would a sensor's
     */
    static SamplePoints points(List<Member> samples, double[] leastSpreads, Function<SamplePoints, int[]> levels) {
        double[] speeds = smoothed(samples, 0);
        double[] straightness = smoothed(samples, 1);
        double floor = FLOOR * Quantiles.at(speeds.clone(), FAST) + Double.MIN_NORMAL;
        double[] pace = new double[speeds.length];
        double[] winding = new double[speeds.length];
        for (int i = 0; i < speeds.length; i++) {
            pace[i] = Math.log(speeds[i] + floor);
            winding[i] = (1 - straightness[i]) * speeds[i] / (speeds[i] + floor);
        }
        List<double[]> coordinates = new ArrayList<>(List.of(pace, winding));
        SamplePoints others = leastSpreads.length == OWN ? null : others(samples, leastSpreads);
        if (others != null && others.variance() > 0) {
            coordinates.addAll(centres(others.points(), levels.apply(others)));
        }
        return new SamplePoints(
                Matrix.ofColumns(coordinates.toArray(double[][]::new)).transpose(), SamplePoints.breaks(samples), 1);
    }

    private static SamplePoints others(List<Member> samples, double[] leastSpreads) {
        int width = leastSpreads.length;
        return SamplePoints.of(
                samples.stream()
                        .map(each -> new Member(
                                each.position(), Arrays.copyOfRange(each.row(), OWN, width), Member.NO_BANDS))
                        .toList(),
                Arrays.copyOfRange(leastSpreads, OWN, width));
    }

    /** For each coordinate, that of each point's level. */
    private static List<double[]> centres(Matrix points, int[] labels) {
        double[][] coordinates = new double[points.rows()][labels.length];
        for (int[] members : Partitions.members(labels)) {
            double[] centre = points.selectColumns(members).meanColumn();
            for (int member : members) {
                for (int d = 0; d < centre.length; d++) {
                    coordinates[d][member] = centre[d];
                }
            }
        }
        return List.of(coordinates);
    }

    /** A channel's running median, since a few slow samples would widen a fast regime until it merged with a slow one. */
    private static double[] smoothed(List<Member> samples, int channel) {
        double[] values =
                samples.stream().mapToDouble(each -> each.row()[channel]).toArray();
        double[] medians = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            double[] near = Arrays.stream(values, Math.max(0, i - REACH), Math.min(values.length, i + REACH + 1))
                    .filter(value -> !Double.isNaN(value))
                    .sorted()
                    .toArray();
            medians[i] = near.length > 0 ? Math.max(0, near[near.length / 2]) : i == 0 ? 0 : medians[i - 1];
        }
        return medians;
    }
}
