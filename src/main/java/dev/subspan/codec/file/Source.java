package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.text.BadInput;
import dev.subspan.config.Encodings;
import dev.subspan.config.FileSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** A file's bytes, unzipped. What it is, is told by its first bytes and never by its name. */
final class Source implements Closeable {

    private static final int MAGIC_LENGTH = 8;
    private static final Map<String, String> UNREAD = Map.of(
            "\u00d0\u00cf\u0011\u00e0",
                    "an old or a locked Excel workbook; save it as .xlsx without a password, or as CSV",
            "Obj\1", "an Avro container; export it as JSON Lines",
            "\u0089HDF", "HDF5; export it as CSV or .npy",
            "MATLAB 5", "a MATLAB file; export it as CSV");

    /** Commons Compress detects more kinds, but plain text may start with their signatures. */
    private static final Set<String> PACKED = Set.of(
            CompressorStreamFactory.BZIP2,
            CompressorStreamFactory.XZ,
            CompressorStreamFactory.ZSTANDARD,
            CompressorStreamFactory.LZ4_FRAMED);

    private final BoundedInputStream counter;
    private final long size;
    private final @Nullable Path path;
    private PushbackInputStream in;
    private boolean unzipped;
    private boolean ended;
    private @Nullable Path copy;
    private volatile @Nullable TypedTable table;

    /** A size of 0 means a pipe, which has no path. */
    Source(InputStream raw, long size, @Nullable Path path) throws IOException {
        this.path = path;
        this.size = size;
        counter = BoundedInputStream.builder()
                .setInputStream(raw)
                .setAfterRead(count -> ended = count < 0)
                .get();
        in = new PushbackInputStream(counter, MAGIC_LENGTH);
    }

    static Source open(String file) throws IOException {
        if (file.equals("-")) {
            return new Source(System.in, 0, null);
        }
        try {
            Path path = Path.of(file);
            path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
            if (Files.isDirectory(path)) {
                throw new IOException("it is a directory");
            }
            // Unlike a channel's stream, this one can ask a named pipe what is available.
            long size = Files.isRegularFile(path) ? Files.size(path) : 0;
            return new Source(new FileInputStream(file), size, size > 0 ? path : null);
        } catch (InvalidPathException e) {
            throw new IOException(e.getReason(), e);
        }
    }

    /** Unzips from here on if need be, and refuses kinds of file that Subspan does not read. */
    void unpack(String name) throws IOException {
        String packing = packing();
        unzipped = packing.equals(CompressorStreamFactory.GZIP) || PACKED.contains(packing);
        if (unzipped) {
            // The JDK's own reader of gzip gives what a live pipe has sent, and does not wait for more.
            in = new PushbackInputStream(
                    PACKED.contains(packing)
                            ? new CompressorStreamFactory(true).createCompressorInputStream(packing, in)
                            : new GZIPInputStream(new AlwaysAvailable(in), 1 << 16),
                    MAGIC_LENGTH);
        }
        for (Map.Entry<String, String> kind : UNREAD.entrySet()) {
            if (startsWith(kind.getKey())) {
                throw new UsageException(name + " is " + kind.getValue());
            }
        }
    }

    /** Null unless it is an Excel or a Parquet file. */
    @Nullable
    TypedTable table(Settings settings, Notes notes) throws IOException {
        if (startsWith("PK\3\4")) {
            notes.mapping.form("an Excel sheet");
            table = ExcelSheet.open(whole(settings), settings, notes);
        } else if (startsWith("PAR1\u0015")) {
            // The header of a page follows the mark, as it does not follow a column that is called PAR1.
            notes.mapping.form("Parquet");
            table = ParquetTable.open(whole(settings), settings);
        }
        return table;
    }

    static BadInput tooLarge(Settings settings) {
        return new BadInput("it unpacks to more than " + settings.get(FileSettings.MAX_UNPACKED_BYTES)
                + " bytes (file.max-unpacked-bytes)");
    }

    boolean canBeReopened() {
        return path != null;
    }

    boolean startsWith(String magic) throws IOException {
        return new String(peek(), ISO_8859_1).startsWith(magic);
    }

    InputStream bytes() {
        return in;
    }

    /** The text as UTF-8. Unmarked text passes as it is, for {@link Lines} to judge line by line. */
    InputStream text(String encoding) throws IOException {
        byte[] start = peek();
        Optional<Charset> marked = Encodings.marked(start, start.length);
        Charset charset = marked.orElseGet(() -> encoding.equals("auto") ? UTF_8 : Charset.forName(encoding));
        return charset.equals(UTF_8) ? in : Utf8Stream.of(new InputStreamReader(in, charset));
    }

    /** The share that has been read, or NaN for a pipe. */
    double progress() {
        TypedTable typed = table;
        return typed != null ? typed.progress() : size == 0 ? Double.NaN : (double) counter.getCount() / size;
    }

    /** Whether a read may have to wait for a writer. */
    boolean isIdle() {
        try {
            return size == 0 && !ended && counter.available() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        TypedTable typed = table;
        try (typed) {
            in.close();
        } finally {
            if (copy != null) {
                Files.deleteIfExists(copy);
            }
        }
    }

    /** These kinds are read from their ends, so a pipe is copied first. */
    private Path whole(Settings settings) throws IOException {
        if (path != null && !unzipped) {
            return path;
        }
        Path file = Files.createTempFile("subspan-", ".table");
        copy = file;
        long room = Math.min(settings.get(FileSettings.MAX_UNPACKED_BYTES), Long.MAX_VALUE - 1);
        try (OutputStream out = Files.newOutputStream(file)) {
            if (BoundedInputStream.builder()
                            .setInputStream(in)
                            .setMaxCount(room + 1)
                            .get()
                            .transferTo(out)
                    > room) {
                throw tooLarge(settings);
            }
        }
        return file;
    }

    private String packing() throws IOException {
        try {
            return CompressorStreamFactory.detect(new ByteArrayInputStream(peek()));
        } catch (CompressorException e) {
            return "";
        }
    }

    private byte[] peek() throws IOException {
        byte[] start = in.readNBytes(MAGIC_LENGTH);
        in.unread(start);
        return start;
    }

    /** Java 17 looks for a further gzip member only if bytes are available at once, and so cuts slow pipes short. */
    private static final class AlwaysAvailable extends FilterInputStream {

        AlwaysAvailable(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
