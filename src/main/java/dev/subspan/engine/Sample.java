package dev.subspan.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value for each channel.
 *
 * @param channels the values' names, in any order, or null where position names them. Samples that share one list
 *     instance are matched to the stream's channels fastest.
 * @param values NaN where missing; never changed by a model, and not to be changed after the call
 */
public record Sample(
        @Nullable String id,
        @Nullable Long timestamp,
        @Nullable List<String> channels,
        double[] values) implements Reading {

    public Sample {
        if (channels != null && channels.size() != values.length) {
            throw new IllegalArgumentException(channels.size() + " names for " + values.length + " values");
        }
    }

    public static Sample of(double... values) {
        return new Sample(null, null, null, values);
    }
}
