package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Missing values, which are NaN. */
public final class Gaps {

    private Gaps() {}

    public static boolean any(Matrix x) {
        for (double value : x.data()) {
            if (Double.isNaN(value)) {
                return true;
            }
        }
        return false;
    }

    /** The samples with their gaps filled from an estimate of them or, failing that, by each channel's mean. */
    public static Matrix fill(Matrix x, @Nullable Matrix estimate) {
        if (!any(x)) {
            return x;
        }
        double[] values = x.data();
        double[] sums = new double[x.rows()];
        int[] counts = new int[x.rows()];
        for (int at = 0; at < values.length; at++) {
            if (!Double.isNaN(values[at])) {
                sums[at % x.rows()] += values[at];
                counts[at % x.rows()]++;
            }
        }
        Matrix filled = x.copy();
        Arrays.setAll(
                filled.data(),
                at -> !Double.isNaN(values[at])
                        ? values[at]
                        : estimate != null
                                ? estimate.data()[at]
                                : sums[at % x.rows()] / Math.max(1, counts[at % x.rows()]));
        return filled;
    }
}
