package dev.subspan.engine.regime;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * How far apart two groups of samples are: the nats a sample that are lost by coding them, equally weighted, as one.
 * It judges single samples, and is scaled so that above 1 means two regimes.
 */
public final class Separation {

    /** Telling which of two groups a sample is in costs log 2 nats, so a split must save about as much. */
    private static final double DISTINCT = 0.7;

    /** Detail below this variance is ignored, however tight the groups. Fewer channels leave less room to wander. */
    private static final double COARSEST = 0.42;

    private static final double CHANNELS_AT_COARSEST = 45;

    /** Real regimes wander in proportion to their size, so detail is ignored in the same proportion. */
    private static final double WANDER = 0.015;

    private static final int MOST_AXES = 20;
    private static final int ROUGH_AXES = 3;

    private Separation() {}

    public static double between(Subspace first, Subspace second) {
        return between(first.shape(), second.shape(), MOST_AXES);
    }

    /** That of the closest two groups. */
    public static double least(List<Group> groups) {
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < groups.size(); a++) {
            for (int b = 0; b < a; b++) {
                least = Math.min(
                        least, between(groups.get(a).subspace(), groups.get(b).subspace()));
            }
        }
        return least;
    }

    /** From the leading axes alone: good enough to tell which pairs deserve a closer look. */
    public static double roughly(Subspace first, Subspace second) {
        return between(first.shape(), second.shape(), ROUGH_AXES);
    }

    /** Whether a shape is large enough to hold two distinct groups. */
    public static boolean canHide(Shape shape) {
        return shape.totalVariance() > 2 * leastPrecision(shape);
    }

    private static double between(Shape a, Shape b, int mostAxes) {
        double precision = leastPrecision(a) + WANDER * (bulk(a) + bulk(b));
        int axesA = axesThatCount(a, precision, mostAxes);
        int axesB = axesThatCount(b, precision, mostAxes);
        Matrix pooled = Matrix.zeros(a.width(), axesA + axesB + 1);
        double alone = addAxes(a, axesA, precision, pooled, 0) + addAxes(b, axesB, precision, pooled, axesA);
        double chance = chance(a, axesA, precision, a.weight()) + chance(b, axesB, precision, b.weight());
        addGap(pooled, a.mean(), b.mean(), precision);
        return (SmallCholesky.logDeterminant(1, pooled) / 2 - alone / 4 - chance) / DISTINCT;
    }

    /** Completes a pooled covariance with the gap between the means, as its last column. */
    private static void addGap(Matrix pooled, double[] meanA, double[] meanB, double precision) {
        double scale = 0.5 / Math.sqrt(precision);
        for (int c = 0; c < meanA.length; c++) {
            pooled.set(c, pooled.columns() - 1, (meanA[c] - meanB[c]) * scale);
        }
    }

    /** What a group of so few samples adds through sampling error alone. */
    private static double chance(Shape shape, int axes, double precision, double samples) {
        double freedom = 0;
        for (int j = 0; j < axes; j++) {
            freedom += shape.spectrum()[j] / (shape.spectrum()[j] + precision);
        }
        return freedom * (freedom + 3) / (16 * samples);
    }

    private static double leastPrecision(Shape shape) {
        return COARSEST * Math.pow(Math.min(1, shape.width() / CHANNELS_AT_COARSEST), 1.25);
    }

    /** The variance beyond the two longest axes, which often carry no more than load or amplitude. */
    private static double bulk(Shape shape) {
        double[] top = Arrays.copyOf(shape.spectrum(), 2);
        return Math.max(0, shape.totalVariance() - top[0] - top[1]);
    }

    private static int axesThatCount(Shape shape, double precision, int most) {
        int count = 0;
        while (count < Math.min(shape.spectrum().length, most) && shape.spectrum()[count] > precision / 10) {
            count++;
        }
        return count;
    }

    /** Writes half of the shape's covariance as columns, and returns log det(I + covariance / precision). */
    private static double addAxes(Shape shape, int count, double precision, Matrix pooled, int firstColumn) {
        int width = shape.width();
        double[] from = shape.axes().data();
        double[] to = pooled.data();
        double logs = 0;
        for (int j = 0; j < count; j++) {
            double relative = shape.spectrum()[j] / precision;
            double length = Math.sqrt(relative / 2);
            for (int i = j * width; i < (j + 1) * width; i++) {
                to[firstColumn * width + i] = length * from[i];
            }
            logs += Math.log(1 + relative);
        }
        return logs;
    }
}
