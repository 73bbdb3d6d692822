package dev.subspan.cli;

import dev.subspan.cli.Replay.Extra;
import dev.subspan.codec.file.Batch;
import dev.subspan.codec.file.BatchReader;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.linalg.Backend;
import dev.subspan.solver.Preset;
import dev.subspan.view.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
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
            "Prints row,cluster,status,score for each row. A row's answer uses no later row."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan replay pump.csv > regimes.csv",
            "  subspan replay walk.csv.gz --label-column activity --report walk.html",
            "  subspan replay monday.csv --save-model pump.model",
            "  subspan replay tuesday.csv --model pump.model --freeze",
            "  tail -n +1 -f plant.jsonl | subspan replay - --stream-column machine"
        })
final class ReplayCommand implements Callable<Integer> {

    private static final int MOST_SUMMARIES = 20;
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

    @Option(names = "--save-model", paramLabel = "FILE", description = "Saves the model at the end.")
    @Nullable
    Path saveModel;

    private int streams;

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--stream-column", InputSettings.STREAM_FIELD, streamColumn)
                .settingsWithoutLogs();
        check(settings);
        try (BatchReader reader = BatchReader.start(file, settings, Messages::say)) {
            Replay replay = run(reader, settings);
            List<ReplayedStream> all = replay.streams();
            if (saveModel != null) {
                ModelFile.write(saveModel, all.get(0).model);
            }
            if (report != null) {
                writeReport(report, reader.name(), all);
            }
            String rejections = replay.rejections();
            if (rejections != null) {
                throw new UsageException(reader.name() + " " + rejections);
            }
            summarise(all, hasStreams(settings));
        }
        return 0;
    }

    /** Finds before a long run what would fail after it. */
    private void check(Settings settings) {
        if (freeze && model == null) {
            throw new UsageException("--freeze needs --model");
        } else if (saveModel != null && hasStreams(settings)) {
            throw new UsageException("--save-model saves one stream, so it cannot go with --stream-column");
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

    private Replay run(BatchReader reader, Settings settings) throws InterruptedException {
        // The matrix library loads while the reader gets going.
        Backend.active();
        Batch first = Objects.requireNonNull(reader.next());
        boolean points = first.rows().get(0).reading() instanceof TrackPoint;
        ModelOptions options = options(settings, points, reader.name());
        boolean labelled = !settings.get(InputSettings.LABEL_FIELD).isBlank();
        List<Extra> extras = new ArrayList<>(hasStreams(settings) ? List.of(Extra.STREAM) : List.of());
        extras.addAll(points ? List.of(Extra.FRAME, Extra.TRACK) : List.of());
        if (model != null && newModel(options).view().clusters().stream().anyMatch(cluster -> cluster.name() != null)) {
            extras.add(Extra.NAME);
        }
        Replay replay = new Replay(
                name -> new ReplayedStream(
                        name, newModel(options), report != null && streams++ < MOST_REPORTED, labelled),
                extras,
                new StandardOutput());
        try (ProgressBar bar = ProgressBar.besideResults()) {
            for (Batch batch = first; batch != null; batch = reader.next()) {
                replay.answer(batch);
                bar.step(Messages.count(batch.first() + batch.rows().size(), "row"), reader.progress());
            }
        } finally {
            replay.flush();
        }
        return replay;
    }

    /** Track points need no {@code --preset}. */
    private static ModelOptions options(Settings settings, boolean points, String name) {
        boolean tracking = settings.get(ModelSettings.PRESET) == Preset.TRACKING;
        if (points && !tracking && settings.isSet(ModelSettings.PRESET)) {
            throw new UsageException(name + " holds track points, which need --preset tracking");
        }
        return ModelSettings.options(points ? settings.with(ModelSettings.PRESET, Preset.TRACKING) : settings);
    }

    private StreamModel newModel(ModelOptions options) {
        if (model == null) {
            return StreamModel.create(options);
        }
        StreamModel saved = ModelFile.read(model, options);
        saved.freeze(freeze);
        return saved;
    }

    private static boolean hasStreams(Settings settings) {
        return !settings.get(InputSettings.STREAM_FIELD).isBlank();
    }

    private static void writeReport(Path page, String input, List<ReplayedStream> all) {
        List<Report.Stream> shown = all.stream()
                .map(ReplayedStream::report)
                .filter(Objects::nonNull)
                .toList();
        try {
            Report.write(page, input.substring(input.lastIndexOf('/') + 1), shown);
        } catch (IOException e) {
            throw UsageException.cannot("write", page, e);
        }
        if (shown.size() < all.size()) {
            Messages.say("the report shows the first " + shown.size() + " of " + all.size() + " streams");
        }
    }

    private static void summarise(List<ReplayedStream> all, boolean named) {
        for (ReplayedStream stream : all.subList(0, Math.min(all.size(), MOST_SUMMARIES))) {
            Messages.say((named ? "stream " + SafeText.quoted(stream.name) + ": " : "") + stream.summary());
        }
        if (all.size() > MOST_SUMMARIES) {
            Messages.say("and " + Messages.count(all.size() - MOST_SUMMARIES, "more stream"));
        }
    }
}
