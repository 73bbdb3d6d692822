package dev.subspan.sim;

/** What a simulated pump is doing, with the usual level of each of {@link Pump#CHANNELS}. */
public enum PumpState {
    IDLE(2, 600, 12, 1.9, 2.4, 9, 4, 41, 46, 0.8, 0.5, 58, 10),
    PART_LOAD(3, 1750, 95, 1.6, 5.2, 38, 21, 52, 64, 1.9, 1.1, 72, 55),
    FULL_LOAD(3, 2900, 170, 1.2, 8.6, 71, 44, 63, 83, 3.0, 1.7, 81, 90),
    FLUSHING(2, 1300, 150, 2.3, 2.9, 33, 17, 45, 55, 2.6, 2.2, 77, 100),
    /** A fault with a shape of its own, which earns a cluster. */
    CAVITATING(3, 2850, 105, 0.4, 6.1, 58, 35, 66, 78, 5.2, 3.9, 92, 88),
    /** A fault without a shape: full load with erratic shocks, which are outliers. */
    BEARING_FAILING(3, FULL_LOAD.levels);

    final int dimension;

    @SuppressWarnings("ImmutableEnumChecker") // Only read.
    final double[] levels;

    PumpState(int dimension, double... levels) {
        this.dimension = dimension;
        this.levels = levels;
    }
}
