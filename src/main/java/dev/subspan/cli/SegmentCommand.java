package dev.subspan.cli;

import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Solves each recording whole, using its time order. */
@Command(
        name = "segment",
        description = {
            "Finds the regimes of each recording, with all of it in view and using its time order.",
            "Prints row,cluster,status,score for each row."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan segment pump.csv > regimes.csv",
            "  subspan segment pump.csv --segments --report pump.html",
            "  subspan segment batches.csv --cycles",
            "  subspan segment pumps/*.csv --output-dir regimes --save-model fleet.model"
        })
final class SegmentCommand implements Callable<Integer> {

    @Parameters(paramLabel = "FILE", arity = "1..*", description = FileOptions.KINDS)
    List<String> files = new ArrayList<>();

    @Option(names = "--method", paramLabel = "NAME", description = "The solver that proposes regimes; auto by default.")
    @Nullable
    String method;

    @Mixin
    SharedOptions shared = new SharedOptions();

    @Mixin
    FileOptions fileOptions = new FileOptions();

    @Option(names = "--stream-column", paramLabel = "C", description = "Solves the rows of each value of C apart.")
    @Nullable
    String streamColumn;

    @Option(
            names = "--output-dir",
            paramLabel = "D",
            description = "Gets each result under its input's file name, as gzip if that ends in .gz.")
    @Nullable
    Path directory;

    @Option(names = "--segments", description = "Prints one line for each stretch of rows with one id.")
    boolean segments;

    @Mixin
    HistoryOptions historyOptions = new HistoryOptions();

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Writes a page of pictures that stands alone. With several files, a directory.")
    @Nullable
    Path report;

    @Option(
            names = "--save-model",
            paramLabel = "FILE",
            description = "Solves all files and streams together, under the same ids, and saves their one model.")
    @Nullable
    Path saveModel;

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = fileOptions
                .addTo(shared)
                .flag("--method", ModelSettings.METHOD, method)
                .flag("--stream-column", InputSettings.STREAM_FIELD, streamColumn)
                .settingsWithoutLogs();
        HistoryTable table = historyOptions.table(settings, segments);
        OutputPlaces places = new OutputPlaces(files, directory);
        List<SegmentedFile.Plan> plans = files.stream()
                .map(input -> new SegmentedFile.Plan(
                        input,
                        places.place(directory, true, input, "", "the result"),
                        segments,
                        table,
                        places.place(report, files.size() > 1, input, ".html", "the report")))
                .toList();
        Path model = places.place(saveModel, false, files.get(0), "", "the model");
        return FileJobs.run(
                model == null
                        ? plans.stream()
                                .map(plan -> new SegmentJob(List.of(plan), null, settings))
                                .toList()
                        : List.of(new SegmentJob(plans, model, settings)));
    }
}
