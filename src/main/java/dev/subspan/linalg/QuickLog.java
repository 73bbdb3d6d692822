package dev.subspan.linalg;

import java.util.Arrays;

/** Natural logarithms from a table, to within 2e-6, at a fraction of the cost of {@link Math#log}. */
public final class QuickLog {

    private static final int FRACTION_BITS = 52;
    private static final int TABLE_BITS = 8;
    private static final int REST_BITS = FRACTION_BITS - TABLE_BITS;
    private static final int STEPS = 1 << TABLE_BITS;
    private static final double LOG_2 = Math.log(2);
    private static final double[] LOGS = new double[STEPS + 1];

    static {
        Arrays.setAll(LOGS, i -> StrictMath.log(1 + (double) i / STEPS));
    }

    private QuickLog() {}

    /** The logarithm of a finite value that is at least {@link Double#MIN_NORMAL}. */
    public static double of(double x) {
        long bits = Double.doubleToRawLongBits(x);
        int exponent = (int) (bits >>> FRACTION_BITS) - Double.MAX_EXPONENT;
        int step = (int) (bits >>> REST_BITS) & (STEPS - 1);
        double between = (bits & ((1L << REST_BITS) - 1)) * (1.0 / (1L << REST_BITS));
        return exponent * LOG_2 + LOGS[step] + between * (LOGS[step + 1] - LOGS[step]);
    }
}
