package dev.subspan.engine;

import dev.subspan.linalg.Matrix;
import java.util.List;

/**
 * How far apart two groups of samples are: the nats a sample that are lost by coding them, equally weighted, as one.
 * Every birth, merge and split is decided by this one measure, scaled so that above 1 means two regimes.
 */
final class Separation {

    /** What it takes to split a cluster that runs have built. */
    static final double CLEAR = K.of("clear", 2);

    /** Telling which of two groups a sample is in costs log 2 nats, so a split must save about as much. */
    private static final double DISTINCT = K.of("distinct", 0.7);

    private static final double BASE = K.of("ea", 0.006);
    private static final double SPREAD = K.of("eb", 0.015);
    private static final double POW = K.of("pow", 1);
    private static final int MOST_AXES = 20;
    private static final int ROUGH_AXES = 3;
    private static final double BIAS = K.of("bias", 1);

    private Separation() {}

    static double between(Subspace first, Subspace second) {
        return between(first, second, MOST_AXES);
    }

    /** That of the closest two groups. */
    static double least(List<Group> groups) {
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
    static double roughly(Subspace first, Subspace second) {
        return between(first, second, ROUGH_AXES);
    }

    /** Whether a shape is large enough to hold two distinct groups. */
    static boolean canHide(Shape shape) {
        return shape.totalVariance() > 2 * BASE * shape.width();
    }

    private static double between(Subspace first, Subspace second, int mostAxes) {
        Shape a = first.shape();
        Shape b = second.shape();
        // Real regimes wander in proportion to their size, so detail is ignored in the same proportion.
        double precision = BASE * Math.pow(a.width() / 45.0, K.of("alpha", 1)) * 45
                + SPREAD * Math.pow((Math.pow(size(a), POW) + Math.pow(size(b), POW)) / 2, 1 / POW);
        int axesA = Math.min(mostAxes, axesThatCount(a, precision));
        int axesB = Math.min(mostAxes, axesThatCount(b, precision));
        Matrix pooled = Matrix.zeros(a.width(), axesA + axesB + 1);
        double alone = addAxes(a, axesA, precision, pooled, 0) + addAxes(b, axesB, precision, pooled, axesA);
        for (int c = 0; c < a.width(); c++) {
            pooled.set(c, axesA + axesB, (a.mean()[c] - b.mean()[c]) / (2 * Math.sqrt(precision)));
        }
        double lost = SmallCholesky.ofIdentityPlusGram(1, pooled).logDeterminant() / 2 - alone / 4;
        return (lost - chance(a, axesA, precision) - chance(b, axesB, precision)) / DISTINCT;
    }

    /** What a small group adds through sampling error alone. */
    private static double chance(Shape shape, int count, double precision) {
        double freedom = 0;
        for (int j = 0; j < count; j++) {
            freedom += shape.spectrum()[j] / (shape.spectrum()[j] + precision);
        }
        return BIAS * freedom * (freedom + 3) / (16 * shape.weight());
    }

    private static double size(Shape shape) {
        double[] s = shape.spectrum();
        double top = (s.length > 0 ? s[0] : 0) + (s.length > 1 ? s[1] : 0);
        return Math.max(0, shape.totalVariance() - K.of("top", 0) * top) * (1 + K.of("top", 0));
    }

    private static int axesThatCount(Shape shape, double precision) {
        int count = 0;
        while (count < Math.min(shape.spectrum().length, MOST_AXES) && shape.spectrum()[count] > precision / 10) {
            count++;
        }
        return count;
    }

    /** Writes half of the shape's covariance as columns, and returns log det(I + covariance / precision). */
    private static double addAxes(Shape shape, int count, double precision, Matrix pooled, int firstColumn) {
        double logs = 0;
        for (int j = 0; j < count; j++) {
            double relative = shape.spectrum()[j] / precision;
            double length = Math.sqrt(relative / 2);
            for (int c = 0; c < shape.width(); c++) {
                pooled.set(c, firstColumn + j, length * shape.axes().get(c, j));
            }
            logs += Math.log1p(relative);
        }
        return logs;
    }
}
