package dev.subspan.codec.mapping;

import dev.subspan.codec.counter.Counters;
import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Counting;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.position.PositionColumns;
import dev.subspan.solver.Preset;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at one stream's samples before they are mapped, and decides what its mapper does. Nothing of it is stored. */
public final class ChannelSurvey {

    /** Counters are looked for among a stream's first samples. A sensor that rises for long later on must stay. */
    private static final int SAMPLES_JUDGED = 2000;

    private static final int JUDGED_EVERY = 8;

    /** Before so many samples a model has no regimes, and so no values that must stay as they were. */
    private static final int WARMING = 50;

    private static final int MOST_WATCHED = 2000;

    private final ChannelMapper mapper;
    private final boolean ofSensors;
    private final boolean ofMovement;
    private final Counting counting;
    private final FieldRules rules;
    private final List<String> angles;
    private final List<String> signed;
    private final Consumer<String> notes;
    private final Map<String, WrapDetector> detectors = new HashMap<>();
    private final Map<String, WrapDetector> wrapping = new LinkedHashMap<>();
    private @Nullable List<String> layout;
    private @Nullable WrapDetector[] watched = {};
    private @Nullable Counters counters;
    private boolean maySuggestMovement;
    private long seen;
    private long judgedAt;

    /** {@code samples} is how many the stream has had. Stored decisions that the settings overrule are undone. */
    public ChannelSurvey(ChannelMapper mapper, long samples, Settings settings, Consumer<String> notes) {
        this.mapper = mapper;
        this.notes = notes;
        ofSensors = settings.get(ModelSettings.PRESET).isOfMachines();
        ofMovement = settings.get(ModelSettings.PRESET) == Preset.MOVEMENT;
        maySuggestMovement = samples == 0 && !settings.isSet(ModelSettings.PRESET);
        counting = ofSensors ? settings.get(InputSettings.COUNTERS) : Counting.KEEP;
        rules = new FieldRules(settings);
        angles = settings.get(InputSettings.ANGLES);
        signed = settings.get(InputSettings.SIGNED);
        seen = samples;
        mapper.dropped.removeIf(channel -> counting == Counting.KEEP || rules.picks(channel));
        mapper.rates.keySet().removeIf(channel -> counting == Counting.KEEP);
        mapper.wraps
                .entrySet()
                .removeIf(each -> WrapDetector.prior(
                                each.getKey(),
                                each.getValue().state().isAngle() ? angles : signed,
                                WrapDetector.Prior.MAYBE)
                        == WrapDetector.Prior.NO);
    }

    /** For a live stream, where a counter that goes on to fall as a sensor does comes back. Returns whether the mapping has changed. */
    public boolean review(List<Reading> readings) {
        boolean early = seen < SAMPLES_JUDGED;
        boolean changed = findWraps(readings);
        if (counting == Counting.KEEP || (!early && mapper.dropped.isEmpty() && mapper.rates.isEmpty())) {
            counters = null;
            return changed;
        }
        Counters observed = counters == null ? new Counters() : counters;
        counters = observed;
        for (Reading reading : readings) {
            if (reading instanceof Sample sample) {
                observed.observe(sample);
            }
        }
        if (seen - judgedAt < Math.max(JUDGED_EVERY, Math.min(seen, SAMPLES_JUDGED) / JUDGED_EVERY)) {
            return changed;
        }
        judgedAt = seen;
        Map<String, Kind> kinds = observed.kinds();
        List<String> sensors = Stream.concat(mapper.dropped.stream(), mapper.rates.keySet().stream())
                .filter(channel -> kinds.get(channel) == Kind.SENSOR && observed.hasOftenFallen(channel))
                .toList();
        sensors.forEach(mapper.dropped::remove);
        sensors.forEach(mapper.rates::remove);
        changed |= decided("took in ", sensors, ", which only rose at first, but fall as sensors do");
        return (early && leaveOutCounters(kinds)) || changed;
    }

