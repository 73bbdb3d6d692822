package dev.subspan.codec.file;

import dev.subspan.codec.instant.Joiner;
import dev.subspan.codec.instant.Pace;
import dev.subspan.codec.instant.Plan;
import dev.subspan.codec.instant.StreamJoiner;
import dev.subspan.codec.instant.Survey;
import dev.subspan.codec.instant.TagValue;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.text.BadInput;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A file's readings as instants, one row each. A file that is out of order is sorted by time first. */
final class JoinedRows extends Lookahead {

    private static final int MOST_LATE_IN_A_ROW = 1000;

    private final Plan plan;
    private final Settings settings;
    private final Notes notes;
    private final Map<String, StreamJoiner> streams = new LinkedHashMap<>();
    private final Set<String> wordsOnly = new LinkedHashSet<>();
    private final @Nullable ExternalSort sorted;
    private final Pace firstPace;
    private boolean rowsEnded;
    private int lateInARow;
    private long flagged;

    /** {@code finite} says that the survey has seen all the rows. */
    JoinedRows(Rows rows, Plan plan, Survey survey, boolean finite, Settings settings, Notes notes) {
        super(rows);
        this.plan = plan;
        this.settings = settings;
        this.notes = notes;
        if (!plan.timed() && settings.get(InputSettings.INTERVAL).isPresent()) {
            throw new BadInput("the rows have no times for --interval to go by; name them in input.time-field");
        }
        sorted = finite && plan.timed() && (plan.lateness() > 0 || plan.coarse()) ? new ExternalSort() : null;
        survey.firstRows().forEach((stream, first) -> {
            StreamJoiner joining = new StreamJoiner(plan, first, true, settings);
            joining.joiner.setPace(joining.joiner.pace().withGrace(sorted == null ? 2 * plan.lateness() : 0));
            joining.firstReadings(first).forEach(row -> row.forEach(reading -> wordsOnly.add(reading.channel())));
            streams.put(stream, joining);
        });
        if (wordsOnly.isEmpty()) {
            throw new BadInput("no tag is left as a channel; see --columns and --ignore-columns");
        }
        notes.checkTags(wordsOnly);
        firstPace = streams.values().iterator().next().joiner.pace();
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
        try (sorted) {
            super.close();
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
            String channel = Objects.requireNonNull(reading.channels()).get(0);
            join(
                    String.valueOf(next.row().stream()),
                    new TagValue(
                            next.time(),
                            channel,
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
        String stream = Objects.requireNonNullElse(row.stream(), "");
        flagged += row.pieces().stream().filter(plan.quality()::isBad).count();
        for (TagValue reading : joining(stream).readings(row.pieces(), row.label(), rows.line(), 0)) {
            if (!Double.isNaN(reading.value())) {
                wordsOnly.remove(reading.channel());
            }
            if (sorted == null) {
                join(stream, reading);
            } else {
                Sample lone = new Sample(null, null, List.of(reading.channel()), new double[] {reading.value()});
                sorted.add(new ExternalSort.Entry(
                        reading.time(), reading.place(), new Row(lone, stream, reading.label())));
            }
        }
    }

    /** A stream of which the survey saw too little is taken to have the pace of the first. */
    private StreamJoiner joining(String stream) {
        StreamJoiner joining =
                streams.computeIfAbsent(stream, name -> new StreamJoiner(plan, List.of(), true, settings));
        if (joining.learnedFrom() <= joining.joiner.channels()) {
            joining.joiner.setPace(firstPace);
        }
        return joining;
    }

    private void join(String stream, TagValue reading) {
        Joiner joiner = joining(stream).joiner;
        long late = joiner.late();
        joiner.add(reading, out(stream));
        lateInARow = joiner.late() > late ? lateInARow + 1 : 0;
        if (lateInARow > MOST_LATE_IN_A_ROW) {
            throw new BadInput("the readings go back in time; give them as a file, which is sorted first");
        }
    }

    private Consumer<Joiner.Joined> out(String stream) {
        return joined -> hold(
                new Row(
                        joined.sample(),
                        stream.isEmpty() ? null : stream,
                        joined.last().label()),
                joined.last().place());
    }

    private void finish() {
        streams.forEach((stream, joining) -> joining.finish(out(stream)));
        notes.tagsWithoutNumbers(List.copyOf(wordsOnly));
        notes.count(flagged, "readings of bad quality, taken as missing");
        notes.count(total(Joiner::late), "readings that came after their instant had closed, and count from the next");
        notes.count(total(Joiner::replaced), "readings that gave way to another of the same tag and time");
    }

    private long total(ToLongFunction<Joiner> count) {
        return streams.values().stream()
                .map(joining -> joining.joiner)
                .mapToLong(count)
                .sum();
    }
}
