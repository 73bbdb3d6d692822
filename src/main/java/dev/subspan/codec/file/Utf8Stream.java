package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.config.Encodings;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;

/** Text of any encoding, as UTF-8. */
final class Utf8Stream extends InputStream {

    private static final int PIECE = 1 << 14;

    private interface Pieces {
        /** Whole characters; none at the end. */
        String next() throws IOException;
    }

    private final Pieces pieces;
    private ByteBuffer ready = ByteBuffer.allocate(0);

    private Utf8Stream(Pieces pieces) {
        this.pieces = pieces;
    }

    static InputStream of(Reader text) {
        char[] chars = new char[PIECE + 1];
        return new Utf8Stream(() -> {
            int count = Math.max(0, text.read(chars, 0, PIECE));
            if (count > 0 && Character.isHighSurrogate(chars[count - 1])) {
                count += Math.max(0, text.read(chars, count, 1));
            }
            return new String(chars, 0, count);
        });
    }

    /** Takes what is not UTF-8 as Windows-1252. */
    static InputStream withFallback(InputStream in, Runnable notUtf8) {
        byte[] bytes = new byte[2 * PIECE];
        return new Utf8Stream(() -> {
            int count = Math.max(0, in.read(bytes, 0, PIECE));
            // A piece may end after an ASCII byte, or after more of the others than any name may have.
            while (count > 0 && count < bytes.length && bytes[count - 1] < 0 && in.read(bytes, count, 1) > 0) {
                count++;
            }
            return Encodings.lenient(bytes, 0, count, notUtf8);
        });
    }

    @Override
    public int read() throws IOException {
        return fill() ? ready.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int from, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, ready.remaining());
        ready.get(into, from, count);
        return count;
    }

    private boolean fill() throws IOException {
        if (!ready.hasRemaining()) {
            ready = ByteBuffer.wrap(pieces.next().getBytes(UTF_8));
        }
        return ready.hasRemaining();
    }
}
