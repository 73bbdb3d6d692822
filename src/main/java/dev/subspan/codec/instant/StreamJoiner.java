package dev.subspan.codec.instant;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a {@link Plan} to one stream, of a file or of a topic: it names the readings, and joins them into instants. */
public final class StreamJoiner {

    /**
     * All that must be stored.
     *
     * @param learnedFrom how many values the plan and the pace rest on
     * @param farBehind the latest readings, while all of them lie far before the open instant
     */
    public record State(
            Plan plan,
            int learnedFrom,
            @JsonProperty("ticker") TagExtractor.State extractor,
            Joiner.State joiner,
            @JsonProperty("strays") List<TagValue> farBehind) {}

    /** A live stream's grace period is at most so many milliseconds of its own time, or so many widths. */
    private static final double MOST_GRACE = 30_000;

    private static final int MOST_WIDTHS = 4;
    private static final int SCANS_TO_LEARN_FROM = 64;
    private static final int SCANS_TO_GO_BACK = 3;
    private static final int MOST_GATHERED = 150_000;

    public final Joiner joiner;

    private final Settings settings;
    private final FieldRules rules;
    private final List<TagValue> farBehind = new ArrayList<>();
    private final Map<String, Integer> farBehindCounts = new HashMap<>();
    private Plan plan;
    private TagExtractor extractor;
    private int learnedFrom;

    public StreamJoiner(State state, Settings settings) {
        this.settings = settings;
        rules = new FieldRules(settings);
        plan = state.plan;
        learnedFrom = state.learnedFrom;
        extractor = new TagExtractor(plan, rules, state.extractor);
        joiner = new Joiner(state.joiner, Joiner.mostTags(settings));
        state.farBehind.forEach(this::holdFarBehind);
    }

    /**
     * Learns the channels and the pace from a stream's first rows, which it does not join.
     *
     * @param sorted whether the readings will be sorted before they are joined, so that they need no grace period
     */
    public StreamJoiner(Plan plan, List<List<Piece>> rows, boolean sorted, Settings settings) {
        this.settings = settings;
        this.plan = plan;
        rules = new FieldRules(settings);
        extractor = new TagExtractor(plan, rules);
        List<List<TagValue>> first = firstReadings(rows);
        List<String> known = first.stream()
                .flatMap(List::stream)
                .filter(reading -> !Double.isNaN(reading.value()))
                .map(TagValue::channel)
                .distinct()
                .toList();
        joiner = new Joiner(paceOf(first, sorted), known, Joiner.mostTags(settings));
    }

    public State state() {
        return new State(plan, learnedFrom, extractor.state(), joiner.state(), List.copyOf(farBehind));
    }

    public Plan plan() {
        return plan;
    }

    public int learnedFrom() {
        return learnedFrom;
    }

    public boolean isLearning() {
        return learnedFrom < Math.min(Survey.SIZE, SCANS_TO_LEARN_FROM * Math.max(1, joiner.channels()));
    }

    /** Goes on by a plan that gives the same names, and by the pace that more rows show. */
    public void learn(Plan better, List<List<Piece>> rows, boolean sorted) {
        plan = better;
        extractor = new TagExtractor(plan, rules, extractor.state());
        joiner.setPace(paceOf(firstReadings(rows), sorted));
    }

    /** A row's readings in the order of their times. Throws {@link BadInput} at one that lacks a time. */
    public List<TagValue> readings(List<Piece> row, @Nullable String label, long place, int source) {
        List<TagValue> readings = extractor.read(row, label, place, source);
        readings.sort(Comparator.comparingDouble(TagValue::time));
        return readings;
    }

    /** Joins a live row's readings at once, or gathers them for {@link #release}. */
    public void addLive(List<TagValue> readings, boolean gather, Consumer<Joiner.Joined> out) {
        if (gather) {
            readings.forEach(reading -> joiner.gather(reading, MOST_GATHERED, out));
        } else {
            readings.forEach(reading -> addLive(reading, out));
            joiner.closeIfComplete(out);
        }
    }

