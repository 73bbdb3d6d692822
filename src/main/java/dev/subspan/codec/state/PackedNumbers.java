package dev.subspan.codec.state;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Stores a {@code double[]} or a {@code float[]} as a string of little-endian bytes. Models are mostly such arrays, and this is a copy. */
final class PackedNumbers {
    private PackedNumbers() {}

    static SimpleModule module() {
        return module((bytes, size) -> bytes, (bytes, size) -> bytes);
    }

    /** The first bytes of all values come first, then the second, and so on. Rounded values then compress far better. */
    static SimpleModule inPlanes() {
        return module(
                (bytes, size) -> transposed(bytes, size), (bytes, size) -> transposed(bytes, bytes.length / size));
    }

    private static SimpleModule module(
            BiFunction<byte[], Integer, byte[]> out, BiFunction<byte[], Integer, byte[]> in) {
        return new SimpleModule()
                .addSerializer(double[].class, new Writer<>(values -> out.apply(packDoubles(values), Double.BYTES)))
                .addDeserializer(
                        double[].class, new Reader<>(Double.BYTES, bytes -> doubles(in.apply(bytes, Double.BYTES))))
                .addSerializer(float[].class, new Writer<>(values -> out.apply(packFloats(values), Float.BYTES)))
                .addDeserializer(
                        float[].class, new Reader<>(Float.BYTES, bytes -> floats(in.apply(bytes, Float.BYTES))));
    }

    private static byte[] transposed(byte[] bytes, int columns) {
        byte[] turned = new byte[bytes.length];
        for (int column = 0, to = 0; column < columns; column++) {
            for (int from = column; from < bytes.length; from += columns) {
                turned[to++] = bytes[from];
            }
        }
        return turned;
    }

    private static byte[] packDoubles(double[] values) {
        byte[] bytes = new byte[values.length * Double.BYTES];
        buffer(bytes).asDoubleBuffer().put(values);
        return bytes;
    }

    private static byte[] packFloats(float[] values) {
        byte[] bytes = new byte[values.length * Float.BYTES];
        buffer(bytes).asFloatBuffer().put(values);
        return bytes;
    }

    private static double[] doubles(byte[] bytes) {
        double[] values = new double[bytes.length / Double.BYTES];
        buffer(bytes).asDoubleBuffer().get(values);
        return values;
    }

    private static float[] floats(byte[] bytes) {
        float[] values = new float[bytes.length / Float.BYTES];
        buffer(bytes).asFloatBuffer().get(values);
        return values;
    }

    private static ByteBuffer buffer(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static final class Writer<T> extends JsonSerializer<T> {
        private final Function<T, byte[]> pack;

        Writer(Function<T, byte[]> pack) {
            this.pack = pack;
        }

        @Override
        public void serialize(T values, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeBinary(pack.apply(values));
        }
    }

    private static final class Reader<T> extends JsonDeserializer<T> {
        private final int size;
        private final Function<byte[], T> unpack;

        Reader(int size, Function<byte[], T> unpack) {
            this.size = size;
            this.unpack = unpack;
        }

        @Override
        public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            byte[] bytes = in.getBinaryValue();
            if (bytes.length % size != 0) {
                throw JsonMappingException.from(in, bytes.length + " bytes are not a whole number of values");
            }
            return unpack.apply(bytes);
        }
    }
}
