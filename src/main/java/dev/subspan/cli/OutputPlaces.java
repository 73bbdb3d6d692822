package dev.subspan.cli;

import dev.subspan.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the files that a command may write, before it solves any. No file gets two uses. */
final class OutputPlaces {

    /** What each file is already used for. */
    private final Map<Path, String> uses = new HashMap<>();

    OutputPlaces(List<String> inputs, @Nullable Path directory) {
        if (inputs.size() > 1 && directory == null) {
            throw new UsageException("several files need --output-dir");
        }
        inputs.stream()
                .filter(input -> !input.equals("-"))
                .forEach(input -> uses.put(identity(Path.of(input)), "the input " + input));
    }

    static String nameOf(String input) {
        return input.equals("-") ? "standard input" : input;
    }

    @Nullable
    Path place(@Nullable Path given, boolean inDirectory, String input, String suffix, String what) {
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
