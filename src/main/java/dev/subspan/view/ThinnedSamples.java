package dev.subspan.view;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Sample;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one sample in so many, and of a wide sample evenly spaced channels. When full it thins by half, or at the
 * sparsest drops the oldest.
 */
final class ThinnedSamples {

    private static final int MOST_CHANNELS = 64;

    /** A sample as its difference from the first one kept, so that floats hold small changes in large values. */
    record Kept(long position, float[] values, int cluster, boolean outlier) {}

    private final int capacity;
    private final int sparsest;
    private final Deque<Kept> kept = new ArrayDeque<>();
    private int oneIn = 1;
    private int width;
    private @Nullable List<String> names;
    private int[] columns = {};
    private double[] origin = {};

    ThinnedSamples(int capacity, int sparsest) {
        this.capacity = capacity;
        this.sparsest = sparsest;
    }

    void add(long position, Sample sample, Answer answer) {
        if (!chosen(position) || sample.values().length == 0) {
            return;
        }
        if (needsNewLayout(sample, answer)) {
            takeLayout(sample);
        }
        kept.addLast(new Kept(position, values(sample), answer.cluster(), answer.status() == Answer.Status.OUTLIER));
        while (kept.size() > capacity) {
            if (oneIn < sparsest) {
                oneIn *= 2;
                kept.removeIf(old -> !chosen(old.position()));
            } else {
                kept.removeFirst();
            }
        }
    }

    History.Projection project() {
        List<String> known = names;
        List<String> channels = IntStream.of(columns)
                .mapToObj(column -> known == null ? "channel " + column : known.get(column))
                .toList();
        return Projector.project(List.copyOf(kept), channels);
    }

    /** By a hash, since a fixed step could fall in with regimes that take turns. */
    private boolean chosen(long position) {
        long hash = position * 0x9E3779B97F4A7C15L;
        hash = (hash ^ (hash >>> 31)) * 0xBF58476D1CE4E5B9L;
        return ((hash >>> 32) & (oneIn - 1)) == 0;
    }

    /** A model settles its channels while it warms, so the first sample's may not be the stream's. */
    private boolean needsNewLayout(Sample sample, Answer answer) {
        List<String> given = sample.channels();
        List<String> known = names;
        if (given == null || known == null) {
            return sample.values().length != width;
        }
        boolean widerWhileWarming = given.size() > width && answer.status() == Answer.Status.WARMING;
        return widerWhileWarming || (!known.contains(given.get(0)) && !given.contains(known.get(0)));
    }

    private void takeLayout(Sample sample) {
        kept.clear();
        width = sample.values().length;
        names = sample.channels();
        int count = Math.min(width, MOST_CHANNELS);
        columns = IntStream.range(0, count).map(i -> i * width / count).toArray();
        origin = IntStream.range(0, count).mapToDouble(i -> Double.NaN).toArray();
    }

    private float[] values(Sample sample) {
        List<String> given = sample.channels();
        List<String> known = names;
        float[] values = new float[columns.length];
        for (int i = 0; i < columns.length; i++) {
            int at = columns[i];
            if (given != null
                    && known != null
                    && (at >= given.size() || !given.get(at).equals(known.get(at)))) {
                at = given.indexOf(known.get(at));
            }
            double value = at < 0 ? Double.NaN : sample.values()[at];
            if (!Double.isFinite(origin[i])) {
                origin[i] = value;
            }
            values[i] = (float) (value - origin[i]);
        }
        return values;
    }
}
