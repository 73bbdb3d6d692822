package dev.subspan.view;

import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps the lowest and highest values in each of a bounded number of equal steps of time, which it widens as it must. */
public final class Thinner {

    /** One channel at each of the times; null where it had no value. */
    public record Channel(String name, List<@Nullable Double> min, List<@Nullable Double> max) {}

    private final int most;
    private final List<String> names = new ArrayList<>();
    private TreeMap<Long, Step> steps = new TreeMap<>();
    private int shift;
    private boolean thinned;

    private @Nullable List<String> layout;
    private int width = -1;
    private int[] places = {};

    /** It keeps at most so many points, which must be at least two. */
    public Thinner(int most) {
        this.most = most;
    }

    public void add(long time, Sample sample) {
        add(time, sample.channels(), sample.values(), sample.values());
    }

    /** Null channels go by their positions. */
    public void add(long time, @Nullable List<String> channels, double[] low, double[] high) {
        if (low.length != width || !Objects.equals(channels, layout)) {
            take(channels, low.length);
        }
        Step step = steps.computeIfAbsent(time >> shift, key -> new Step(time));
        thinned |= step.low.length > 0 || !Arrays.equals(low, high);
        step.widen(time, names.size());
        for (int i = 0; i < places.length; i++) {
            if (places[i] >= 0) {
                step.take(places[i], low[i], high[i]);
            }
        }
        while (steps.size() > most) {
            halve();
        }
    }

    /** Whether any point stands for more than one sample. */
    public boolean isThinned() {
        return thinned;
    }

    public List<String> names() {
        return List.copyOf(names);
    }

    /** The time of each point's first sample, in order. */
    public List<Long> times() {
        return steps.values().stream().map(step -> step.time).toList();
    }

    public List<Channel> channels() {
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Channel(names.get(i), column(step -> step.low, i), column(step -> step.high, i)))
                .toList();
    }

    private List<@Nullable Double> column(Function<Step, double[]> side, int place) {
        List<@Nullable Double> column = new ArrayList<>(steps.size());
        for (Step step : steps.values()) {
            double[] values = side.apply(step);
            column.add(place < values.length && !Double.isNaN(values[place]) ? values[place] : null);
        }
        return column;
    }

    private void take(@Nullable List<String> channels, int count) {
        layout = channels;
        width = count;
        places = new int[count];
        for (int i = 0; i < count; i++) {
            String name = channels == null ? Integer.toString(i) : channels.get(i);
            if (names.size() < Extremes.MOST && !names.contains(name)) {
                names.add(name);
            }
            places[i] = names.indexOf(name);
        }
    }

    private void halve() {
        TreeMap<Long, Step> wider = new TreeMap<>();
        steps.forEach((key, step) -> wider.merge(key >> 1, step, Step::absorb));
        thinned |= wider.size() < steps.size();
        steps = wider;
        shift++;
    }

    private static final class Step {
        private long time;
        private double[] low = {};
        private double[] high = {};

        Step(long time) {
            this.time = time;
        }

        void widen(long other, int channels) {
            time = Math.min(time, other);
            low = Extremes.widened(low, channels);
            high = Extremes.widened(high, channels);
        }

        void take(int place, double lowest, double highest) {
            if (Double.isFinite(lowest) && Double.isFinite(highest)) {
                low[place] = low[place] <= lowest ? low[place] : lowest;
                high[place] = high[place] >= highest ? high[place] : highest;
            }
        }

        Step absorb(Step other) {
            widen(other.time, other.low.length);
            for (int i = 0; i < other.low.length; i++) {
                take(i, other.low[i], other.high[i]);
            }
            return this;
        }
    }
}
