package dev.subspan.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Tells a text file's encoding from its first bytes. */
public final class Encodings {

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private Encodings() {}

    /** The encoding that a byte-order mark declares. Without one, zero bytes between the first letters show UTF-16. */
    public static Optional<Charset> marked(byte[] start, int length) {
        try (BOMInputStream in = BOMInputStream.builder()
                .setInputStream(new ByteArrayInputStream(start, 0, length))
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get()) {
            return Optional.ofNullable(in.getBOMCharsetName())
                    .map(Charset::forName)
                    .or(() -> Stream.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                            .filter(utf16 ->
                                    new String(start, 0, Math.min(4, length), utf16).matches("[\\x01-\\xff]{2}"))
                            .findFirst());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** UTF-8, but each byte that does not fit it is taken as Windows-1252, and the listener is told. */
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
}
