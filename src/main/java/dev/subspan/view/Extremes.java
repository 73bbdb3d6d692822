package dev.subspan.view;

import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lowest and highest value of each channel in some samples. Channels past the first {@link #MOST} are left out. */
public final class Extremes {

    public static final int MOST = 64;

    private final List<String> channels = new ArrayList<>();
    private double[] low = {};
    private double[] high = {};

    /** The last sample's channels, and where each of ours is among them. */
    private @Nullable List<String> layout;

    private int width = -1;
    private int[] columns = {};

    public void add(Sample sample) {
        double[] values = sample.values();
        if (values.length != width || !Objects.equals(sample.channels(), layout)) {
            take(sample);
        }
        for (int i = 0; i < columns.length; i++) {
            double value = columns[i] < 0 ? Double.NaN : values[columns[i]];
            if (Double.isFinite(value)) {
                low[i] = low[i] <= value ? low[i] : value;
                high[i] = high[i] >= value ? high[i] : value;
            }
        }
    }

    public List<String> channels() {
        return List.copyOf(channels);
    }

    /** NaN for a channel that had no value, as in {@link #high}. */
    public double[] low() {
        return low.clone();
    }

    public double[] high() {
        return high.clone();
    }

    /** A sample's names, or else its positions. */
    private static List<String> namesOf(Sample sample) {
        List<String> names = sample.channels();
        return names != null
                ? names
                : IntStream.range(0, sample.values().length)
                        .mapToObj(Integer::toString)
                        .toList();
    }

    private void take(Sample sample) {
        layout = sample.channels();
        width = sample.values().length;
        List<String> given = namesOf(sample);
        for (int i = 0; i < given.size() && channels.size() < MOST; i++) {
            if (!channels.contains(given.get(i))) {
                channels.add(given.get(i));
            }
        }
        columns = channels.stream().mapToInt(given::indexOf).toArray();
        low = widened(low, columns.length);
        high = widened(high, columns.length);
    }

    static double[] widened(double[] values, int length) {
        if (values.length >= length) {
            return values;
        }
        double[] wider = Arrays.copyOf(values, length);
        Arrays.fill(wider, values.length, wider.length, Double.NaN);
        return wider;
    }
}
