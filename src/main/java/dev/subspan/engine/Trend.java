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
}
