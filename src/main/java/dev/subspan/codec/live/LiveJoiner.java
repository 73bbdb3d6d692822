package dev.subspan.codec.live;

import dev.subspan.codec.instant.Joiner;
import dev.subspan.codec.instant.Pace;
import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.instant.TagExtractor;
import dev.subspan.codec.instant.TagValue;
import dev.subspan.codec.record.Piece;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Joins a live stream by a plan. Unlike a file it cannot be sorted, so it learns how late readings come. */
public final class LiveJoiner {

    /**
     * All that must be stored.
     *
     * @param learnedFrom how many values the plan and the pace rest on
     * @param strays readings from far before the open instant
     */
    public record State(
            Plan plan, int learnedFrom, TagExtractor.State ticker, Joiner.State joiner, List<TagValue> strays) {}

    /** Readings wait for earlier ones for at most so many milliseconds of their own time, or so many widths. */
    private static final double MOST_PATIENCE = 30_000;

    private static final int MOST_WIDTHS = 4;
    private static final int SCANS_TO_LEARN_FROM = 64;
    private static final int SCANS_TO_GO_BACK = 3;
    private static final int MOST_GATHERED = 150_000;

    private final Settings settings;
    private final FieldRules rules;
    private final Joiner joiner;
    private final List<TagValue> strays = new ArrayList<>();
    private final Map<String, Integer> strayCounts = new HashMap<>();
    private Plan plan;
    private TagExtractor ticker;
    private int learnedFrom;

    LiveJoiner(State state, Settings settings) {
        this.settings = settings;
        rules = new FieldRules(settings);
        plan = state.plan;
        learnedFrom = state.learnedFrom;
        ticker = new TagExtractor(plan, rules, state.ticker);
        joiner = new Joiner(state.joiner, Joiner.mostTags(settings));
        state.strays.forEach(this::addStray);
    }

    /** Starts from rows in the order in which they came. They are not joined yet. */
    LiveJoiner(Plan plan, List<List<Piece>> rows, boolean sorted, Settings settings) {
        this.settings = settings;
        this.plan = plan;
        rules = new FieldRules(settings);
        ticker = new TagExtractor(plan, rules);
        List<List<TagValue>> ticks = ticksOf(rows);
        List<String> known = ticks.stream()
                .flatMap(List::stream)
                .filter(reading -> !Double.isNaN(reading.value()))
                .map(TagValue::channel)
                .distinct()
                .toList();
        joiner = new Joiner(paceOf(ticks, sorted), known, Joiner.mostTags(settings));
    }

    State state() {
        return new State(plan, learnedFrom, ticker.state(), joiner.state(), List.copyOf(strays));
    }

    Plan plan() {
        return plan;
    }

    Pace pace() {
        return joiner.pace();
    }

    int learnedFrom() {
        return learnedFrom;
    }

    boolean isLearning() {
        return learnedFrom < Math.min(Survey.SIZE, SCANS_TO_LEARN_FROM * Math.max(1, joiner.channels()));
    }

    /** Goes on by a plan that gives the same names, and by the pace that more rows show. */
    void learn(Plan better, List<List<Piece>> rows, boolean sorted) {
        plan = better;
        ticker = new TagExtractor(plan, rules, ticker.state());
        joiner.setPace(paceOf(ticksOf(rows), sorted));
    }

    /** Gathered readings wait for {@link #release}. Throws {@link BadInput} at a row that cannot be joined. */
    void add(Arrival row, boolean gather, Consumer<Joiner.Joined> out) {
        if (row.isDeath()) {
            admitStrays(out);
            joiner.expire(out);
            return;
        }
        List<TagValue> ticks = new ArrayList<>();
        ticker.add(
                row.pieces(),
                null,
                row.origin().offset(),
                reading -> ticks.add(reading.from(row.origin().source())));
        ticks.sort(Comparator.comparingDouble(TagValue::time));
        for (TagValue reading : ticks) {
            if (gather) {
                joiner.gather(reading, MOST_GATHERED, out);
            } else {
                add(reading, out);
            }
        }
        if (!gather) {
            joiner.closeIfComplete(out);
        }
    }

