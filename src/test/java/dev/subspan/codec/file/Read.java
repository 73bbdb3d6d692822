package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** All that a file gave. */
record Read(List<Row> rows, List<String> notes) {

    static Read file(Path file, String... settings) {
        List<String> notes = new ArrayList<>();
        return all(RowReader.open(file.toString(), Settings.of(settings), notes::add), notes);
    }

    static Read text(Path folder, CharSequence text, String... settings) throws IOException {
        return file(Files.writeString(folder.resolve("f"), text), settings);
    }

    /** As from a pipe, which cannot be read twice. */
    static Read piped(CharSequence text, String... settings) {
        return piped(text.toString().getBytes(UTF_8), settings);
    }

    static Read piped(byte[] bytes, String... settings) {
        List<String> notes = new ArrayList<>();
        var in = new ByteArrayInputStream(bytes);
        return all(RowReader.of("f", in, Settings.of(settings), notes::add), notes);
    }

    static Path export(String name) {
        return Path.of("src/test/resources/dev/subspan/codec/file/exports", name + ".gz");
    }

    static Read report(String name, String... settings) {
        return file(Path.of("src/test/resources/dev/subspan/codec/file/reports", name), settings);
    }

    List<Long> times() {
        return rows.stream().map(row -> row.reading().timestamp()).toList();
    }

    double[] column(int channel) {
        return Arrays.stream(values()).mapToDouble(row -> row[channel]).toArray();
    }

    private static Read all(RowReader opened, List<String> notes) {
        try (RowReader reader = opened) {
            List<Row> rows = new ArrayList<>();
            for (Row row = reader.next(); row != null; row = reader.next()) {
                rows.add(row);
            }
            return new Read(rows, notes);
        }
    }

    Sample sample(int row) {
        return (Sample) rows.get(row).reading();
    }

    List<String> channels() {
        return sample(rows.size() - 1).channels();
    }

    double[][] values() {
        return IntStream.range(0, rows.size()).mapToObj(i -> sample(i).values()).toArray(double[][]::new);
    }

    String said() {
        return String.join("\n", notes);
    }
}
