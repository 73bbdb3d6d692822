package dev.subspan.engine;

/** How slight a difference may be and still part two regimes. A batch has phases and a day has batches, so no one answer suits all. */
public enum Detail {
    COARSE,
    NORMAL,
    FINE
}
