package dev.subspan.codec.state;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.state.DynamicsState;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Records as CBOR maps, by the names of their components. Numbers keep every bit. A component that an older format lacks is null, 0 or false. */
public final class Cbor {

    private static final CBORMapper MAPPER = mapper(PackedNumbers.module());
    private static final CBORMapper IN_PLANES = mapper(PackedNumbers.inPlanes());

    /** During an upgrade, an older instance must still read the points that are passed on to it. */
    interface ReleasedPoint {
        @JsonInclude(JsonInclude.Include.NON_DEFAULT)
        boolean geographic();
    }

    /** A model with no stagger is written as it was before there was one. */
    interface Staggered {
        @JsonInclude(JsonInclude.Include.NON_NULL)
        Double stagger();
    }

    private Cbor() {}

    public static byte[] encode(Record value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes it in zlib, with the bytes of its numbers in planes. */
    public static void deflate(Record value, OutputStream out) {
        var deflater = new Deflater(Deflater.BEST_SPEED);
        try {
            IN_PLANES.writeValue(new DeflaterOutputStream(out, deflater, 8192), value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
    }

    public static <T extends Record> T inflate(byte[] bytes, int from, Class<T> type) throws IOException {
        try (var in = new InflaterInputStream(new ByteArrayInputStream(bytes, from, bytes.length - from))) {
            return decode(IN_PLANES, in.readAllBytes(), 0, type);
        }
    }

    public static <T extends Record> T decode(byte[] bytes, int from, Class<T> type) throws IOException {
        return decode(MAPPER, bytes, from, type);
    }

    private static <T extends Record> T decode(CBORMapper mapper, byte[] bytes, int from, Class<T> type)
            throws IOException {
        T value = mapper.readValue(bytes, from, bytes.length - from, type);
        if (value == null) {
            throw new IOException("no " + type.getSimpleName());
        }
        return value;
    }

    private static CBORMapper mapper(SimpleModule numbers) {
        return CBORMapper.builder()
                .addModule(numbers)
                .addMixIn(TrackPoint.class, ReleasedPoint.class)
                .addMixIn(DynamicsState.class, Staggered.class)
                // Half of a surrogate pair in a channel's name must not fail every checkpoint of its stream.
                .enable(CBORGenerator.Feature.LENIENT_UTF_ENCODING)
                .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
                .build();
    }
}
