package dev.subspan.codec.file;

import dev.subspan.codec.counter.Counters;
import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.mapping.ChannelMapper;
import dev.subspan.codec.mapping.ChannelSurvey;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Counting;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows through their streams' mappers. Where the first rows suggest a counter, the file is read on to confirm it. */
final class MappedRows extends Lookahead {

    private static final int HEAD_SAMPLES = 500;
    private static final int HEAD_VALUES = 200_000;
    private static final int CHECKED_ROWS = 200_000;

    private record StreamMapping(ChannelMapper mapper, ChannelSurvey survey) {}

    private final Map<String, Counters> observed = new HashMap<>();
    private final Map<String, StreamMapping> streams = new HashMap<>();
    private final Set<String> said = new HashSet<>();
    private final Map<String, Kind> kinds;
    private final Settings settings;
    private final Notes notes;
    private final Sentinels sentinels;

    /** A live pipe may show too few rows at first. So many more are watched, to tell of what was missed. */
    private int stillToWatch;

    private int surveyed;

    MappedRows(Rows rows, @Nullable Rereading again, Settings settings, Notes notes) {
        super(rows);
        this.settings = settings;
        this.notes = notes;
        sentinels = new Sentinels(notes);
        if (settings.get(ModelSettings.PRESET).isOfMachines()
                && settings.get(InputSettings.COUNTERS) != Counting.KEEP) {
            stillToWatch = readHead(again == null) ? HEAD_SAMPLES : 0;
            if (again != null && !hasEnded() && hasSuspect()) {
                observed.clear();
                again.forEach(CHECKED_ROWS, this::observe);
            }
        }
        kinds = kinds();
        List<Row> head = head(again == null);
        surveyed = head.size();
        head.stream()
                .filter(row -> row.reading() instanceof Sample)
                .collect(Collectors.groupingBy(
                        row -> String.valueOf(row.stream()),
                        LinkedHashMap::new,
                        Collectors.mapping(row -> (Sample) row.reading(), Collectors.toList())))
                .forEach((stream, samples) -> {
                    mappingOf(stream).mapper.primeRates(samples);
                    findWraps(mappingOf(stream), samples);
                });
        notes.sayOf(
                "kept ",
                kept(kinds, Kind::counts),
                " though all only rise; if they are counters, give --counters rate");
        noteRamps(kept(kinds, kind -> kind == Kind.RAMP));
    }

    @Override
    Row pass(Row row) {
        if (!(row.reading() instanceof Sample sample)) {
            return row;
        }
        if (sample.channels() == null && sample.timestamp() == null) {
            surveyed = Math.max(0, surveyed - 1);
            sentinels.watch(sample);
            return row;
        }
        StreamMapping mapping = mappingOf(String.valueOf(row.stream()));
        if (surveyed > 0) {
            surveyed--;
        } else {
            findWraps(mapping, List.of(sample));
            if (stillToWatch > 0) {
                observe(row);
                noteRamps(--stillToWatch == 0 ? kept(kinds(), Kind::counts) : List.of());
            }
        }
        Sample mapped = mapping.mapper.apply(sample);
        sentinels.watch(mapped);
        if (mapped.timestamp() != null
                && Double.isNaN(mapped.values()[0])
                && Arrays.stream(mapped.values()).allMatch(Double::isNaN)
                && said.add("")) {
            notes.sayAt(place(), "rows with a time and no values are gaps");
        }
        return mapped.equals(sample) ? row : new Row(mapped, row.stream(), row.label());
    }

    private StreamMapping mappingOf(String stream) {
        StreamMapping mapping = streams.get(stream);
        if (mapping == null) {
            var mapper = new ChannelMapper(ChannelMapper.State.NONE);
            mapping = new StreamMapping(mapper, new ChannelSurvey(mapper, 0, settings.forStream(stream), note -> {
                if (said.add(note)) {
                    notes.say(note);
                }
            }));
            mapping.survey.leaveOutCounters(kinds);
            notes.mapping.channels(mapper.state());
            streams.put(stream, mapping);
        }
        return mapping;
    }

    private void findWraps(StreamMapping mapping, List<Sample> samples) {
        if (mapping.survey.findWraps(samples)) {
            notes.mapping.channels(mapping.mapper.state());
        }
    }

    /** Returns whether a pipe went quiet before the head was whole. */
    private boolean readHead(boolean pipe) {
        Map<String, Integer> counts = new HashMap<>();
        for (int values = 0; values < HEAD_VALUES; ) {
            if (pipe && isQuiet()) {
                return true;
            }
            Row row = peek();
            if (row == null || !(row.reading() instanceof Sample sample) || sample.channels() == null) {
                break;
            }
            observe(row);
            values += sample.values().length;
            if (counts.merge(String.valueOf(row.stream()), 1, Integer::sum) == HEAD_SAMPLES) {
                break;
            }
        }
        return false;
    }

    private void observe(Row row) {
        if (row.reading() instanceof Sample sample) {
            observed.computeIfAbsent(String.valueOf(row.stream()), name -> new Counters())
                    .observe(sample);
        }
    }

    private boolean hasSuspect() {
        return kinds().entrySet().stream()
                .anyMatch(each -> each.getValue() == Kind.UNKNOWN
                        ? Counters.isNamedAsOne(each.getKey())
                        : each.getValue() != Kind.SENSOR);
    }

    /** A channel is one thing in all streams, and a sensor if it is one in any. */
    private Map<String, Kind> kinds() {
        Map<String, Kind> merged = new LinkedHashMap<>();
        observed.values()
                .forEach(counters -> counters.kinds()
                        .forEach((channel, kind) -> merged.merge(
                                channel,
                                kind,
                                (a, b) -> a == Kind.SENSOR || b == Kind.SENSOR
                                        ? Kind.SENSOR
                                        : a.compareTo(b) > 0 ? a : b)));
        return merged;
    }

    /** The channels of a kind that are still taken as they come, other than those that the user picked. */
    private List<String> kept(Map<String, Kind> found, Predicate<Kind> kind) {
        ChannelMapper.State state = streams.values().stream()
                .findAny()
                .map(mapping -> mapping.mapper.state())
                .orElse(ChannelMapper.State.NONE);
        FieldRules rules = new FieldRules(settings);
        return found.keySet().stream()
                .filter(channel -> kind.test(found.get(channel))
                        && !rules.picks(channel)
                        && !state.dropped().contains(channel)
                        && !state.rates().containsKey(channel))
                .toList();
    }

    private void noteRamps(List<String> channels) {
        notes.sayOf("kept ", channels, " though they only rise; if they are clocks or counters, give --ignore-columns");
    }
}
