package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/**
 * A channel that moves steadily away from its baseline.
 *
 * @param perSample how fast, in the channel's own units
 * @param perHour the same by the samples' times, if they have any
 * @param samplesToLimit until the departure reaches 1; null once it has
 * @param millisToLimit the same by the samples' times, if they have any
 */
public record Trend(
        String channel,
        double perSample,
        @Nullable Double perHour,
        @Nullable Estimate samplesToLimit,
        @Nullable Estimate millisToLimit) {

    /** The likeliest value, and the ends of its 95% interval. */
    public record Estimate(long likely, long least, long most) {}

    /** In words. */
    public String describe() {
        double rate = perHour == null ? 1000 * perSample : perHour;
        String pace = channel
                + (rate > 0 ? " rises by " : " falls by ")
                + Deviation.rounded(Math.abs(rate), 2)
                + (perHour == null ? " in 1000 samples" : " an hour");
        if (millisToLimit != null) {
            return pace
                    + toLimit(time(millisToLimit.likely()), time(millisToLimit.least()), time(millisToLimit.most()));
        }
        return samplesToLimit == null
                ? pace
                : pace
                        + toLimit(
                                count((double) samplesToLimit.likely()) + " samples",
                                count((double) samplesToLimit.least()),
                                count((double) samplesToLimit.most()));
    }

    private static String toLimit(String likely, String least, String most) {
        return ", and will reach the limit in about " + likely + " (" + least + " to " + most + ")";
    }

    private static String time(long millis) {
        double minutes = millis / 60_000.0;
        if (minutes < 2) {
            return count(60 * minutes) + " s";
        } else if (minutes < 120) {
            return count(minutes) + " min";
        }
        return minutes < 48 * 60 ? count(minutes / 60) + " h" : count(minutes / (24 * 60)) + " days";
    }

    private static String count(double value) {
        return Deviation.rounded(value, 2);
    }
}
