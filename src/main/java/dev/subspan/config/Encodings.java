package dev.subspan.config;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Tells a text file's encoding from its first bytes. */
public final class Encodings {

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private Encodings() {}

    /** The encoding that a byte-order mark declares, or that the zero bytes of unmarked UTF-16 show. */
    public static Optional<Charset> marked(byte[] start, int length) {
        int first = 0;
        for (int i = 0; i < 4; i++) {
            first = first << 8 | (i < length ? start[i] & 0xff : 0xff);
        }
        if (first == 0xfffe0000 || first == 0xfeff) {
            return Optional.of(Charset.forName(first == 0xfeff ? "UTF-32BE" : "UTF-32LE"));
        } else if (first >>> 8 == 0xefbbbf) {
            return Optional.of(StandardCharsets.UTF_8);
        } else if (first >>> 16 == 0xfffe || isAsciiWithZeros(first >>> 8, first)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        } else if (first >>> 16 == 0xfeff || isAsciiWithZeros(first, first >>> 8)) {
            return Optional.of(StandardCharsets.UTF_16BE);
        }
        return Optional.empty();
    }

    /** UTF-8, but each byte that does not fit it is taken as Windows-1252, after a word to the listener. */
    public static String lenient(byte[] bytes, int from, int to, Runnable atMisfit) {
        ByteBuffer in = ByteBuffer.wrap(bytes, from, to - from);
        CharBuffer out = CharBuffer.allocate(to - from);
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        while (decoder.decode(in, out, true).isError()) {
            atMisfit.run();
            out.put(new String(new byte[] {in.get()}, WINDOWS_1252));
        }
        return out.flip().toString();
    }

    private static boolean isAsciiWithZeros(int letters, int zeros) {
        return (zeros & 0x00ff00ff) == 0 && (letters & 0xff) != 0 && (letters & 0xff0000) != 0;
    }
}
