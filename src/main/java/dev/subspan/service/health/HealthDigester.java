package dev.subspan.service.health;

import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.view.Extremes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes one stream's {@link HealthDigest}s, on its pipeline's thread. */
public final class HealthDigester {
    /** So few samples seldom span a change of regime, and so many average out most noise. */
    private static final int SNAPSHOT_SAMPLES = 32;

    private final List<Sample> latest = new ArrayList<>();
    private int oldest;

    public void add(Reading reading) {
        if (reading instanceof Sample sample) {
            if (latest.size() < SNAPSHOT_SAMPLES) {
                latest.add(sample);
            } else {
                latest.set(oldest, sample);
                oldest = (oldest + 1) % SNAPSHOT_SAMPLES;
            }
        }
    }

    public HealthDigest digest(StreamModel model) {
        HealthStatus status = model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED);
        if (latest.size() < SNAPSHOT_SAMPLES) {
            return new HealthDigest(status, null);
        }
        Map<String, Moments> channels = new LinkedHashMap<>();
        for (Sample sample : latest) {
            List<String> names = sample.channels();
            for (int c = 0; c < Math.min(Extremes.MOST, sample.values().length); c++) {
                channels.computeIfAbsent(names == null ? Integer.toString(c) : names.get(c), name -> new Moments())
                        .add(sample.values()[c]);
            }
        }
        latest.clear();
        oldest = 0;
        return new HealthDigest(
                status,
                new HealthDigest.Snapshot(
                        List.copyOf(channels.keySet()),
                        channels.values().stream().mapToDouble(Moments::mean).toArray(),
                        channels.values().stream().mapToDouble(Moments::spread).toArray()));
    }

    private static final class Moments {
        private int count;
        private double mean;
        private double squares;

        void add(double value) {
            if (Double.isFinite(value)) {
                double before = value - mean;
                mean += before / ++count;
                squares += before * (value - mean);
            }
        }

        double mean() {
            return count == 0 ? Double.NaN : mean;
        }

        double spread() {
            return Math.sqrt(squares / count);
        }
    }
}
