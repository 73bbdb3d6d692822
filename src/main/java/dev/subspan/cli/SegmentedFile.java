package dev.subspan.cli;

import dev.subspan.codec.file.ResultWriter;
import dev.subspan.codec.file.RowReader;
import dev.subspan.codec.record.Row;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.HealthStatus;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.movement.Route;
import dev.subspan.history.FileHistory;
import dev.subspan.history.Periods;
import dev.subspan.view.Report;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One file of {@code segment}: its rows by stream, and what is written of them. */
final class SegmentedFile {
    private static final int MOST_REPORTED = 50;

    /** One input and its outputs. Without {@code results}, they go to standard output. */
    record Plan(
            String input,
            @Nullable Path results,
            boolean segments,
            @Nullable HistoryTable table,
            @Nullable Path report) {}

    /** The rows of one stream. */
    static final class Part {
        final String stream;
        final List<Sample> samples = new ArrayList<>();
        final List<String> labels = new ArrayList<>();
        private final List<Integer> rows = new ArrayList<>();
        private List<Answer> answers = List.of();
        private final Settings settings;
        private final RowSegments timed;
        private List<SegmentWriter.Line> segments = List.of();
        private @Nullable Recording recording;

        Part(String stream, Settings settings) {
            this.stream = stream;
            this.settings = settings.forStream(stream);
            timed = new RowSegments(stream, settings);
        }

        /** Takes its answers from a recording in which its samples start at this index. */
        void solved(Recording whole, int from) {
            recording = whole;
            answers = whole.answers().subList(from, from + samples.size());
            List<Segment> starts = new ArrayList<>();
            int id = -1;
            for (int i = 0; i < answers.size() && !whole.segments().isEmpty(); i++) {
                int next = answers.get(i).cluster();
                if (next >= 0) {
                    if (next != id) {
                        starts.add(new Segment(next, null, id, timed.samples(), 1, null, null, false));
                    }
                    id = next;
                    timed.add(
                            rows.get(i),
                            samples.get(i).timestamp(),
                            answers.get(i).distance());
                }
            }
            segments = timed.finish(starts);
        }

        /** The recording's segments, cut at the ends of this part and at the breaks in its time. */
        List<SegmentWriter.Line> segments() {
            return segments;
        }

        FileHistory history() {
            return timed.history(view());
        }

        private ModelView view() {
            return Objects.requireNonNull(recording).model().view();
        }

        private Report.Stream report() {
            var recorder = new CorrectedRecorder(settings);
            IntStream.range(0, samples.size()).forEach(i -> recorder.record(samples.get(i), answers.get(i)));
            return new Report.Stream(stream, view(), recorder.finish(), history(), HealthStatus.UNWATCHED);
        }
    }

    private record Place(Part part, int index) {
        Answer answer() {
            return part.answers.get(index);
        }

        boolean isFault() {
            return Replay.isFault(part.samples.get(index), answer());
        }
    }

    private final Plan plan;
    private final Consumer<String> notes;
    private final Periods periods;
    private final boolean manyStreams;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final List<Place> places = new ArrayList<>();

    SegmentedFile(Plan plan, Settings settings, Consumer<String> notes) {
        this.plan = plan;
        periods = Periods.of(settings);
        this.notes = notes;
        manyStreams = InputSettings.hasStreams(settings);
        try (RowReader reader = RowReader.open(plan.input(), settings, notes)) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                if (!(row.reading() instanceof Sample sample)) {
                    throw new UsageException(
                            reader.place() + ": it is a track point; `cluster` and `replay` take those");
                }
                Part part = parts.computeIfAbsent(
                        manyStreams ? Replay.streamOf(row) : Replay.DEFAULT_STREAM, name -> new Part(name, settings));
                part.rows.add(places.size());
                places.add(new Place(part, part.samples.size()));
                part.samples.add(sample);
                part.labels.add(row.label() == null ? "" : row.label());
            }
        }
    }

    List<Part> parts() {
        return List.copyOf(parts.values());
    }

    void write() {
        if (plan.results() == null) {
            ProgressBar.erase();
            results(new StandardOutput());
        }
        SolutionWriter.save(plan.results(), this::results);
        if (plan.report() != null) {
            List<Report.Stream> shown = parts.values().stream()
                    .limit(MOST_REPORTED)
                    .map(Part::report)
                    .toList();
            try {
                Report.write(plan.report(), OutputPlaces.fileName(plan.input()), shown, periods);
            } catch (IOException e) {
                throw UsageException.cannot("write", plan.report(), e);
            }
        }
    }

    /** Throws a {@link UsageException} that names the first row that did not fit its stream. */
    void requireAllFit() {
        int[] rejected = IntStream.range(0, places.size())
                .filter(row -> places.get(row).isFault())
                .toArray();
        if (rejected.length > 0) {
            throw new UsageException(OutputPlaces.nameOf(plan.input()) + " row " + rejected[0] + ": "
                    + places.get(rejected[0]).answer().reason() + " (" + Messages.count(rejected.length, "row")
                    + " rejected)");
        }
    }

    private void results(OutputStream out) {
        HistoryTable table = plan.table();
        if (table != null) {
            Map<String, FileHistory> histories = new LinkedHashMap<>();
            parts.forEach((name, part) -> histories.put(name, part.history()));
            String about = plan.results() == null ? "" : OutputPlaces.nameOf(plan.input()) + ": ";
            Map<String, Route> routes = new LinkedHashMap<>();
            if (table.kind() == HistoryTable.Kind.GEOJSON) {
                parts.forEach(
                        (name, part) -> part.samples.forEach(routes.computeIfAbsent(name, added -> new Route())::add));
            }
            table.write(histories, routes, manyStreams, out, note -> notes.accept(about + note));
            return;
        } else if (plan.segments()) {
            SegmentWriter writer = new SegmentWriter(out, manyStreams, false);
            parts.values().stream()
                    .flatMap(part -> part.segments().stream())
                    .sorted(Comparator.comparingLong(SegmentWriter.Line::firstRow))
                    .forEachOrdered(writer::write);
            writer.flush();
            return;
        }
        ResultWriter writer = new ResultWriter(out, manyStreams ? List.of("stream") : List.of());
        for (Place place : places) {
            Answer answer = place.answer();
            String[] extra = manyStreams ? new String[] {place.part().stream} : new String[0];
            writer.write(answer.cluster(), answer.status(), answer.score(), extra);
        }
        writer.flush();
    }
}
