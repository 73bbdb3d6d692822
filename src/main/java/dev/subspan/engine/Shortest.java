package dev.subspan.engine;

/** The shortest visit that counts as a regime, in samples or in time. The other is 0, and both are where the data decides. */
public record Shortest(int samples, long millis) {
    public static final Shortest FROM_DATA = new Shortest(0, 0);

    /** A stream holds the samples of a visit until it has ended. */
    public static final int MOST_SAMPLES = 100_000;

    public Shortest {
        if (samples < 0 || millis < 0 || (samples > 0 && millis > 0)) {
            throw new IllegalArgumentException("the shortest visit is either some samples or some time");
        }
    }

    /** In samples that come this far apart. A time is 0 where that is NaN, as it is for samples with no times. */
    public int inSamples(double millisApart) {
        return millis == 0
                ? samples
                : millisApart > 0 ? (int) Math.min(MOST_SAMPLES, Math.ceil(millis / millisApart)) : 0;
    }
}
