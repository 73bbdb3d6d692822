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
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes one stream's {@link HealthDigest}s, on its pipeline's thread. */
public final class HealthDigester {
    /** So few samples seldom span a change of regime, and so many average out most noise. */
    private static final int SNAPSHOT_SAMPLES = 32;

    private static final int KEPT = 2 * SNAPSHOT_SAMPLES;

    /** A copy of a sample. It is used again, since the collector would have to move a fleet's latest samples each time. */
    private static final class Slot {
        private double[] values = {};
        private @Nullable List<String> names;
    }

    /** A ring of the latest samples. */
    private final List<Slot> latest = new ArrayList<>();

    private long count;

    @SuppressWarnings("ReferenceEquality") // Most samples share one list, and storing it again would cost a barrier.
    public void add(Reading reading) {
        if (reading instanceof Sample sample) {
            if (latest.size() == count && count < KEPT) {
                latest.add(new Slot());
            }
            Slot slot = slot(count++);
            int width = Math.min(Extremes.MOST, sample.values().length);
            if (slot.values.length != width) {
                slot.values = new double[width];
            }
            System.arraycopy(sample.values(), 0, slot.values, 0, width);
            if (slot.names != sample.channels()) {
                slot.names = sample.channels();
            }
        }
    }

    /** Of two snapshots in a row it takes the steadier, which is the one with no change of regime in it. */
    public HealthDigest digest(StreamModel model) {
        HealthStatus status = model.health().map(HealthMonitor::status).orElse(HealthStatus.UNWATCHED);
        if (count < SNAPSHOT_SAMPLES) {
            return new HealthDigest(status, null);
        }
        HealthDigest.Snapshot earlier = snapshot(Math.max(0, count - KEPT));
        HealthDigest.Snapshot later = snapshot(count - SNAPSHOT_SAMPLES);
        count = 0;
        return new HealthDigest(status, isSteadier(earlier, later) ? earlier : later);
    }

    private Slot slot(long sample) {
        return latest.get((int) (sample % KEPT));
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

    private HealthDigest.Snapshot snapshot(long first) {
        Map<String, Moments> channels = new LinkedHashMap<>();
        List<String> names = null;
        Moments[] inOrder = {};
        for (long sample = first; sample < first + SNAPSHOT_SAMPLES; sample++) {
            Slot slot = slot(sample);
            if (inOrder.length != slot.values.length || !Objects.equals(names, slot.names)) {
                names = slot.names;
                inOrder = new Moments[slot.values.length];
                for (int c = 0; c < inOrder.length; c++) {
                    inOrder[c] = channels.computeIfAbsent(
                            names == null ? Integer.toString(c) : names.get(c), name -> new Moments());
                }
            }
            for (int c = 0; c < inOrder.length; c++) {
                inOrder[c].add(slot.values[c]);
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
