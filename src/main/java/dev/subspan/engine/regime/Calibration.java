package dev.subspan.engine.regime;

import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;

/**
 * How far a cluster's own samples lie from it when they arrive, which calibrates the score. The cube root of a squared
 * distance is close to normal (Wilson and Hilferty), so a mean and a variance of those describe it.
 */
public record Calibration(double weight, double mean, double variance) {

    /** Standard deviations at which the score is 1. */
    public static final double LIMIT = 4;

    private static final double MEMORY = 500;

    /** Identical samples have no spread to measure, and must not make every later wobble an outlier. */
    private static final double LEAST_DEVIATION = 0.08;

    /** From the median and the lower part of the spread, since some of these may be outliers. */
    public static Calibration of(double[] distances) {
        double[] roots = Arrays.stream(distances).map(Math::cbrt).toArray();
        double median = Quantiles.at(roots, 0.5);
        double deviation = (Quantiles.at(roots, 0.75) - Quantiles.at(roots, 0.1)) / 1.96;
        return new Calibration(Math.min(roots.length / 2.0, MEMORY), median, deviation * deviation);
    }

    /** How many standard deviations beyond the usual a squared distance is. */
    public double excess(double distance) {
        return (Math.cbrt(distance) - mean) / deviation();
    }

    /** The distance over the distance at the limit. */
    public double score(double distance) {
        double limit = mean + LIMIT * deviation();
        // Single precision is all that is worth writing out.
        return (float) Math.sqrt(distance / (limit * limit * limit));
    }

    public Calibration plus(double distance) {
        double step = Math.min(Math.cbrt(distance) - mean, LIMIT * deviation());
        double total = Math.min(weight + 1, MEMORY);
        return new Calibration(total, mean + step / total, (1 - 1 / total) * (variance + step * step / total));
    }

    public Calibration times(double factor) {
        return new Calibration(weight, mean * factor, variance * factor * factor);
    }

    private double deviation() {
        // A young estimate is given the benefit of the doubt.
        return Math.max(Math.sqrt(variance), LEAST_DEVIATION) * (1 + 3 / (weight + 3));
    }
}
