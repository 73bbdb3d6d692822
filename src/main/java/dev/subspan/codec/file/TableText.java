package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A binary table as the lines of a CSV file, so that its header, its columns and its readings are judged as any table's. */
abstract class TableText extends InputStream {

    private static final int PIECE = 1 << 15;

    private final String kind;
    private final StringBuilder text = new StringBuilder();
    private ByteBuffer ready = ByteBuffer.allocate(0);
    private @Nullable BadInput failure;
    private boolean lineStarted;
    private boolean ended;

    TableText(String kind) {
        this.kind = kind;
    }

    /** Writes one line or more, or returns false at the end. */
    abstract boolean nextRow() throws IOException;

    /** The share of the rows that has been read, or NaN. */
    double progress() {
        return Double.NaN;
    }

    /** A number, a time or nothing: what needs no quotes. */
    final void plain(String cell) {
        text.append(lineStarted ? "," : "").append(cell);
        lineStarted = true;
    }

    final void text(String cell) {
        String line = cell.replace('\n', ' ').replace('\r', ' ').replace('\0', ' ');
        plain(line.contains(",") || line.contains("\"") ? '"' + line.replace("\"", "\"\"") + '"' : line);
    }

    final void endLine() {
        text.append('\n');
        lineStarted = false;
    }

    /** The libraries report damage with all kinds of exception. */
    static BadInput damaged(String kind, Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof BadInput)) {
            cause = cause.getCause();
        }
        return cause instanceof BadInput bad
                ? bad
                : new BadInput("this " + kind + " is damaged or cut short"
                        + (cause.getMessage() == null ? "" : ": " + SafeText.quoted(cause.getMessage())));
    }

    @Override
    public final int read() {
        return fill() ? ready.get() & 0xff : -1;
    }

    @Override
    public final int read(byte[] into, int from, int length) {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, ready.remaining());
        ready.get(into, from, count);
        return count;
    }

    /** The rows before a bad one are given first. */
    private boolean fill() {
        if (!ready.hasRemaining()) {
            int whole = text.length();
            try {
                while (!ended && whole < PIECE) {
                    ended = !nextRow();
                    whole = text.length();
                }
            } catch (IOException | RuntimeException e) {
                ended = true;
                failure = damaged(kind, e);
            }
            ready = ByteBuffer.wrap(text.substring(0, whole).getBytes(UTF_8));
            text.setLength(0);
        }
        if (!ready.hasRemaining() && failure != null) {
            throw failure;
        }
        return ready.hasRemaining();
    }
}