    /** They stay if nothing else would be left. Returns whether the mapping has changed. */
    public boolean leaveOutCounters(Map<String, Kind> kinds) {
        List<String> found = kinds.keySet().stream()
                .filter(channel -> kinds.getOrDefault(channel, Kind.SENSOR).counts())
                .filter(channel -> !isOfThePosition(channel))
                .filter(channel -> counting == Counting.RATE || !rules.picks(channel))
                .toList();
        Predicate<String> rated = channel -> counting == Counting.RATE && kinds.get(channel) == Kind.TOTAL;
        if (found.size() == kinds.size() && found.stream().noneMatch(rated)) {
            return false;
        }
        List<String> news = found.stream()
                .filter(channel -> !mapper.dropped.contains(channel) && !mapper.rates.containsKey(channel))
                .toList();
        List<String> out = news.stream().filter(rated.negate()).toList();
        List<String> totals = news.stream().filter(rated).toList();
        mapper.dropped.addAll(out);
        totals.forEach(channel -> mapper.rates.put(channel, Rate.UNKNOWN));
        decided("left out ", out, " as clocks or counters; --counters keep or rate overrules, and so does --columns");
        decided("took the rates of ", totals, ", which behave as counters");
        return !news.isEmpty();
    }

    /** Returns whether the mapping has changed. */
    public boolean findWraps(List<? extends Reading> readings) {
        boolean afresh = seen < WARMING;
        seen += readings.size();
        for (Reading reading : readings) {
            if (ofSensors && reading instanceof Sample sample) {
                observe(sample, afresh);
            }
        }
        if (wrapping.isEmpty()) {
            return false;
        }
        wrapping.forEach((channel, detector) -> {
            Wrap wrap = detector.wrap(afresh);
            mapper.wraps.put(channel, wrap);
            detectors.remove(channel);
            decided(
                    "",
                    List.of(channel),
                    wrap.state().isAngle()
                            ? " is an angle that wraps, and is taken on past that point; --angles none overrules"
                            : " wraps below zero as an unsigned number does, and is read with its sign; input.signed=none overrules");
        });
        wrapping.clear();
        layout = null;
        return true;
    }

    private void observe(Sample sample, boolean afresh) {
        List<String> channels = sample.channels();
        if (channels == null || channels.size() > MOST_WATCHED) {
            return;
        } else if (!channels.equals(layout)) {
            layout = channels;
            suggestMovement(sample, channels);
            watched = channels.stream().map(this::detectorOf).toArray(WrapDetector[]::new);
        }
        double[] values = sample.values();
        for (int i = 0; i < values.length; i++) {
            WrapDetector detector = watched[i];
            if (detector != null && !Double.isNaN(values[i]) && detector.observe(values[i])) {
                wrapping.put(channels.get(i), detector);
                // Values from after the jump must not decide which of the earlier ones stay.
                watched[i] = afresh ? detector : null;
            } else if (detector != null && detector.raisesDoubt()) {
                notes.accept(
                        SafeText.quoted(channels.get(i)) + " has values such as " + values[i]
                                + ", which may be negative numbers that were sent as unsigned and then scaled; if so, name it in input.signed");
            }
        }
    }

    private void suggestMovement(Sample sample, List<String> channels) {
        if (maySuggestMovement && sample.timestamp() != null && PositionColumns.areLikely(channels)) {
            maySuggestMovement = false;
            notes.accept("the samples look like positions, so their regimes will be places; --preset movement finds"
                    + " ways of moving");
        }
    }

    /** The movement preset takes these as they are. */
    private boolean isOfThePosition(String channel) {
        return ofMovement && PositionColumns.isOfPlaceOrHeading(channel);
    }

    private @Nullable WrapDetector detectorOf(String channel) {
        if (isOfThePosition(channel)
                || mapper.wraps.containsKey(channel)
                || mapper.dropped.contains(channel)
                || mapper.rates.containsKey(channel)) {
            return null;
        }
        return detectors.computeIfAbsent(
                channel, name -> detectors.size() < MOST_WATCHED ? new WrapDetector(name, angles, signed) : null);
    }

    private boolean decided(String before, List<String> channels, String after) {
        if (!channels.isEmpty()) {
            mapper.changed();
            notes.accept(before
                    + SafeText.list(channels.stream().map(SafeText::quoted).toList())
                    + after);
        }
        return !channels.isEmpty();
    }
}