    public void release(double upTo, Consumer<Joiner.Joined> out) {
        joiner.release(upTo, out);
        joiner.closeIfComplete(out);
    }

    public void finish(Consumer<Joiner.Joined> out) {
        admitFarBehind(out);
        joiner.finish(out);
    }

    /** The same stream with no readings yet, for those of its past. */
    public StreamJoiner blank() {
        List<String> channels =
                joiner.state().held().stream().map(TagValue::channel).toList();
        Joiner.State empty = new Joiner(joiner.pace(), channels, channels.size()).state();
        return new StreamJoiner(
                new State(plan, learnedFrom, new TagExtractor(plan, rules).state(), empty, List.of()), settings);
    }

    /** A topic cannot be sorted, so a late reading lengthens the grace period. */
    private void addLive(TagValue reading, Consumer<Joiner.Joined> out) {
        Pace pace = joiner.pace();
        double behind = joiner.behind(reading);
        if (behind > mostGrace(pace)) {
            // A clock was set back, or one reading with a future time has moved the stream's time ahead.
            if (holdFarBehind(reading) >= SCANS_TO_GO_BACK || farBehind.size() > MOST_GATHERED) {
                joiner.rewind(out);
                farBehind.sort(Comparator.comparingDouble(TagValue::time));
                admitFarBehind(out);
            }
            return;
        }
        admitFarBehind(out);
        if (behind > 0) {
            double grace = Math.min(mostGrace(pace), 2 * (joiner.newest() - reading.time()));
            joiner.setPace(pace.withGrace(Math.max(pace.grace(), grace)));
        }
        joiner.add(reading, out);
    }

    private int holdFarBehind(TagValue reading) {
        farBehind.add(reading);
        return farBehindCounts.merge(reading.channel(), 1, Integer::sum);
    }

    private void admitFarBehind(Consumer<Joiner.Joined> out) {
        if (!farBehind.isEmpty()) {
            List<TagValue> admitted = List.copyOf(farBehind);
            farBehind.clear();
            farBehindCounts.clear();
            admitted.forEach(reading -> joiner.add(reading, out));
        }
    }

    private static double mostGrace(Pace pace) {
        return Math.max(MOST_GRACE, MOST_WIDTHS * pace.width());
    }

    /** The readings of the rows that the pace is learned from. */
    public List<List<TagValue>> firstReadings(List<List<Piece>> rows) {
        TagExtractor trial = new TagExtractor(plan, rules);
        learnedFrom = rows.stream()
                .flatMap(List::stream)
                .mapToInt(piece -> piece.values().length)
                .sum();
        return rows.stream()
                .map(row -> row.stream()
                        .filter(piece -> !plan.timed() || !Double.isNaN(piece.time()))
                        .toList())
                .map(row -> trial.read(row, null, 0, 0))
                .toList();
    }

    private Pace paceOf(List<List<TagValue>> rows, boolean sorted) {
        Pace pace = Pace.of(
                rows.stream()
                        .flatMap(List::stream)
                        .sorted(Comparator.comparingDouble(TagValue::time))
                        .toList(),
                settings);
        return sorted ? pace : pace.withGrace(Math.min(mostGrace(pace), 2 * lateness(rows, pace)));
    }

    /** A tag's first reading may bear the time of its last change, long ago, and so may each repeat of it. */
    private static double lateness(List<List<TagValue>> rows, Pace pace) {
        Map<String, Double> last = new HashMap<>();
        double newest = Double.NEGATIVE_INFINITY;
        double lateness = 0;
        for (List<TagValue> row : rows) {
            double before = newest;
            for (TagValue reading : row) {
                Double own = last.put(reading.channel(), reading.time());
                double behind = before - reading.time();
                if (own != null && own != reading.time() && behind > pace.width() && behind <= mostGrace(pace)) {
                    lateness = Math.max(lateness, behind);
                }
                newest = Math.max(newest, reading.time());
            }
        }
        return lateness;
    }
}
