package dev.subspan.codec.file;

import dev.subspan.codec.instant.Joiner;
import dev.subspan.codec.instant.Pace;
import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.instant.TagExtractor;
import dev.subspan.codec.instant.TagValue;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.FieldRules;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file's readings as instants, one row each. A file that is out of order is sorted by time first. */
final class JoinedRows extends Lookahead {

    private static final int MOST_LATE_IN_A_ROW = 1000;

    private final class Lane {
        final @Nullable String stream;
        final TagExtractor ticker = new TagExtractor(plan, rules);
        final Joiner joiner;
        final Consumer<Joiner.Joined> out;
        int lateInARow;

        Lane(String name) {
            stream = name.isEmpty() ? null : name;
            List<TagValue> first = firstTicks.getOrDefault(name, List.of());
            Set<String> known = new LinkedHashSet<>();
            first.stream().filter(tick -> !Double.isNaN(tick.value())).forEach(tick -> known.add(tick.channel()));
            Pace own = Pace.of(first, sorted == null ? 2 * plan.lateness() : 0, settings);
            // A stream that starts later than the survey looked is taken to be like the first.
            pace = pace == null ? own : pace;
            joiner = new Joiner(own.width() > 0 ? own : pace, known, maxTags);
            out = joined -> hold(
                    new Row(joined.sample(), stream, joined.last().label()),
                    joined.last().place());
        }

        void take(TagValue tick) {
            long late = joiner.late();
            joiner.add(tick, out);
            lateInARow = joiner.late() > late ? lateInARow + 1 : 0;
            if (lateInARow > MOST_LATE_IN_A_ROW) {
                throw new BadInput("the readings go back in time; give them as a file, which is sorted first");
            }
        }
    }

    private final Plan plan;
    private final Settings settings;
    private final FieldRules rules;
    private final Notes notes;
    private final int maxTags;
    private final Map<String, List<TagValue>> firstTicks = new HashMap<>();
    private final Map<String, Lane> lanes = new LinkedHashMap<>();
    private final Set<String> wordsOnly = new LinkedHashSet<>();

    private final @Nullable ExternalSort sorted;
    private @Nullable Pace pace;

    private boolean rowsEnded;

    /** {@code finite} says that the survey has seen all the rows. */
    JoinedRows(Rows rows, Plan plan, Survey survey, boolean finite, Settings settings, Notes notes) {
        super(rows);
        this.plan = plan;
        this.settings = settings;
        this.notes = notes;
        rules = new FieldRules(settings);
        maxTags = Joiner.mostTags(settings);
        if (!plan.timed() && settings.get(InputSettings.INTERVAL).isPresent()) {
            throw new BadInput("the rows have no times for --interval to go by; name them in input.time-field");
        }
        sorted = finite && plan.timed() && (plan.lateness() > 0 || plan.coarse()) ? new ExternalSort() : null;
        Map<String, TagExtractor> tickers = new HashMap<>();
        survey.forEach((stream, piece) -> {
            if (!plan.timed() || !Double.isNaN(piece.time())) {
                tickers.computeIfAbsent(stream, name -> new TagExtractor(plan, rules))
                        .add(
                                List.of(piece),
                                null,
                                0,
                                firstTicks.computeIfAbsent(stream, name -> new ArrayList<>())::add);
            }
        });
        List<TagValue> all = firstTicks.values().stream().flatMap(List::stream).toList();
        all.forEach(tick -> wordsOnly.add(tick.channel()));
        if (all.isEmpty()) {
            throw new BadInput("no tag is left as a channel; see --columns and --ignore-columns");
        }
        notes.checkTags(wordsOnly);
        firstTicks.values().forEach(ticks -> ticks.sort(Comparator.comparingDouble(TagValue::time)));
        all.stream().filter(tick -> !Double.isNaN(tick.value())).forEach(tick -> wordsOnly.remove(tick.channel()));
    }

    @Override
    public @Nullable Row next() throws IOException {
        fill(true);
        return super.next();
    }

    /** Readings that have come may not be enough to close an instant. */
    @Override
    public boolean wouldWait() {
        fill(false);
        return super.wouldWait();
    }

    @Override
    public void close() throws IOException {
        try (rows) {
            if (sorted != null) {
                sorted.close();
            }
        }
    }

    @Override
    boolean step() throws IOException {
        Row row = rowsEnded ? null : rows.next();
        rowsEnded = row == null;
        ExternalSort.Entry next = row != null || sorted == null ? null : sorted.next();
        if (row != null) {
            read(row);
        } else if (next != null) {
            Sample reading = (Sample) next.row().reading();
            lane(String.valueOf(next.row().stream()))
                    .take(new TagValue(
                            next.time(),
                            Objects.requireNonNull(reading.channels()).get(0),
                            reading.values()[0],
                            next.row().label(),
                            next.line()));
        } else {
            finish();
        }
        return row != null || next != null;
    }

    private void read(Row row) throws IOException {
        if (row.pieces().isEmpty() && !(row.reading() instanceof Sample sample && sample.channels() != null)) {
            throw new BadInput("among readings that are joined by time, this has no names");
        }
        String stream = row.stream() == null ? "" : row.stream();
        Lane lane = lane(stream);
        List<TagValue> ticks = new ArrayList<>();
        lane.ticker.add(row.pieces(), row.label(), rows.line(), ticks::add);
        ticks.sort(Comparator.comparingDouble(TagValue::time));
        for (TagValue tick : ticks) {
            if (!wordsOnly.isEmpty() && !Double.isNaN(tick.value())) {
                wordsOnly.remove(tick.channel());
            }
            if (sorted == null) {
                lane.take(tick);
            } else {
                Sample reading = new Sample(null, null, List.of(tick.channel()), new double[] {tick.value()});
                sorted.add(new ExternalSort.Entry(tick.time(), tick.place(), new Row(reading, stream, tick.label())));
            }
        }
    }

    private Lane lane(String stream) {
        return lanes.computeIfAbsent(stream, Lane::new);
    }

    private void finish() {
        long flagged = 0;
        long late = 0;
        long replaced = 0;
        for (Lane lane : lanes.values()) {
            lane.joiner.finish(lane.out);
            flagged += lane.ticker.flagged();
            late += lane.joiner.late();
            replaced += lane.joiner.replaced();
        }
        notes.tagsWithoutNumbers(List.copyOf(wordsOnly));
        notes.count(flagged, "readings of bad quality, taken as missing");
        notes.count(late, "readings that came after their instant had closed, and count from the next");
        notes.count(replaced, "readings that gave way to another of the same tag and time");
    }
}
