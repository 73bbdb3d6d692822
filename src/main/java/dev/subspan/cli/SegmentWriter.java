package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.SafeText;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Writes {@code cluster,first_row,last_row,start,end}, then {@code stream} and {@code name} where they apply. */
final class SegmentWriter {

    record Line(
            int cluster,
            long firstRow,
            long lastRow,
            @Nullable Long start,
            @Nullable Long end,
            String stream,
            @Nullable String name) {}

    private final Writer out;
    private final boolean streams;
    private final boolean names;

    SegmentWriter(OutputStream out, boolean streams, boolean names) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.streams = streams;
        this.names = names;
        write("cluster,first_row,last_row,start,end", "stream", "name");
    }

    /** Epoch milliseconds, as in the service's records. */
    static String time(@Nullable Long time) {
        return time == null ? "" : time.toString();
    }

    void write(Line line) {
        write(
                line.cluster() + "," + line.firstRow() + "," + line.lastRow() + "," + time(line.start()) + ","
                        + time(line.end()),
                line.stream(),
                line.name() == null ? "" : line.name());
    }

    void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void write(String start, String stream, String name) {
        try {
            out.write(start + (streams ? "," + SafeText.csvCell(stream) : "")
                    + (names ? "," + SafeText.csvCell(name) : "") + "\n");
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static UncheckedIOException failure(IOException e) {
        return new UncheckedIOException("cannot write the results: " + e.getMessage(), e);
    }
}