    void release(double upTo, Consumer<Joiner.Joined> out) {
        joiner.release(upTo, out);
        joiner.closeIfComplete(out);
    }

    void finish(Consumer<Joiner.Joined> out) {
        admitStrays(out);
        joiner.finish(out);
    }

    /** The same stream with no readings yet, for those of its past. */
    LiveJoiner blank() {
        List<String> channels =
                joiner.state().held().stream().map(TagValue::channel).toList();
        return new LiveJoiner(
                new State(
                        plan,
                        learnedFrom,
                        new TagExtractor(plan, rules).state(),
                        new Joiner(pace(), channels, channels.size()).state(),
                        List.of()),
                settings);
    }

    /** Joins all that waits, and lets the next readings be of any time. */
    void rewind(Consumer<Joiner.Joined> out) {
        joiner.rewind(out);
    }

    double newest() {
        return joiner.newest();
    }

    boolean isOpen() {
        return joiner.isOpen();
    }

    long late() {
        return joiner.late();
    }

    private void add(TagValue reading, Consumer<Joiner.Joined> out) {
        double behind = joiner.behind(reading);
        if (behind > mostPatience(pace())) {
            // A clock was set back, or one reading from the future has taken the stream with it.
            if (addStray(reading) >= SCANS_TO_GO_BACK || strays.size() > MOST_GATHERED) {
                joiner.rewind(out);
                strays.sort(Comparator.comparingDouble(TagValue::time));
                admitStrays(out);
            }
            return;
        }
        admitStrays(out);
        if (behind > 0) {
            Pace pace = pace();
            double patience = Math.min(mostPatience(pace), 2 * (joiner.newest() - reading.time()));
            joiner.setPace(pace.withPatience(Math.max(pace.patience(), patience)));
        }
        joiner.add(reading, out);
    }

    private int addStray(TagValue reading) {
        strays.add(reading);
        return strayCounts.merge(reading.channel(), 1, Integer::sum);
    }

    private void admitStrays(Consumer<Joiner.Joined> out) {
        if (!strays.isEmpty()) {
            List<TagValue> admitted = List.copyOf(strays);
            strays.clear();
            strayCounts.clear();
            admitted.forEach(reading -> joiner.add(reading, out));
        }
    }

    private static double mostPatience(Pace pace) {
        return Math.max(MOST_PATIENCE, MOST_WIDTHS * pace.width());
    }

    private List<List<TagValue>> ticksOf(List<List<Piece>> rows) {
        TagExtractor trial = new TagExtractor(plan, rules);
        List<List<TagValue>> ticks = new ArrayList<>();
        learnedFrom = 0;
        for (List<Piece> row : rows) {
            List<TagValue> own = new ArrayList<>();
            row.forEach(piece -> learnedFrom += piece.values().length);
            trial.add(
                    row.stream()
                            .filter(piece -> !plan.timed() || !Double.isNaN(piece.time()))
                            .toList(),
                    null,
                    0,
                    own::add);
            ticks.add(own);
        }
        return ticks;
    }

    /** {@code sorted} says that the readings will be sorted before they are joined, however late they come. */
    private Pace paceOf(List<List<TagValue>> rows, boolean sorted) {
        List<TagValue> all = rows.stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(TagValue::time))
                .toList();
        Pace pace = Pace.of(all, 0, settings);
        if (pace.width() == 0 && !all.isEmpty()) {
            // No tag has come twice, so this is one scan.
            double span = all.get(all.size() - 1).time() - all.get(0).time();
            pace = new Pace(Math.min(2 * span, MOST_PATIENCE), pace.edge(), 0, pace.hold());
        }
        return sorted ? pace : pace.withPatience(Math.min(mostPatience(pace), 2 * lateness(rows, pace)));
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
                if (own != null && own != reading.time() && behind > pace.width() && behind <= mostPatience(pace)) {
                    lateness = Math.max(lateness, behind);
                }
                newest = Math.max(newest, reading.time());
            }
        }
        return lateness;
    }
}
