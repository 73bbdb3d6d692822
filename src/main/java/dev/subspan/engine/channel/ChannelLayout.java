package dev.subspan.engine.channel;

import dev.subspan.engine.Sample;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A stream's channels, by name or by position, and the way from a sample's values to a row in their order. */
public final class ChannelLayout {

    private static final int MOST_IGNORED = 32;

    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> positions = new HashMap<>();
    private final Set<String> ignored = new LinkedHashSet<>();
    private int width;

    private @Nullable List<String> lastNames;
    private int[] lastTargets = new int[0];
    private boolean lastInOrder;

    public ChannelLayout(Sample first) {
        width = first.channels() == null ? first.values().length : 0;
        widen(first);
    }

    public ChannelLayout(SensorState.Layout state) {
        state.names().forEach(this::addName);
        ignored.addAll(state.ignored());
        width = state.width();
    }

    public SensorState.Layout state() {
        return new SensorState.Layout(width, List.copyOf(names), ignored());
    }

    public int width() {
        return width;
    }

    public String name(int channel) {
        return names.isEmpty() ? Integer.toString(channel) : names.get(channel);
    }

    public List<String> names() {
        return IntStream.range(0, width).mapToObj(this::name).toList();
    }

    public List<String> ignored() {
        return List.copyOf(ignored);
    }

    /** Why the sample does not belong to this layout, or null if it does. */
    @Nullable
    public String mismatch(Sample sample) {
        List<String> given = sample.channels();
        if (given == null || names.isEmpty()) {
            int count = sample.values().length;
            return count == width
                    ? null
                    : "wrong width: " + count + " values, but the stream has " + width + " channels";
        }
        for (int target : targets(given)) {
            if (target >= 0) {
                return null;
            }
        }
        return "no field is one of the stream's " + width + " channels, which start with '" + names.get(0) + "'";
    }

    /** Whether the sample has a field that came too late once before. One that comes only once is taken for a slip. */
    public boolean hasLateChannel(Sample sample) {
        List<String> given = sample.channels();
        return given != null && !ignored.isEmpty() && given.stream().anyMatch(ignored::contains);
    }

    /** Adds the sample's new fields as channels. */
    public void widen(Sample sample) {
        List<String> given = sample.channels();
        if (given != null && (width == 0 || !names.isEmpty())) {
            given.forEach(this::addName);
            given.forEach(ignored::remove);
            width = names.size();
            lastNames = null;
        }
    }

    /** Takes the first names that a stream of bare arrays is given, and notes fields that came too late. */
    public void note(Sample sample) {
        List<String> given = sample.channels();
        if (given == null) {
            return;
        }
        if (names.isEmpty()) {
            if (Set.copyOf(given).size() == width) {
                given.forEach(this::addName);
            }
            return;
        }
        int[] targets = targets(given);
        for (int i = 0; !lastInOrder && i < targets.length && ignored.size() < MOST_IGNORED; i++) {
            if (targets[i] < 0) {
                ignored.add(given.get(i));
            }
        }
    }

    /** Notes the fields of a sample that has none of the channels, if it has about as many: all may have been renamed. */
    public void noteIfRenamed(Sample sample) {
        if (!names.isEmpty() && 2 * sample.values().length > width) {
            note(sample);
        }
    }

    /** The values of a sample that fits, in channel order. The array may be the sample's own. */
    public double[] row(Sample sample) {
        List<String> given = sample.channels();
        if (given == null || names.isEmpty()) {
            return sample.values();
        }
        int[] targets = targets(given);
        if (lastInOrder) {
            return sample.values();
        }
        double[] row = new double[width];
        Arrays.fill(row, Double.NaN);
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] >= 0) {
                row[targets[i]] = sample.values()[i];
            }
        }
        return row;
    }

    private void addName(String name) {
        if (positions.putIfAbsent(name, names.size()) == null) {
            names.add(name);
        }
    }

    private int[] targets(List<String> given) {
        if (!Objects.equals(given, lastNames)) {
            lastTargets = given.stream()
                    .mapToInt(name -> positions.getOrDefault(name, -1))
                    .toArray();
            lastInOrder = given.equals(names);
        }
        lastNames = given;
        return lastTargets;
    }
}
