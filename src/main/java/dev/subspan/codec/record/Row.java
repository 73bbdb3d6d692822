package dev.subspan.codec.record;

import dev.subspan.engine.Reading;
import org.jspecify.annotations.Nullable;

/**
 * A reading, and what came with it.
 *
 * @param stream the value of {@code input.stream-field}; null leaves the stream to the record's key
 * @param label the value of {@code input.label-field}
 */
public record Row(
        Reading reading, @Nullable String stream, @Nullable String label) {}
