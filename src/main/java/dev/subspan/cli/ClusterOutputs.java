package dev.subspan.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where {@code cluster} writes. Every place is checked before any file is solved. */
final class ClusterOutputs {

    private static final String EACH = " With several files, a directory.";

    /** One input and its outputs. Without {@code results}, they go to standard output. */
    record Plan(
            String input,
            @Nullable Path results,
            boolean errors,
            @Nullable Path cleaned,
            @Nullable Path bases,
            @Nullable Path affinity,
            @Nullable Path report,
            @Nullable Path model) {}

    @Option(
            names = "--output-dir",
            paramLabel = "D",
            description = "Gets each result under its input's file name, as gzip if that ends in .gz.")
    @Nullable
    Path directory;

    @Option(names = "--errors", description = "Adds a column with each row's distance from its cleaned form.")
    boolean errors;

    @Option(names = "--cleaned", paramLabel = "FILE", description = "Writes the rows without errors or gaps." + EACH)
    @Nullable
    Path cleaned;

    @Option(names = "--bases", paramLabel = "FILE", description = "Writes each cluster's mean and directions." + EACH)
    @Nullable
    Path bases;

    @Option(
            names = "--affinity",
            paramLabel = "FILE",
            description = "Writes how strongly the solved rows are tied." + EACH)
    @Nullable
    Path affinity;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Writes a page of pictures that stands alone." + EACH)
    @Nullable
    Path report;

    @Option(names = "--save-model", paramLabel = "FILE", description = "Saves the clusters as a stream's model." + EACH)
    @Nullable
    Path model;

    List<Plan> plan(List<String> inputs) {
        boolean several = inputs.size() > 1;
        OutputPlaces places = new OutputPlaces(inputs, directory);
        return inputs.stream()
                .map(input -> new Plan(
                        input,
                        places.place(directory, true, input, "", "the result"),
                        errors,
                        places.place(cleaned, several, input, "", "the cleaned rows"),
                        places.place(bases, several, input, "", "the bases"),
                        places.place(affinity, several, input, "", "the affinity"),
                        places.place(report, several, input, ".html", "the report"),
                        places.place(model, several, input, ".model", "the model")))
                .toList();
    }
}
