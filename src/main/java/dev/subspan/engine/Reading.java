package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/** One input of a stream. The id and the time belong to the producer: they pass through and decide nothing. */
public sealed interface Reading permits Sample, TrackPoint {

    @Nullable
    String id();

    /** Epoch milliseconds. */
    @Nullable
    Long timestamp();
}
