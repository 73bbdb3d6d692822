package dev.subspan.codec.file;

import dev.subspan.codec.counter.Counters;
import dev.subspan.codec.counter.Counters.Kind;
import dev.subspan.codec.counter.Rate;
import dev.subspan.codec.counter.Selection;
import dev.subspan.codec.counter.Verdict;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.FileSettings;
import dev.subspan.config.InputSettings;
import dev.subspan.config.InputSettings.Counting;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import dev.subspan.solver.Preset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private final Selection selection = new Selection();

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
        if (dropped.isEmpty() && rated.isEmpty()) {
            return row;
        }
        Sample kept = selection.of(sample, dropped);
        List<String> channels = kept.channels();
        for (int i = 0; channels != null && !rated.isEmpty() && i < channels.size(); i++) {
            if (!Double.isNaN(kept.values()[i]) && rated.contains(channels.get(i))) {
                kept.values()[i] = advance(row, channels.get(i), kept.values()[i]);
            }
        }
        return new Row(kept, row.stream(), row.label());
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
        Verdict verdict = Verdict.of(kinds, counting, rules);
        dropped.addAll(verdict.dropped());
        rated.addAll(verdict.rated());
        notes.onlyCounters(verdict.spared());
        notes.counters(verdict.dropped(), verdict.rated());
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
