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
import java.util.function.Function;

/** Stores a {@code double[]} or a {@code float[]} as a string of little-endian bytes. Models are mostly such arrays, and this is a copy. */
final class PackedNumbers {
    private PackedNumbers() {}

    static SimpleModule module() {
        return new SimpleModule()
                .addSerializer(double[].class, new Writer<>(PackedNumbers::packDoubles))
                .addDeserializer(double[].class, new Reader<>(Double.BYTES, PackedNumbers::doubles))
                .addSerializer(float[].class, new Writer<>(PackedNumbers::packFloats))
                .addDeserializer(float[].class, new Reader<>(Float.BYTES, PackedNumbers::floats));
    }

    /** The first bytes of all values come first, then the second, and so on. Rounded values then compress far better. */
    static SimpleModule inPlanes() {
        return new SimpleModule()
                .addSerializer(double[].class, new Writer<>(PackedNumbers::planesOfDoubles))
                .addDeserializer(double[].class, new Reader<>(Double.BYTES, PackedNumbers::doublesOfPlanes))
                .addSerializer(float[].class, new Writer<>(PackedNumbers::planesOfFloats))
                .addDeserializer(float[].class, new Reader<>(Float.BYTES, PackedNumbers::floatsOfPlanes));
    }

    private static byte[] planesOfDoubles(double[] values) {
        byte[] planes = new byte[values.length * Double.BYTES];
        for (int i = 0; i < values.length; i++) {
            long bits = Double.doubleToRawLongBits(values[i]);
            // The low half of a rounded value is zero already.
            if ((int) bits != 0) {
                scatter((int) bits, planes, i, values.length);
            }
            scatter((int) (bits >>> Integer.SIZE), planes, planes.length / 2 + i, values.length);
        }
        return planes;
    }

    private static double[] doublesOfPlanes(byte[] planes) {
        double[] values = new double[planes.length / Double.BYTES];
        int half = planes.length / 2;
        for (int i = 0; i < values.length; i++) {
            long high = gather(planes, half + i, values.length);
            values[i] = Double.longBitsToDouble(
                    high << Integer.SIZE | Integer.toUnsignedLong(gather(planes, i, values.length)));
        }
        return values;
    }

    private static byte[] planesOfFloats(float[] values) {
        byte[] planes = new byte[values.length * Float.BYTES];
        for (int i = 0; i < values.length; i++) {
            scatter(Float.floatToRawIntBits(values[i]), planes, i, values.length);
        }
        return planes;
    }

    private static float[] floatsOfPlanes(byte[] planes) {
        float[] values = new float[planes.length / Float.BYTES];
        for (int i = 0; i < values.length; i++) {
            values[i] = Float.intBitsToFloat(gather(planes, i, values.length));
        }
        return values;
    }

    /** Writes four bytes, the lowest first, a step apart. */
    private static void scatter(int bits, byte[] planes, int at, int step) {
        planes[at] = (byte) bits;
        planes[at + step] = (byte) (bits >> 8);
        planes[at + 2 * step] = (byte) (bits >> 16);
        planes[at + 3 * step] = (byte) (bits >> 24);
    }

    private static int gather(byte[] planes, int at, int step) {
        return (planes[at] & 0xFF)
                | (planes[at + step] & 0xFF) << 8
                | (planes[at + 2 * step] & 0xFF) << 16
                | planes[at + 3 * step] << 24;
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
