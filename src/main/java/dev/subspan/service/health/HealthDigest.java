package dev.subspan.service.health;

import dev.subspan.engine.HealthStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a digest holds of a stream's health.
 *
 * @param snapshot null if few samples have come since the last one
 */
public record HealthDigest(HealthStatus status, @Nullable Snapshot snapshot) {

    /** The mean and the standard deviation of each channel in a few consecutive samples; NaN for one that sent nothing. */
    public record Snapshot(List<String> channels, double[] mean, double[] spread) {}
}
