package dev.subspan.engine.describe;

/**
 * A hop's statistics in a quarter of the memory. Levels keep their digits. The rest are means over a few samples, whose
 * sampling error is far above what is lost by keeping their sign, their exponent and four bits.
 */
public record PackedStatistics(double[] levels, char[] moments) {
    private static final int DROPPED_BITS = 48;

    public static PackedStatistics of(double[] statistics, Plan plan) {
        int each = plan.statistics();
        var packed = new PackedStatistics(new double[statistics.length / each], new char[statistics.length]);
        for (int s = 0; s < statistics.length; s++) {
            packed.moments[s] = leadingBits(statistics[s]);
        }
        for (int c = 0; c < packed.levels.length; c++) {
            packed.levels[c] = statistics[c * each + Describer.LEVEL];
        }
        return packed;
    }

    public double[] unpacked() {
        double[] statistics = new double[moments.length];
        for (int s = 0; s < statistics.length; s++) {
            statistics[s] = Double.longBitsToDouble((long) moments[s] << DROPPED_BITS);
        }
        for (int c = 0, each = moments.length / levels.length; c < levels.length; c++) {
            statistics[c * each + Describer.LEVEL] = levels[c];
        }
        return statistics;
    }

    private static char leadingBits(double value) {
        return (char) ((Double.doubleToLongBits(value) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS);
    }
}
