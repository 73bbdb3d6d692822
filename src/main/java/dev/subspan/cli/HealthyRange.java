package dev.subspan.cli;

import dev.subspan.config.UsageException;
import dev.subspan.engine.HealthySamples;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gathers the healthy rows of one replayed stream, and gives its model the baseline once they have passed. */
final class HealthyRange {

    /**
     * The first rows, or those from one time to another, both included.
     *
     * @param rows 0 where the times decide
     * @param flags as the user gave them
     */
    record Bounds(long rows, long from, long to, String flags) {}

    private final Bounds bounds;
    private final StreamModel model;
    private final UnaryOperator<Sample> derivation;
    private @Nullable HealthySamples healthy = new HealthySamples();
    private long rows;
    private @Nullable Long firstTime;

    HealthyRange(Bounds bounds, StreamModel model) {
        this.bounds = bounds;
        this.model = model;
        derivation = model.newDerivation();
    }

    /** Takes a row before the model does, and returns whether the baseline is due before it. */
    boolean endsBefore(Reading reading) {
        if (healthy == null || !(reading instanceof Sample given)) {
            return false;
        }
        Sample sample = derivation.apply(given);
        Long time = sample.timestamp();
        firstTime = firstTime == null ? time : firstTime;
        if (bounds.rows() > 0 ? rows++ == bounds.rows() : time != null && time > bounds.to()) {
            return true;
        }
        if (bounds.rows() > 0 || (time == null ? healthy.count() > 0 : time >= bounds.from())) {
            healthy.add(sample);
        }
        return false;
    }

    /** At the end of the input, a range that has not passed is taken as far as it came. Too few first rows give no baseline. */
    void finish() {
        if (rows >= bounds.rows()) {
            takeBaseline();
        }
    }

    void takeBaseline() {
        HealthySamples samples = healthy;
        if (samples == null) {
            return;
        }
        healthy = null;
        try {
            model.health().orElseThrow().set(samples.fit());
        } catch (IllegalArgumentException e) {
            String times = firstTime == null
                    ? "; the rows have no times"
                    : "; the rows begin at " + Instant.ofEpochMilli(firstTime);
            throw new UsageException(bounds.flags() + ": " + e.getMessage() + (bounds.rows() > 0 ? "" : times), e);
        }
    }
}
