package dev.subspan.cli;

import dev.subspan.cli.AnswerLines.Extra;
import dev.subspan.codec.file.Batch;
import dev.subspan.codec.file.BatchReader;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.movement.Route;
import dev.subspan.history.FileHistory;
import dev.subspan.history.Periods;
import dev.subspan.linalg.Backend;
import dev.subspan.solver.Preset;
import dev.subspan.view.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a file through the streaming engine. */
@Command(
        name = "replay",
        description = {
            "Runs a file through the streaming engine in row order, without Kafka.",
            "Prints row,cluster,status,score for each row. A row's answer uses no later row, unless it is settled."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan replay pump.csv > regimes.csv",
            "  subspan replay walk.csv.gz --label-column activity --report walk.html",
            "  subspan replay pump.csv --segments > segments.csv",
            "  subspan replay pump.csv --usage --by shift",
            "  subspan replay pump.csv --baseline-rows 5000 > health.csv",
            "  subspan replay monday.csv --save-model pump.model",
            "  subspan replay tuesday.csv --model pump.model --freeze",
            "  tail -n +1 -f plant.jsonl | subspan replay - --stream-column machine"
        })
final class ReplayCommand implements Callable<Integer> {

    private static final int MOST_SUMMARIES = 20;
    private static final int MOST_DETAILED = 5;
    private static final int MOST_REPORTED = 50;

    @Parameters(paramLabel = "FILE", description = FileOptions.KINDS)
    String file = "-";

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Option(names = "--stream-column", paramLabel = "C", description = "Gives each value of C a model of its own.")
    @Nullable
    String streamColumn;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a page of pictures that stands alone.")
    @Nullable
    Path report;

    @Option(names = "--model", paramLabel = "FILE", description = "Starts from a saved model.")
    @Nullable
    Path model;

    @Option(names = "--freeze", description = "With --model: answers, but learns nothing.")
    boolean freeze;

    @Option(
            names = "--save-model",
            paramLabel = "FILE",
            description = "Saves the model at the end; with --stream-column, one model of all the streams.")
    @Nullable
    Path saveModel;

    @Option(names = "--settled", description = "Lets each answer wait for model.settle later rows of its stream.")
    boolean settled;

    @Option(names = "--segments", description = "Prints one line for each stretch of settled answers with one id.")
    boolean segments;

    @Mixin
    HistoryOptions historyOptions = new HistoryOptions();

    @Option(names = "--teach-column", paramLabel = "C", description = "A cell of C names its row's regime.")
    @Nullable
    String teachColumn;

    @Mixin
    BaselineOptions baseline = new BaselineOptions();

