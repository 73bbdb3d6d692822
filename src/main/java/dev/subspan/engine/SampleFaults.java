package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/** Says why a reading cannot be a sample of any stream. */
final class SampleFaults {
    /** Squares of larger values overflow. */
    private static final double LARGEST = 1e150;

    private SampleFaults() {}

    /** Null if it has none. */
    static @Nullable String of(Reading reading) {
        if (!(reading instanceof Sample sample)) {
            return "this is a track point, but the stream takes samples; track points need the tracking preset";
        }
        int missing = 0;
        double[] values = sample.values();
        for (int c = 0; c < values.length; c++) {
            if (!(Math.abs(values[c]) <= LARGEST)) {
                if (!Double.isNaN(values[c])) {
                    String channel = sample.channels() == null
                            ? Integer.toString(c)
                            : sample.channels().get(c);
                    return "channel " + channel + " is " + (Double.isInfinite(values[c]) ? "infinite" : "beyond 1e150");
                }
                missing++;
            }
        }
        return missing == values.length ? "no values: every channel is missing" : null;
    }
}
