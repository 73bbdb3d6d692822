package dev.subspan.codec.state;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.subspan.config.UsageException;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.ModelState;
import dev.subspan.engine.state.SensorState;
import dev.subspan.engine.state.TrackingState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A saved model: the eight bytes {@code SUBSPAN\n}, a CRC-32C of all that follows it, the format's number, and the
 * {@link ModelState} as CBOR, since format 3 in zlib. Every later format keeps the first three.
 */
public final class ModelFile {

    public static final int FORMAT = 3;

    private static final byte[] MAGIC = "SUBSPAN\n".getBytes(US_ASCII);
    private static final int CHECKSUM_AT = MAGIC.length;
    private static final int FORMAT_AT = CHECKSUM_AT + Integer.BYTES;
    /** The length of the head that every format has. */
    public static final int HEAD_BYTES = FORMAT_AT + Integer.BYTES;

    private record FormatOne(
            @Nullable SensorState sensors, @Nullable TrackingState tracking) {}

    private ModelFile() {}

    public static byte[] encode(ModelState state) {
        return encode(state, 0);
    }

    /** A guess at the size spares a large model some copying. */
    public static byte[] encode(ModelState state, int likelyBytes) {
        var out = new ByteArrayOutputStream(likelyBytes + likelyBytes / 8 + 4096);
        out.writeBytes(new byte[HEAD_BYTES]);
        Cbor.deflate(state, out);
        return withHead(out.toByteArray(), FORMAT);
    }

    /** Writes the head of a format to the room that the bytes leave for it, and returns them. */
    public static byte[] withHead(byte[] bytes, int format) {
        ByteBuffer.wrap(bytes).put(MAGIC).putInt(FORMAT_AT, format).putInt(CHECKSUM_AT, checksum(bytes));
        return bytes;
    }

    /** Whether the bytes are sound, and of this format. */
    public static boolean hasHead(byte[] bytes, int format) {
        ByteBuffer head = ByteBuffer.wrap(bytes);
        return bytes.length >= HEAD_BYTES
                && head.getInt(FORMAT_AT) == format
                && head.getInt(CHECKSUM_AT) == checksum(bytes);
    }

    public static ModelState decode(byte[] bytes) throws ModelFileException {
        if (bytes.length < HEAD_BYTES || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new ModelFileException("it is not a Subspan model", false);
        }
        ByteBuffer head = ByteBuffer.wrap(bytes);
        if (head.getInt(CHECKSUM_AT) != checksum(bytes)) {
            throw new ModelFileException("it is damaged or cut short: its checksum is wrong", false);
        }
        int format = head.getInt(FORMAT_AT);
        if (format > FORMAT) {
            throw new ModelFileException(
                    "it has format " + format + " and this release reads up to " + FORMAT + "; upgrade Subspan", true);
        }
        try {
            if (format == 1) {
                FormatOne old = Cbor.decode(bytes, HEAD_BYTES, FormatOne.class);
                return new ModelState(old.sensors(), old.tracking());
            }
            return format == 2
                    ? Cbor.decode(bytes, HEAD_BYTES, ModelState.class)
                    : Cbor.inflate(bytes, HEAD_BYTES, ModelState.class);
        } catch (IOException e) {
            throw new ModelFileException("it is damaged: its content is not a model of format " + format, false);
        }
    }

    /** Throws a {@link UsageException} if the file gives no model, or the options contradict it. */
    public static StreamModel read(Path file, ModelOptions options) {
        try {
            return StreamModel.restore(decode(Files.readAllBytes(file)), options);
        } catch (IOException e) {
            throw UsageException.cannot("read", file, e);
        } catch (ModelFileException | IllegalArgumentException e) {
            throw new UsageException("cannot use the model " + file + ": " + e.getMessage(), e);
        }
    }

    /**
     * Reads {@code model.template} once, and gives the model that each new stream starts with: an empty one if it is not set.
     * Throws a {@link UsageException} if the file cannot be a template.
     */
    public static Supplier<StreamModel> newStreams(String template, ModelOptions options) {
        if (template.isBlank()) {
            return () -> StreamModel.create(options);
        }
        try {
            ModelState state = decode(Files.readAllBytes(Path.of(template)));
            StreamModel.fromTemplate(state, options);
            return () -> StreamModel.fromTemplate(state, options);
        } catch (IOException e) {
            throw UsageException.cannot("read", Path.of(template), e);
        } catch (ModelFileException | IllegalArgumentException e) {
            throw new UsageException("cannot use the template " + template + ": " + e.getMessage(), e);
        }
    }

    public static void write(Path file, StreamModel model) {
        write(file, encode(model.state()));
    }

    /** Replaces a regular file whole or not at all. */
    public static void write(Path file, byte[] encoded) {
        try {
            if (!Files.isRegularFile(file)) {
                Files.write(file, encoded);
                return;
            }
            Path target = file.toRealPath();
            Path draft = target.resolveSibling(
                    target.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
            try {
                Files.write(draft, encoded);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw UsageException.cannot("write", file, e);
        }
    }

    private static int checksum(byte[] bytes) {
        var crc = new CRC32C();
        crc.update(bytes, FORMAT_AT, bytes.length - FORMAT_AT);
        return (int) crc.getValue();
    }
}
