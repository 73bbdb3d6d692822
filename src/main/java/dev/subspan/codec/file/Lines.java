package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.Limits;
import dev.subspan.config.Encodings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Lines with any ends, as UTF-8 in a buffer that is used again. What is not UTF-8 is taken as Windows-1252. */
final class Lines {

    private static final byte END_OF_DOS_FILE = 0x1a;
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
    private static final int PEEKED_BYTES = 1 << 14;

    /** The current line. */
    byte[] bytes = {};

    int from;
    int to;

    private final InputStream in;
    private final int maxBytes;
    private final BooleanSupplier idle;
    private final Runnable notUtf8;
    private byte[] buffer = new byte[1 << 16];
    private int limit;
    private int start;
    private int position;
    private boolean unusual;
    private long linesRead;
    private long number;
    private int mark = -1;
    private long linesAtMark;

    /** {@code idle} says whether the stream has nothing to give just now. */
    Lines(InputStream in, int maxBytes, BooleanSupplier idle, Runnable notUtf8) {
        this.notUtf8 = notUtf8;
        this.in = in;
        this.maxBytes = maxBytes;
        this.idle = idle;
    }

    /** The current line's number, from 1. */
    long number() {
        return number;
    }

    long linesRead() {
        return linesRead;
    }

    boolean next() throws IOException {
        start = position;
        // The other half of a Windows line end. It is not waited for sooner, as a live pipe may not send it.
        if (start > 0 && buffer[start - 1] == '\r' && (start < limit || fill()) && buffer[start] == '\n') {
            start = ++position;
        }
        unusual = false;
        number = linesRead + 1;
        return extend();
    }

    /** Takes the next line into the current one, as for a quoted cell with a line end in it. */
    boolean extend() throws IOException {
        if (position > start && buffer[position - 1] == '\r' && (position < limit || fill())) {
            position += buffer[position] == '\n' ? 1 : 0;
        }
        if (position == limit && !fill()) {
            return false;
        }
        boolean ended = scan();
        while (!ended && position - start <= maxBytes && fill()) {
            ended = scan();
        }
        if (position - start > maxBytes) {
            throw new BadInput("the line is " + Limits.tooLong(maxBytes).reason());
        }
        bytes = buffer;
        from = start;
        to = position;
        position += ended ? 1 : 0;
        linesRead++;
        if (unusual) {
            tidy();
        }
        return true;
    }

    boolean isBlank() {
        int at = from;
        while (at < to && (bytes[at] == ' ' || bytes[at] == '\t')) {
            at++;
        }
        return at == to;
    }

    String text() {
        return new String(bytes, from, to - from, UTF_8);
    }

    /** Keeps all from the next line on, for {@link #reset}. */
    void mark() {
        mark = position;
        linesAtMark = linesRead;
    }

    void reset() {
        position = mark;
        linesRead = linesAtMark;
        mark = -1;
    }

    /** Whether the next line has yet to be written. */
    boolean wouldWait() {
        return limit - position < 2 && idle.getAsBoolean();
    }

    /** What comes next, however long its line: a few kilobytes, or the whole lines that a pipe has so far. */
    byte[] peek() throws IOException {
        start = position;
        boolean more = limit > position || fill();
        while (more && limit - position < PEEKED_BYTES && !(buffer[limit - 1] == '\n' && idle.getAsBoolean())) {
            more = fill();
        }
        if (Arrays.equals(buffer, position, Math.min(limit, position + 3), BYTE_ORDER_MARK, 0, 3)) {
            position += BYTE_ORDER_MARK.length;
        }
        return Arrays.copyOfRange(buffer, position, Math.min(limit, position + PEEKED_BYTES));
    }

    /** Everything that has not been read as lines. */
    InputStream rest() {
        return Utf8Stream.withFallback(
                new SequenceInputStream(new ByteArrayInputStream(buffer, position, limit - position), in), notUtf8);
    }

    /** Moves to the line's end. One comparison a byte finds line ends, control bytes and all that is not ASCII. */
    private boolean scan() {
        byte[] text = buffer;
        int end = limit;
        for (int at = position; at < end; at++) {
            if (text[at] < ' ' && text[at] != '\t') {
                if (text[at] == '\n' || text[at] == '\r') {
                    position = at;
                    return true;
                }
                unusual = true;
            }
        }
        position = end;
        return false;
    }

    private boolean fill() throws IOException {
        // One byte before the line stays, to show whether the last line ended with a carriage return.
        int spent = Math.max(0, (mark < 0 ? start : mark) - 1);
        if (spent > 0) {
            System.arraycopy(buffer, spent, buffer, 0, limit - spent);
            limit -= spent;
            start -= spent;
            position -= spent;
            mark -= mark < 0 ? 0 : spent;
        }
        if (limit > buffer.length / 4 * 3) {
            buffer = Arrays.copyOf(buffer, buffer.length + buffer.length / 2);
        }
        int read = in.read(buffer, limit, buffer.length - limit);
        limit += Math.max(0, read);
        return read > 0;
    }

    private void tidy() {
        while (to > from && (bytes[to - 1] == END_OF_DOS_FILE || bytes[to - 1] == 0)) {
            to--;
        }
        String line = Encodings.lenient(bytes, from, to, notUtf8);
        if (line.indexOf(0) >= 0) {
            throw new BadInput("this is not text: it holds zero bytes; if it is UTF-16, say so with --encoding");
        }
        // Files that were joined end to end have byte-order marks in the middle.
        bytes = line.replace("\ufeff", "").getBytes(UTF_8);
        from = 0;
        to = bytes.length;
    }
}
