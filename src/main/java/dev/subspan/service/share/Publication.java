package dev.subspan.service.share;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream's model as its keeper has committed it.
 *
 * @param tickets those of the latest runs that it has learned from
 * @param model a model file without samples; empty if the stream is stopped, or its model is being replaced
 * @param stopped why the stream is stopped
 */
public record Publication(
        List<Long> tickets, byte[] model, @Nullable String stopped) {

    /** The model is being replaced. */
    public static final Publication WITHDRAWN = new Publication(List.of(), new byte[0], null);

    boolean isWithdrawn() {
        return model.length == 0 && stopped == null;
    }
}
