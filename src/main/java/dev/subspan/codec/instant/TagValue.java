package dev.subspan.codec.instant;

import org.jspecify.annotations.Nullable;

/**
 * One channel's value at one time.
 *
 * @param time in milliseconds
 * @param value NaN says that the channel has no good value from now on
 * @param place where it came from: a line, or an offset
 * @param source the number of the offset's partition
 */
public record TagValue(
        double time, String channel, double value, @Nullable String label, long place, int source) {

    public TagValue(double time, String channel, double value, @Nullable String label, long place) {
        this(time, channel, value, label, place, 0);
    }
}
