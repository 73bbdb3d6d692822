package dev.subspan.service.metrics;

import java.util.Locale;

/** The kinds of dead letter. */
public enum Refusal {
    /** The record cannot be read as samples. */
    MALFORMED,
    /** A sample does not fit its stream. */
    REJECTED,
    /** There are too many streams, or a key or name is too long. */
    LIMIT,
    /** The stream's checkpoint cannot be used. */
    STOPPED,
    /** The model failed, which is a fault in Subspan. */
    ERROR;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
