package dev.subspan.service.health;

import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.view.Extremes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes one stream's {@link HealthDigest}s, on its pipeline's thread. */
public final class HealthDigester {
    /** So few samples seldom span a change of regime, and so many average out most noise. */
    private static final int SNAPSHOT_SAMPLES = 32;

    private final Deque<Sample> latest = new ArrayDeque<>();

    public void add(Reading reading) {
        if (reading instanceof Sample sample) {
            if (latest.size() == 2 * SNAPSHOT_SAMPLES) {
                latest.remove();
            }
            latest.add(sample);
        }
    }

    /** Of two snapshots in a row it takes the steadier, which is the one with no change of regime in it. */
    public HealthDigest digest(StreamModel model) {
        HealthStatus status = model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED);
        if (latest.size() < SNAPSHOT_SAMPLES) {
            return new HealthDigest(status, null);
        }
        List<Sample> samples = List.copyOf(latest);
        latest.clear();
        HealthDigest.Snapshot earlier = snapshot(samples.subList(0, SNAPSHOT_SAMPLES));
        HealthDigest.Snapshot later = snapshot(samples.subList(samples.size() - SNAPSHOT_SAMPLES, samples.size()));
        return new HealthDigest(status, isSteadier(earlier, later) ? earlier : later);
    }

    private static boolean isSteadier(HealthDigest.Snapshot one, HealthDigest.Snapshot other) {
        return one.channels().equals(other.channels())
                && IntStream.range(0, one.spread().length)
                                .mapToDouble(c ->
                                        (one.spread()[c] - other.spread()[c]) / (one.spread()[c] + other.spread()[c]))
                                .filter(Double::isFinite)
                                .sum()
                        < 0;
    }

    private static HealthDigest.Snapshot snapshot(List<Sample> samples) {
        Map<String, Moments> channels = new LinkedHashMap<>();
        for (Sample sample : samples) {
            List<String> names = sample.channels();
            for (int c = 0; c < Math.min(Extremes.MOST, sample.values().length); c++) {
                channels.computeIfAbsent(names == null ? Integer.toString(c) : names.get(c), name -> new Moments())
                        .add(sample.values()[c]);
            }
        }
        return new HealthDigest.Snapshot(
                List.copyOf(channels.keySet()),
                channels.values().stream().mapToDouble(Moments::mean).toArray(),
                channels.values().stream().mapToDouble(Moments::spread).toArray());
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
