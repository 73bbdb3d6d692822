package dev.subspan.engine;

/**
 * When a stream has departed from its baseline. A departure is announced once it has lasted both lengths.
 *
 * @param persistSamples how many samples it must last
 * @param persistMillis how long it must last by the samples' times; samples that have none need only the count
 */
public record HealthOptions(Sensitivity sensitivity, int persistSamples, long persistMillis) {

    public static final HealthOptions DEFAULTS = new HealthOptions(Sensitivity.NORMAL, 24, 0);

    public HealthOptions {
        if (persistSamples < 1 || persistMillis < 0) {
            throw new IllegalArgumentException("a departure must last at least 1 sample, and no negative time");
        }
    }

    public HealthOptions withSensitivity(Sensitivity value) {
        return new HealthOptions(value, persistSamples, persistMillis);
    }

    /** How near to the healthy samples the limits lie. */
    public enum Sensitivity {
        LOW(1.5),
        NORMAL(1),
        HIGH(0.8);

        private final double limit;

        Sensitivity(double limit) {
            this.limit = limit;
        }

        /** The limit, as a multiple of the normal one. */
        public double limit() {
            return limit;
        }
    }
}
