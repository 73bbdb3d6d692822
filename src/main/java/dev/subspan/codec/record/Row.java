package dev.subspan.codec.record;

import dev.subspan.engine.Reading;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A reading, and what came with it.
 *
 * @param stream the value of {@code input.stream-field}; null leaves the stream to the record's key
 * @param label the value of {@code input.label-field}
 * @param pieces the same numbers with their tags and times, for whoever joins instants; empty unless asked for
 */
public record Row(
        Reading reading, @Nullable String stream, @Nullable String label, List<Piece> pieces) {

    public Row(Reading reading, @Nullable String stream, @Nullable String label) {
        this(reading, stream, label, List.of());
    }
}
