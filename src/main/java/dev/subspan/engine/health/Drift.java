package dev.subspan.engine.health;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells a channel that drifted through the whole baseline, and so has not shown its range, from noise and from regimes. */
final class Drift {
    private static final int LONG_BLOCKS = 16;
    private static final int SHORT_BLOCKS = 64;

    /** The means of long blocks hold this share of a drift's variance. */
    private static final double SLOW = 0.6;

    /** A drift takes one half of the baseline this many standard deviations outside the range of the other, times the ratio below. */
    private static final double NEW_GROUND = 0.065;

    /** Its short blocks' mean squared step is at most this many times the median one. Jumps between regimes make it far more. */
    private static final double GRADUAL = 10;

    /** Its median squared step over three short blocks is this many times that over one. That of noise about levels is the same. */
    private static final double GROWTH = 1.5;

    /** A drift is given room to go on at its pace for about this many samples. */
    private static final double HORIZON = 5000;

    private Drift() {}

    /** The variance that a series of variance 1, taken from so many samples, may yet gain by drifting on; 0 if it does not drift. */
    static double leeway(double[] series, long samples) {
        if (series.length < SHORT_BLOCKS) {
            return 0;
        }
        double[] fine = means(series, SHORT_BLOCKS);
        double[] steps = squaredSteps(fine, 1);
        double usual = Quantiles.of(steps).median();
        double jumpiness = Arrays.stream(steps).average().orElseThrow() / usual;
        boolean gradual =
                jumpiness < GRADUAL && Quantiles.of(squaredSteps(fine, 3)).median() > GROWTH * usual;
        Quantiles earlier = Quantiles.of(Arrays.copyOf(series, series.length / 2));
        Quantiles later = Quantiles.of(Arrays.copyOfRange(series, series.length / 2, series.length));
        double newGround =
                Math.max(Math.abs(later.at(0.02) - earlier.at(0.02)), Math.abs(later.at(0.98) - earlier.at(0.98)));
        boolean drifts = gradual && newGround > NEW_GROUND * jumpiness && variance(means(series, LONG_BLOCKS)) > SLOW;
        return drifts ? Math.pow(HORIZON / samples, 2) : 0;
    }

    private static double[] squaredSteps(double[] values, int lag) {
        return IntStream.range(lag, values.length)
                .mapToDouble(i -> Math.pow(values[i] - values[i - lag], 2))
                .toArray();
    }

    static double variance(double[] values) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .average()
                .orElse(0);
    }

    private static double[] means(double[] series, int blocks) {
        return IntStream.range(0, blocks)
                .mapToDouble(b -> Arrays.stream(series, b * series.length / blocks, (b + 1) * series.length / blocks)
                        .average()
                        .orElseThrow())
                .toArray();
    }
}
