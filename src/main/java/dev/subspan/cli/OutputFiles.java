package dev.subspan.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Finds before a long run that its output could not be written after it. */
final class OutputFiles {

    private OutputFiles() {}

    static void requireWritable(Path output) throws IOException {
        Path folder = output.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(output)) {
            throw new IOException("it is a directory");
        } else if (!Files.isDirectory(folder)) {
            throw new IOException("no such directory");
        } else if (!Files.isWritable(Files.exists(output) ? output : folder)) {
            throw new IOException("permission denied");
        }
    }
}
