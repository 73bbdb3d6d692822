package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** The example exports, for tests that send them as records. */
public final class Exports {

    private Exports() {}

    public static Path path(String name) {
        return Read.export(name);
    }

    public static List<String> lines(String name) throws IOException {
        try (var in = new GZIPInputStream(Files.newInputStream(path(name)))) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    /** As they are read from the file. */
    public static double[][] values(String name) {
        return Read.file(path(name)).values();
    }
}
