package dev.subspan.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time from one start of a chosen regime to the next: a batch, a wash, a part.
 *
 * @param rows how many samples it has
 * @param complete false for the last, which may still be running
 * @param unusual above 1, its phases differ from the usual ones in order or length
 * @param why how they differ, where {@code unusual} is above 1
 */
public record Cycle(
        long start,
        long end,
        long rows,
        boolean complete,
        long noDataMillis,
        List<Phase> phases,
        double unusual,
        @Nullable String why) {

    /** One visit to a regime. Its {@code millis} leave out any time with no data. */
    public record Phase(int cluster, @Nullable String name, long start, long millis) {}
}
