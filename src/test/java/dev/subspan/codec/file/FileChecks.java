package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.subspan.codec.record.RecordChecks;
import dev.subspan.codec.record.Row;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What holds for any file at all. Property tests call these, and a fuzzer can. The first byte picks the settings. */
public final class FileChecks {

    private static final List<Settings> SETTINGS = Stream.of(
                    "input.format=auto",
                    "file.transpose=true",
                    "input.label-field=1",
                    "model.preset=tracking",
                    "file.header=yes file.skip-lines=1 input.max-record-bytes=64",
                    "file.header=no file.decimal=comma",
                    "input.stream-field=a input.include=b,c* input.id-field=2",
                    "input.join=yes input.counters=rate",
                    "input.interval=2s input.hold=1s",
                    "input.format=mot")
            .map(each -> Settings.of((each + " input.max-channels=2000").split(" ")))
            .toList();

    private FileChecks() {}

    /** A file gives a whole table of good rows, or one line that says why not. */
    public static void file(byte[] data) {
        if (data.length > 0) {
            check(data[0], Arrays.copyOfRange(data, 1, data.length));
        }
    }

    public static void npy(byte[] data) {
        if (data.length > 0) {
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            file.writeBytes(NpyRows.MAGIC.getBytes(ISO_8859_1));
            file.write(data, 1, data.length - 1);
            check(Math.floorMod(data[0], 3), file.toByteArray());
        }
    }

    private static void check(int choice, byte[] file) {
        Settings settings = SETTINGS.get(Math.floorMod(choice, SETTINGS.size()));
        try (RowReader reader = open(file, settings)) {
            int rows = 0;
            for (Row row = reader.next(); row != null; row = reader.next()) {
                RecordChecks.row(row);
                rows++;
            }
            Table table = TableBuilder.read(open(file, settings), settings);
            boolean even = Arrays.stream(table.rows())
                    .allMatch(row -> row.length == table.channels().size());
            if (!even || table.channels().isEmpty() || table.sampleOfRow().length != rows) {
                throw new AssertionError("the table is not whole");
            }
        } catch (UsageException e) {
            RecordChecks.message(e.getMessage());
        }
    }

    private static RowReader open(byte[] file, Settings settings) {
        return RowReader.of("file", new ByteArrayInputStream(file), settings, note -> {});
    }
}
