package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/** Summaries that a few wild values do not move. */
public final class Quantiles {

    private Quantiles() {}

    /** The value that a share of the others lie below; 0 if there are none. */
    public static double at(double[] values, double share) {
        if (values.length == 0) {
            return 0;
        }
        int index = (int) Math.round(share * (values.length - 1));
        double[] numbers = new double[values.length];
        int count = 0;
        for (double value : values) {
            numbers[count] = value;
            count += Double.isNaN(value) ? 0 : 1;
        }
        // NaN stands last, as in a sort.
        return index >= count
                ? Double.NaN
                : select(count < values.length ? Arrays.copyOf(numbers, count) : numbers, index);
    }

    /** The value that would stand at an index after sorting. Reorders the values, none of which may be NaN. */
    public static double select(double[] values, int index) {
        int low = 0;
        int end = values.length;
        while (end - low > 1) {
            double pivot = middle(values[low], values[(low + end) >>> 1], values[end - 1]);
            int less = gatherBelow(values, low, end, pivot);
            if (index < less) {
                end = less;
            } else if (less > low) {
                low = less;
            } else if (pivot == Double.POSITIVE_INFINITY) {
                break;
            } else {
                low = gatherBelow(values, low, end, Math.nextUp(pivot));
                if (index < low) {
                    break;
                }
            }
        }
        return values[index];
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

    /** Moves the values below a limit to the front, and returns where they end. Swapping each spares a branch that cannot be foreseen. */
    private static int gatherBelow(double[] values, int from, int to, double limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            values[i] = values[end];
            values[end] = value;
            end += value < limit ? 1 : 0;
        }
        return end;
    }

    private static double middle(double a, double b, double c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }
}