    private final Map<String, Route> routes = new HashMap<>();
    private int streams;
    private @Nullable FleetModel fleet;

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--stream-column", InputSettings.STREAM_FIELD, streamColumn)
                .settingsWithoutLogs();
        check();
        HistoryTable table = historyOptions.table(settings, segments);
        TeachColumn names = teachColumn == null ? null : TeachColumn.of(teachColumn, settings);
        var manner = new ReplayedStream.Manner(
                settled || segments || table != null,
                !settings.get(InputSettings.LABEL_FIELD).isBlank(),
                new GuidedModel.Guidance(names == null ? null : names::name, baseline.bounds(settings)),
                settings);
        try (BatchReader reader =
                BatchReader.start(file, names == null ? settings : names.addTo(settings), Messages::say)) {
            Replay replay = run(reader, settings, manner);
            List<ReplayedStream> all = replay.streams();
            if (table != null) {
                Map<String, FileHistory> histories = new LinkedHashMap<>();
                all.forEach(stream -> histories.put(stream.name, stream.history()));
                table.write(histories, routes, InputSettings.hasStreams(settings), new StandardOutput(), Messages::say);
            }
            if (report != null) {
                writeReport(report, reader.name(), all, Periods.of(settings));
            }
            String rejections = replay.rejections();
            if (rejections != null) {
                throw new UsageException(reader.name() + " " + rejections);
            }
            summarise(all, InputSettings.hasStreams(settings));
        }
        return 0;
    }

    /** Finds before a long run what would fail after it. */
    private void check() {
        if (freeze && model == null) {
            throw new UsageException("--freeze needs --model");
        } else if (freeze && teachColumn != null) {
            throw new UsageException("--freeze learns nothing, so it cannot go with --teach-column");
        }
        checkWritable(report);
        checkWritable(saveModel);
    }

    private void checkWritable(@Nullable Path output) {
        if (output == null) {
            return;
        }
        try {
            OutputFiles.requireWritable(output);
            if (Files.exists(output) && Files.exists(Path.of(file)) && Files.isSameFile(output, Path.of(file))) {
                throw new IOException("it is the input");
            }
        } catch (IOException e) {
            throw UsageException.cannot("write", output, e);
        }
    }

    private Replay run(BatchReader reader, Settings settings, ReplayedStream.Manner manner)
            throws InterruptedException {
        // The matrix library loads while the reader gets going.
        Backend.active();
        Batch first = Objects.requireNonNull(reader.next());
        Reading reading = first.rows().get(0).reading();
        boolean points = reading instanceof TrackPoint;
        boolean ofFleet = saveModel != null && InputSettings.hasStreams(settings);
        if (points && (manner.settled() || teachColumn != null || baseline.isSet() || ofFleet)) {
            throw new UsageException(
                    reader.name()
                            + " holds track points, which have no settled answers, teaching, baseline or model of many streams");
        }
        checkScene(settings.forStream(Replay.streamOf(first.rows().get(0))), reading, reader.name());
        ModelOptions options = options(settings, reading, reader.name());
        Function<String, Supplier<StreamModel>> models =
                settings.perStream(own -> models(own, options(own, reading, reader.name())));
        if (ofFleet) {
            // The first machines count as much as the last.
            ModelOptions lasting =
                    settings.isSet(ModelSettings.HALF_LIFE) ? options : options.withHalfLife(Integer.MAX_VALUE);
            fleet = new FleetModel(models(settings, lasting).get(), manner.guidance());
        }
        Replay replay = new Replay(
                name -> new ReplayedStream(
                        name, models.apply(name).get(), manner, report != null && streams++ < MOST_REPORTED),
                InputSettings.hasStreams(settings),
                output(
                        models.apply(Replay.streamOf(first.rows().get(0))).get(),
                        InputSettings.hasStreams(settings),
                        reading));
        try (ProgressBar bar = ProgressBar.besideResults()) {
            for (Batch batch = first; batch != null; batch = reader.next()) {
                replay.answer(batch);
                for (int i = 0; fleet != null && i < batch.rows().size(); i++) {
                    fleet.add(Replay.streamOf(batch.rows().get(i)), batch.rows().get(i));
                }
                bar.step(Messages.count(batch.first() + batch.rows().size(), "row"), reader.progress());
            }
            replay.streams().forEach(ReplayedStream::endInput);
            // Before the last rows are settled, so that it goes on as if the file had.
            if (saveModel != null) {
                ModelFile.write(saveModel, fleet == null ? replay.streams().get(0).model : fleet.finish());
            }
        } finally {
            replay.finish();
        }
        return replay;
    }

    /** The columns are chosen by what a stream's model has at its start. */
    private ReplayOutput output(StreamModel start, boolean manyStreams, Reading first) {
        boolean points = first instanceof TrackPoint;
        boolean frames = first instanceof TrackPoint point && point.hasFrame();
        boolean named =
                teachColumn != null || start.view().clusters().stream().anyMatch(regime -> regime.name() != null);
        if (historyOptions.geoJson) {
            return new RouteOutput(routes);
        } else if (historyOptions.usage || historyOptions.cycles) {
            return ReplayOutput.NONE;
        } else if (segments) {
            return new SegmentLines(new SegmentWriter(new StandardOutput(), manyStreams, named));
        }
        List<Extra> extras = Arrays.stream(Extra.values())
                .filter(extra -> switch (extra) {
                    case STREAM -> manyStreams;
                    case FRAME -> frames;
                    case TRACK -> points;
                    case NAME -> named;
                    case TIMESTAMP -> !frames;
                    case BLAME -> !points;
                    case DEPARTURE -> baseline.isSet() || start.hasBaseline();
                })
                .toList();
        return new AnswerLines(extras, new StandardOutput());
    }

    private static void checkScene(Settings settings, Reading first, String name) {
        if (settings.get(ModelSettings.PRESET) != Preset.GROUPS) {
            return;
        } else if (settings.isSet(ModelSettings.K)) {
            throw new UsageException("--preset groups takes no --k, since groups come and go");
        } else if (!(first instanceof TrackPoint point) || (!point.hasFrame() && point.timestamp() == null)) {
            throw new UsageException(
                    name + " is no scene: --preset groups needs the columns timestamp, track, and x and y"
                            + " or lat and lon; input.time-field and input.id-field give the first two by other names");
        }
    }

    /** Points in frames need no {@code --preset}. */
    private static ModelOptions options(Settings settings, Reading first, String name) {
        boolean points = first instanceof TrackPoint point
                && point.hasFrame()
                && !settings.get(ModelSettings.PRESET).takesTrackPoints();
        if (points && settings.isSet(ModelSettings.PRESET)) {
            throw new UsageException(name + " holds track points, which need --preset tracking");
        }
        return ModelSettings.options(points ? settings.with(ModelSettings.PRESET, Preset.TRACKING) : settings);
    }

    private Supplier<StreamModel> models(Settings settings, ModelOptions options) {
        Path from = model;
        if (from == null) {
            return ModelFile.newStreams(settings.get(ModelSettings.TEMPLATE), options);
        }
        return () -> {
            StreamModel saved = ModelFile.read(from, options);
            saved.freeze(freeze);
            return saved;
        };
    }

    private static void writeReport(Path page, String input, List<ReplayedStream> all, Periods periods) {
        List<Report.Stream> shown = all.stream()
                .map(ReplayedStream::report)
                .filter(Objects::nonNull)
                .toList();
        try {
            Report.write(page, input.substring(input.lastIndexOf('/') + 1), shown, periods);
        } catch (IOException e) {
            throw UsageException.cannot("write", page, e);
        }
        if (shown.size() < all.size()) {
            Messages.say("the report shows the first " + shown.size() + " of " + all.size() + " streams");
        }
    }

    private void summarise(List<ReplayedStream> all, boolean named) {
        for (ReplayedStream stream : all.subList(0, Math.min(all.size(), MOST_SUMMARIES))) {
            Messages.say((named ? "stream " + SafeText.quoted(stream.name) + ": " : "") + stream.summary());
            if (all.size() <= MOST_DETAILED) {
                stream.details().forEach(Messages::say);
            }
        }
        if (all.size() > MOST_SUMMARIES) {
            Messages.say("and " + Messages.count(all.size() - MOST_SUMMARIES, "more stream"));
        }
        if (fleet != null) {
            fleet.summarise();
        }
    }
}
