package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/** Summaries that a few wild values do not move. */
public final class Quantiles {

    private Quantiles() {}

    /** The value that a share of the others lie below; 0 if there are none. */
    public static double at(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    public static double median(double[] values) {
        return at(values, 0.5);
    }

    /** The mean of the columns that are not far from the half that lie closest together. */
    public static double[] trimmedMean(Matrix x) {
        return meanWithin(x, meanWithin(x, x.meanColumn(), 1), 3);
    }

    /** The mean of the columns within some multiple of the median distance from a centre. */
    private static double[] meanWithin(Matrix x, double[] centre, double multiple) {
        double[] squares = x.squaredDistances(centre);
        double limit = multiple * multiple * median(squares);
        double[] values = x.data();
        double[] mean = new double[x.rows()];
        double count = Arrays.stream(squares).filter(square -> square <= limit).count();
        for (int j = 0; j < squares.length; j++) {
            for (int i = 0, at = j * mean.length; i < mean.length && squares[j] <= limit; i++, at++) {
                mean[i] += values[at];
            }
        }
        Arrays.setAll(mean, i -> mean[i] / Math.max(1, count));
        return mean;
    }

    /** The median squared distance of the columns from their trimmed mean. */
    public static double typicalVariance(Matrix x) {
        return median(x.squaredDistances(trimmedMean(x)));
    }
}
