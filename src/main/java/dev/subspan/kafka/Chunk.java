package dev.subspan.kafka;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The head of one record of something too large for one: a CRC-32C of the rest of the record, these fields in order,
 * then a piece of the content. Every later format keeps the checksum and the format's number in place.
 *
 * @param generation the same in all chunks of one content
 * @param count how many chunks the content has
 */
record Chunk(int format, long generation, int count, Summary summary) {

    static final int FORMAT = 1;

    private static final int HEAD_BYTES = 45;

    /** The bits of the head's last byte. */
    private static final int FROZEN = 1;

    private static final int LIGHT = 2;
    private static final int USUAL_BYTES = 512 << 10;

    /** The values of the records that hold a content; at least one. */
    static List<byte[]> split(byte[] content, long generation, Summary summary, Topic topic) {
        int size = Math.min(USUAL_BYTES, topic.maxBytes() / 2);
        int count = Math.max(1, (content.length + size - 1) / size);
        List<byte[]> values = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            int length = Math.min(size, content.length - i * size);
            ByteBuffer value = ByteBuffer.allocate(HEAD_BYTES + length)
                    .putInt(0)
                    .putInt(FORMAT)
                    .putLong(generation)
                    .putInt(count)
                    .putLong(summary.offset())
                    .putInt(summary.nextId())
                    .putLong(summary.samples())
                    .putInt(summary.clusters())
                    .put((byte) ((summary.frozen() ? FROZEN : 0) | (summary.light() ? LIGHT : 0)))
                    .put(content, i * size, length);
            values.add(value.putInt(0, checksum(value.array())).array());
        }
        return values;
    }

    /** Null for a damaged record. Of a newer format, only the number is read. */
    static @Nullable Chunk read(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        if (value.length < 2 * Integer.BYTES || in.getInt() != checksum(value)) {
            return null;
        }
        int format = in.getInt();
        if (format > FORMAT) {
            return new Chunk(format, 0, 0, Summary.NONE);
        } else if (value.length < HEAD_BYTES) {
            return null;
        }
        int flags = value[HEAD_BYTES - 1];
        return new Chunk(
                format,
                in.getLong(),
                in.getInt(),
                new Summary(
                        in.getLong(),
                        in.getInt(),
                        in.getLong(),
                        in.getInt(),
                        (flags & FROZEN) != 0,
                        (flags & LIGHT) != 0));
    }

    /** The content that sound records hold, given in order. */
    static byte[] join(List<byte[]> values) {
        if (values.size() == 1) {
            return Arrays.copyOfRange(values.get(0), HEAD_BYTES, values.get(0).length);
        }
        ByteBuffer content = ByteBuffer.allocate(
                values.stream().mapToInt(value -> value.length - HEAD_BYTES).sum());
        values.forEach(value -> content.put(value, HEAD_BYTES, value.length - HEAD_BYTES));
        return content.array();
    }

    private static int checksum(byte[] value) {
        var crc = new CRC32C();
        crc.update(value, Integer.BYTES, value.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
