package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
            @Nullable Path report) {}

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

    /** What each file is already used for. */
    private final Map<Path, String> uses = new HashMap<>();

    List<Plan> plan(List<String> inputs) {
        boolean several = inputs.size() > 1;
        if (several && directory == null) {
            throw new UsageException("several files need --output-dir");
        }
        inputs.stream()
                .filter(input -> !input.equals("-"))
                .forEach(input -> uses.put(identity(Path.of(input)), "the input " + input));
        return inputs.stream()
                .map(input -> new Plan(
                        input,
                        place(directory, true, input, "", "the result"),
                        errors,
                        place(cleaned, several, input, "", "the cleaned rows"),
                        place(bases, several, input, "", "the bases"),
                        place(affinity, several, input, "", "the affinity"),
                        place(report, several, input, ".html", "the report")))
                .toList();
    }

    private @Nullable Path place(@Nullable Path given, boolean inDirectory, String input, String suffix, String what) {
        if (given == null) {
            return null;
        }
        Path output = inDirectory ? given.resolve(fileName(input) + suffix) : given;
        try {
            if (inDirectory && Files.exists(given) && !Files.isDirectory(given)) {
                throw new IOException(given + " is not a directory");
            } else if (inDirectory && !Files.isDirectory(given)) {
                Files.createDirectories(given);
            }
            OutputFiles.requireWritable(output);
            String taken = uses.putIfAbsent(identity(output), what + " of " + input);
            if (taken != null) {
                throw new IOException("it is also " + taken);
            }
        } catch (IOException e) {
            throw UsageException.cannot("write", output, e);
        }
        return output;
    }

    static String fileName(String input) {
        return input.equals("-") ? "stdin.csv" : String.valueOf(Path.of(input).getFileName());
    }

    /** The same for every name of one file, through links too. */
    private static Path identity(Path file) {
        Path absolute = file.toAbsolutePath();
        Path folder = absolute.getParent();
        try {
            return Files.exists(file) || folder == null
                    ? file.toRealPath()
                    : folder.toRealPath().resolve(absolute.getFileName());
        } catch (IOException e) {
            return absolute.normalize();
        }
    }
}
