package dev.subspan.codec.file;

import dev.subspan.codec.counter.Counters;
import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Counting;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import dev.subspan.solver.Preset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows without their clocks and counters. The first rows name the suspects, and the file is read on to clear them. */
final class SensorRows extends RowsFilter {

    private static final int HEAD_SAMPLES = 500;
    private static final int HEAD_VALUES = 200_000;
    private static final int CHECKED_ROWS = 200_000;

    private final Map<String, Counters> streams = new HashMap<>();
    private final Set<String> dropped = new HashSet<>();
    private final Set<String> rated = new HashSet<>();
    private final Map<String, Rate> rates = new HashMap<>();
    private final FieldRules rules;
    private final Notes notes;
    private final Sentinels sentinels;
    private @Nullable List<String> lastChannels;
    private List<String> keptChannels = List.of();
    private int[] kept = {};

    /** A live pipe may show too few rows at first. So many more are watched, to tell of what was missed. */
    private int stillToWatch;

    private int seen;

    private SensorRows(Lookahead ahead, @Nullable Rereading again, Settings settings, Notes notes) {
        super(ahead);
        this.notes = notes;
        rules = new FieldRules(settings);
        sentinels = new Sentinels(notes);
        Counting counting = settings.get(InputSettings.COUNTERS);
        if (counting == Counting.KEEP) {
            return;
        }
        boolean cutShort = readHead(ahead, again == null);
        if (again != null && !ahead.hasEnded() && hasSuspect()) {
            streams.clear();
            again.forEach(CHECKED_ROWS, this::observe);
        }
        decide(counting);
        stillToWatch = cutShort ? HEAD_SAMPLES : 0;
        // A first sample has no rate of its own, and borrows the next.
        ahead.held().forEach(this::prime);
        rates.replaceAll((key, rate) -> new Rate(Double.NaN, null, rate.rate()));
    }

    static Rows of(Rows rows, @Nullable Rereading again, Settings settings, Notes notes) {
        return settings.get(ModelSettings.PRESET) == Preset.SENSORS && !settings.get(FileSettings.TRANSPOSE)
                ? new SensorRows(new Lookahead(rows), again, settings, notes)
                : rows;
    }

    @Override
    Row pass(Row row) {
        if (!(row.reading() instanceof Sample sample)) {
            return row;
        }
        sentinels.watch(sample);
        if (stillToWatch > 0 && --seen < 0) {
            watch(row);
        }
        List<String> channels = sample.channels();
        if (channels == null || (dropped.isEmpty() && rated.isEmpty())) {
            return row;
        } else if (!channels.equals(lastChannels)) {
            lastChannels = channels;
            kept = IntStream.range(0, channels.size())
                    .filter(i -> !dropped.contains(channels.get(i)))
                    .toArray();
            keptChannels = IntStream.of(kept).mapToObj(channels::get).toList();
        }
        if (kept.length == 0) {
            double[] missing = new double[channels.size()];
            Arrays.fill(missing, Double.NaN);
            return with(row, sample, channels, missing);
        }
        double[] values = new double[kept.length];
        for (int i = 0; i < kept.length; i++) {
            double value = sample.values()[kept[i]];
            boolean total = !rated.isEmpty() && !Double.isNaN(value) && rated.contains(keptChannels.get(i));
            values[i] = total ? advance(row, keptChannels.get(i), value) : value;
        }
        return with(row, sample, keptChannels, values);
    }

    private static Row with(Row row, Sample sample, List<String> channels, double[] values) {
        return new Row(new Sample(sample.id(), sample.timestamp(), channels, values), row.stream(), row.label());
    }

    /** Returns whether a pipe went quiet before the head was whole. */
    private boolean readHead(Lookahead ahead, boolean pipe) {
        Map<String, Integer> counts = new HashMap<>();
        for (int values = 0; values < HEAD_VALUES; seen++) {
            if (pipe && ahead.isQuiet()) {
                return true;
            }
            Row row = ahead.peek();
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
            streams.computeIfAbsent(String.valueOf(row.stream()), name -> new Counters())
                    .observe(sample);
        }
    }

    private boolean hasSuspect() {
        return kinds().entrySet().stream()
                .anyMatch(each -> each.getValue() == Kind.UNKNOWN
                        ? Counters.soundsLikeOne(each.getKey())
                        : each.getValue() != Kind.SENSOR);
    }

    /** A channel is one thing in all streams, and a sensor if it is one in any. */
    private Map<String, Kind> kinds() {
        Map<String, Kind> kinds = new LinkedHashMap<>();
        for (Counters counters : streams.values()) {
            counters.kinds()
                    .forEach((channel, kind) -> kinds.merge(
                            channel,
                            kind,
                            (a, b) -> a == Kind.SENSOR || b == Kind.SENSOR ? Kind.SENSOR : a.compareTo(b) > 0 ? a : b));
        }
        return kinds;
    }

    private void decide(Counting counting) {
        Map<String, Kind> kinds = kinds();
        List<String> counters = kinds.keySet().stream()
                .filter(channel -> kinds.getOrDefault(channel, Kind.SENSOR).counts())
                .filter(channel -> counting == Counting.RATE || !rules.picks(channel))
                .toList();
        List<String> totals = counters.stream()
                .filter(channel -> counting == Counting.RATE && kinds.get(channel) == Kind.TOTAL)
                .toList();
        if (totals.isEmpty() && counters.size() == kinds.size()) {
            notes.onlyCounters(counters);
            return;
        }
        rated.addAll(totals);
        List<String> others =
                counters.stream().filter(channel -> !rated.contains(channel)).toList();
        dropped.addAll(others);
        notes.counters(others, totals);
        notes.ramps(kinds.keySet().stream()
                .filter(channel -> kinds.get(channel) == Kind.RAMP && !rules.picks(channel))
                .toList());
    }

    private void watch(Row row) {
        observe(row);
        if (--stillToWatch == 0) {
            notes.ramps(kinds().entrySet().stream()
                    .filter(each -> each.getValue().counts())
                    .map(Map.Entry::getKey)
                    .filter(channel -> !dropped.contains(channel) && !rated.contains(channel) && !rules.picks(channel))
                    .toList());
        }
    }

    private void prime(Row row) {
        if (!rated.isEmpty() && row.reading() instanceof Sample sample && sample.channels() != null) {
            for (int i = 0; i < sample.values().length; i++) {
                String channel = sample.channels().get(i);
                if (rated.contains(channel)
                        && Double.isNaN(rates.getOrDefault(row.stream() + "\n" + channel, Rate.UNKNOWN)
                                .rate())) {
                    advance(row, channel, sample.values()[i]);
                }
            }
        }
    }

    private double advance(Row row, String channel, double total) {
        String key = row.stream() + "\n" + channel;
        Rate rate =
                rates.getOrDefault(key, Rate.UNKNOWN).then(total, row.reading().timestamp());
        rates.put(key, rate);
        return rate.rate();
    }
}
