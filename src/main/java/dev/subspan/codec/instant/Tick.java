package dev.subspan.codec.instant;

import org.jspecify.annotations.Nullable;

/**
 * One channel's value at one time.
 *
 * @param time in milliseconds
 * @param value NaN says that the channel has no good value from now on
 * @param place where it came from: a line, or an offset
 */
public record Tick(
        double time, String channel, double value, @Nullable String label, long place) {}
