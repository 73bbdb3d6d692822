package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;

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

    /** The mean of the columns that are not far from the median column. */
    public static double[] trimmedMean(Matrix x) {
        Matrix channels = x.transpose();
        double[] middle = new double[x.rows()];
        Arrays.setAll(middle, i -> median(channels.column(i)));
        double[] distances = x.minusColumn(middle).columnNorms();
        double limit = 3 * median(distances);
        return x.selectColumns(IntStream.range(0, distances.length)
                        .filter(j -> distances[j] <= limit)
                        .toArray())
                .meanColumn();
    }
}
