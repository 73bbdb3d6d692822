package dev.subspan.codec.live;

import dev.subspan.codec.counter.Counters;
import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.counter.Selection;
import dev.subspan.codec.counter.Verdict;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Counting;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a live stream's clocks and counters out of its samples. A file can be read on to clear a suspect; here, one that
 * goes on to fall as a sensor does comes back.
 */
public final class LiveCounters {

    /** The channels that are left out, and those whose rates are taken. */
    public record State(List<String> dropped, Map<String, Rate> rates) {
        public static final State NONE = new State(List.of(), Map.of());
    }

    /** Counters are looked for among a stream's first samples. A sensor that rises for long later on must stay. */
    private static final int YOUNG = 2000;

    private static final int JUDGED_EVERY = 8;

    private final Counting counting;
    private final FieldRules rules;
    private final Consumer<String> notes;
    private final Set<String> dropped = new LinkedHashSet<>();
    private final Map<String, Rate> rates = new LinkedHashMap<>();
    private final Selection selection = new Selection();
    private @Nullable Counters counters;
    private long seen;
    private long judgedAt;

    /** {@code samples} is how many the stream has had. */
    public LiveCounters(State state, long samples, Settings settings, Consumer<String> notes) {
        counting = settings.get(ModelSettings.PRESET) == Preset.SENSORS
                ? settings.get(InputSettings.COUNTERS)
                : Counting.KEEP;
        rules = new FieldRules(settings);
        this.notes = notes;
        seen = samples;
        if (counting != Counting.KEEP) {
            state.dropped.stream().filter(channel -> !rules.picks(channel)).forEach(dropped::add);
            rates.putAll(state.rates);
        }
    }

    public State state() {
        return new State(List.copyOf(dropped), new LinkedHashMap<>(rates));
    }

    /** Looks at readings before they are {@link #filter}ed. Returns whether that has changed what is left out. */
    public boolean review(List<Reading> readings) {
        boolean young = seen < YOUNG;
        seen += readings.size();
        if (counting == Counting.KEEP || !(young || isActive())) {
            counters = null;
            return false;
        }
        Counters watched = counters == null ? new Counters() : counters;
        counters = watched;
        for (Reading reading : readings) {
            if (reading instanceof Sample sample) {
                watched.observe(sample);
            }
        }
        if (seen - judgedAt < Math.max(JUDGED_EVERY, Math.min(seen, YOUNG) / JUDGED_EVERY)) {
            return false;
        }
        judgedAt = seen;
        Map<String, Kind> kinds = watched.kinds();
        boolean returned = readmit(watched, kinds);
        return (young && leaveOut(kinds)) || returned;
    }

    public List<Reading> filter(List<Reading> readings) {
        if (!isActive()) {
            return readings;
        }
        List<Reading> kept = new ArrayList<>(readings.size());
        for (Reading reading : readings) {
            kept.add(reading instanceof Sample sample ? rated(selection.of(sample, dropped)) : reading);
        }
        return kept;
    }

    private boolean isActive() {
        return !dropped.isEmpty() || !rates.isEmpty();
    }

    private boolean leaveOut(Map<String, Kind> kinds) {
        Verdict verdict = Verdict.of(kinds, counting, rules);
        List<String> out = verdict.dropped().stream().filter(this::isIn).toList();
        List<String> rated = verdict.rated().stream().filter(this::isIn).toList();
        dropped.addAll(out);
        rated.forEach(channel -> rates.put(channel, Rate.UNKNOWN));
        selection.forget();
        say(
                "left out ",
                out,
                " as clocks or counters; input.counters=keep or rate overrules, and so does input.include");
        say("took the rates of ", rated, ", which behave as counters");
        return !out.isEmpty() || !rated.isEmpty();
    }

    private boolean readmit(Counters watched, Map<String, Kind> kinds) {
        List<String> sensors = Stream.concat(dropped.stream(), rates.keySet().stream())
                .filter(channel -> kinds.get(channel) == Kind.SENSOR && watched.hasOftenFallen(channel))
                .toList();
        sensors.forEach(dropped::remove);
        sensors.forEach(rates::remove);
        selection.forget();
        say("took in ", sensors, ", which only rose at first, but fall as sensors do");
        return !sensors.isEmpty();
    }

    private boolean isIn(String channel) {
        return !dropped.contains(channel) && !rates.containsKey(channel);
    }

    private Sample rated(Sample sample) {
        List<String> channels = sample.channels();
        if (rates.isEmpty() || channels == null) {
            return sample;
        }
        double[] values = sample.values().clone();
        for (int i = 0; i < values.length; i++) {
            Rate before = rates.get(channels.get(i));
            if (before != null && !Double.isNaN(values[i])) {
                Rate rate = before.then(values[i], sample.timestamp());
                rates.put(channels.get(i), rate);
                values[i] = rate.rate();
            }
        }
        return new Sample(sample.id(), sample.timestamp(), channels, values);
    }

    private void say(String before, List<String> channels, String after) {
        if (!channels.isEmpty()) {
            notes.accept(before
                    + SafeText.list(channels.stream().map(SafeText::quoted).toList())
                    + after);
        }
    }
}
