package dev.subspan.codec.mapping;

import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.text.Coordinates;
import dev.subspan.codec.text.Names;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Applies what was decided about one stream's channels: it leaves out counters, takes rates, moves angles and lost signs
 * into one period, and makes a position without a fix missing. What it gives depends on its state and the samples alone.
 */
public final class ChannelMapper {

    /** The decisions, and how often they have changed. */
    public record State(int changes, List<String> dropped, Map<String, Rate> rates, Map<String, Wrap.State> wraps) {
        public static final State NONE = new State(0, List.of(), Map.of(), Map.of());
    }

    final Set<String> dropped = new LinkedHashSet<>();
    final Map<String, Rate> rates = new LinkedHashMap<>();
    final Map<String, Wrap> wraps = new LinkedHashMap<>();
    private int changes;

    // Samples of one layout go on sharing one list of names.
    private @Nullable List<String> layout;
    private List<String> keptNames = List.of();
    private int[] kept = {};
    private int latitude;
    private int longitude;

    public ChannelMapper(State state) {
        changes = state.changes;
        dropped.addAll(state.dropped);
        rates.putAll(state.rates);
        state.wraps.forEach((channel, wrap) -> wraps.put(channel, new Wrap(wrap)));
    }

    public State state() {
        Map<String, Wrap.State> stored = new LinkedHashMap<>();
        wraps.forEach((channel, wrap) -> stored.put(channel, wrap.state()));
        return new State(changes, List.copyOf(dropped), new LinkedHashMap<>(rates), stored);
    }

    /** Those of the latest sample that it gave. */
    public List<String> channels() {
        return keptNames;
    }

    /** Starts the next version of the mapping. */
    public void changed() {
        changes++;
        layout = null;
    }

    public List<Reading> filter(List<Reading> readings) {
        List<Reading> mapped = new ArrayList<>(readings.size());
        readings.forEach(reading -> mapped.add(reading instanceof Sample sample ? apply(sample) : reading));
        return mapped;
    }

    /** A sample with nothing but counters in it keeps its channels, as missing. */
    public Sample apply(Sample sample) {
        List<String> channels = sample.channels();
        if (channels == null) {
            return sample;
        } else if (!channels.equals(layout)) {
            layout = channels;
            kept = IntStream.range(0, channels.size())
                    .filter(i -> !dropped.contains(channels.get(i)))
                    .toArray();
            keptNames = kept.length == 0 || kept.length == channels.size()
                    ? channels
                    : IntStream.of(kept).mapToObj(channels::get).toList();
            latitude = find(channels, Coordinates::isLatitude);
            longitude = latitude < 0 ? -1 : find(channels, Coordinates::isLongitude);
        }
        boolean noFix = longitude >= 0 && isNoFix(sample.values()[latitude], sample.values()[longitude]);
        // A restore must know that the model was given other values than the records hold.
        changes = noFix ? Math.max(changes, 1) : changes;
        if (!noFix && dropped.isEmpty() && rates.isEmpty() && wraps.isEmpty()) {
            return sample;
        }
        double[] values = new double[keptNames.size()];
        Arrays.setAll(
                values,
                i -> kept.length == 0 || (noFix && (kept[i] == latitude || kept[i] == longitude))
                        ? Double.NaN
                        : mapped(keptNames.get(i), sample.values()[kept[i]], sample.timestamp()));
        return new Sample(sample.id(), sample.timestamp(), keptNames, values);
    }

    /** A first sample has no rate of its own, so in a file it gets that of the second. */
    public void primeRates(List<Sample> first) {
        rates.replaceAll((channel, unknown) -> {
            Rate rate = unknown;
            for (int i = 0; i < first.size() && Double.isNaN(rate.rate()); i++) {
                int place = Objects.requireNonNullElse(first.get(i).channels(), List.of())
                        .indexOf(channel);
                rate = place < 0
                        ? rate
                        : rate.then(first.get(i).values()[place], first.get(i).timestamp());
            }
            return new Rate(Double.NaN, null, rate.rate());
        });
    }

    private double mapped(String channel, double value, @Nullable Long time) {
        Rate rate = Double.isNaN(value)
                ? null
                : rates.computeIfPresent(channel, (name, before) -> before.then(value, time));
        Wrap wrap = rate == null ? wraps.get(channel) : null;
        if (wrap != null) {
            wrap.visit(value);
        }
        return rate != null ? rate.rate() : wrap != null ? wrap.of(value) : value;
    }

    private static int find(List<String> channels, Predicate<String> named) {
        return IntStream.range(0, channels.size())
                .filter(i -> Names.fold(channels.get(i)).contains("l") && named.test(channels.get(i)))
                .findFirst()
                .orElse(-1);
    }

    /** Receivers write zeros, and ships' AIS writes 91 and 181. */
    private static boolean isNoFix(double latitude, double longitude) {
        return (latitude == 0 && longitude == 0) || (latitude == 91 && longitude == 181);
    }
}
