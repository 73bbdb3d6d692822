package dev.subspan.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a stream stands against its baseline after its latest sample.
 *
 * @param departure above 1 is no longer as it was; NaN with no baseline
 * @param departed true from a {@code DEPARTED} event until the next {@code RECOVERED}
 * @param since while it is departed, the time of the sample at which that began, if it has one
 * @param channels while it is departed, the channels concerned as they are now, worst first
 * @param trend null unless a channel moves steadily away from the baseline
 */
public record HealthStatus(
        double departure,
        boolean departed,
        @Nullable Long since,
        List<Deviation> channels,
        @Nullable Trend trend) {

    public static final HealthStatus UNWATCHED = new HealthStatus(Double.NaN, false, null, List.of(), null);
}
