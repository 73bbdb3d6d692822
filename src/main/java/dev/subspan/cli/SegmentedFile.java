package dev.subspan.cli;

import dev.subspan.codec.file.ResultWriter;
import dev.subspan.codec.file.RowReader;
import dev.subspan.codec.record.Row;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.view.Recorder;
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
            @Nullable Path report) {}

    /** The rows of one stream. */
    static final class Part {
        final String stream;
        final List<Sample> samples = new ArrayList<>();
        final List<String> labels = new ArrayList<>();
        private final List<Integer> rows = new ArrayList<>();
        private List<Answer> answers = List.of();
        private @Nullable Recording recording;

        Part(String stream) {
            this.stream = stream;
        }

        /** Takes its answers from a recording in which its samples start at this index. */
        void solved(Recording whole, int from) {
            recording = whole;
            answers = whole.answers().subList(from, from + samples.size());
        }

        /** The recording's segments, cut at the ends of this part. */
        List<SegmentWriter.Line> segments() {
            List<SegmentWriter.Line> lines = new ArrayList<>();
            boolean ordered = recording != null && !recording.segments().isEmpty();
            int[] answered = IntStream.range(0, ordered ? answers.size() : 0)
                    .filter(i -> answers.get(i).cluster() >= 0)
                    .toArray();
            for (int from = 0, to = 1; to <= answered.length; to++) {
                int first = answered[from];
                int last = answered[to - 1];
                int id = answers.get(first).cluster();
                if (to == answered.length || answers.get(answered[to]).cluster() != id) {
                    lines.add(new SegmentWriter.Line(
                            id,
                            rows.get(first),
                            rows.get(last),
                            samples.get(first).timestamp(),
                            samples.get(last).timestamp(),
                            stream,
                            null));
                    from = to;
                }
            }
            return lines;
        }

        private Report.Stream report() {
            Recorder recorder = Recorder.whole();
            recorder.record(samples, answers);
            return new Report.Stream(
                    stream, Objects.requireNonNull(recording).model().view(), recorder.snapshot());
        }
    }

    private record Place(Part part, int index) {
        Answer answer() {
            return part.answers.get(index);
        }
    }

    private final Plan plan;
    private final boolean manyStreams;
    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final List<Place> places = new ArrayList<>();

    SegmentedFile(Plan plan, Settings settings, Consumer<String> notes) {
        this.plan = plan;
        manyStreams = InputSettings.hasStreams(settings);
        try (RowReader reader = RowReader.open(plan.input(), settings, notes)) {
            for (Row row = reader.next(); row != null; row = reader.next()) {
                if (!(row.reading() instanceof Sample sample)) {
                    throw new UsageException(
                            reader.place() + ": it is a track point; `cluster` and `replay` take those");
                }
                Part part =
                        parts.computeIfAbsent(manyStreams ? Replay.streamOf(row) : Replay.DEFAULT_STREAM, Part::new);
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
                Report.write(plan.report(), OutputPlaces.fileName(plan.input()), shown);
            } catch (IOException e) {
                throw UsageException.cannot("write", plan.report(), e);
            }
        }
    }

    /** Throws a {@link UsageException} that names the first row that did not fit its stream. */
    void requireAllFit() {
        int[] rejected = IntStream.range(0, places.size())
                .filter(row -> places.get(row).answer().status() == Answer.Status.REJECTED)
                .toArray();
        if (rejected.length > 0) {
            throw new UsageException(OutputPlaces.nameOf(plan.input()) + " row " + rejected[0] + ": "
                    + places.get(rejected[0]).answer().reason() + " (" + Messages.count(rejected.length, "row")
                    + " rejected)");
        }
    }

    private void results(OutputStream out) {
        if (plan.segments()) {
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
