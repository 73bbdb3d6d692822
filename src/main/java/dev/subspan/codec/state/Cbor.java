package dev.subspan.codec.state;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Records as CBOR maps, by the names of their components. Numbers keep every bit. A component that an older format lacks is null. */
public final class Cbor {

    private static final CBORMapper MAPPER = CBORMapper.builder()
            .addModule(PackedNumbers.module())
            // Half of a surrogate pair in a channel's name must not fail every checkpoint of its stream.
            .enable(CBORGenerator.Feature.LENIENT_UTF_ENCODING)
            .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
            .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .build();

    private Cbor() {}

    public static byte[] encode(Record value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void encode(Record value, OutputStream out) {
        try {
            MAPPER.writeValue(out, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static <T extends Record> T decode(byte[] bytes, int from, Class<T> type) throws IOException {
        T value = MAPPER.readValue(bytes, from, bytes.length - from, type);
        if (value == null) {
            throw new IOException("no " + type.getSimpleName());
        }
        return value;
    }
}
