package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.state.Cbor;
import dev.subspan.history.SegmentTimer;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A stream's place on the time axis, which commits with its segments: a byte for the format, eight for the time at which
 * the stream is to be settled if it stays silent, and then CBOR under these names.
 *
 * @param heard when its latest sample came, by the service's clock
 * @param pause how long it usually goes without any
 */
record StoredTimes(long heard, long pause, SegmentTimer.State timer) {

    private static final byte FORMAT = 1;
    private static final int HEAD_BYTES = 1 + Long.BYTES;

    byte[] encode(long dueAt) {
        byte[] body = Cbor.encode(this);
        return ByteBuffer.allocate(HEAD_BYTES + body.length)
                .put(FORMAT)
                .putLong(dueAt)
                .put(body)
                .array();
    }

    /** Null for a record that is absent, damaged, or of a later format. */
    static @Nullable StoredTimes decode(byte @Nullable [] value) {
        try {
            return value == null || dueAt(value) == null ? null : Cbor.decode(value, HEAD_BYTES, StoredTimes.class);
        } catch (IOException e) {
            return null;
        }
    }

    static @Nullable Long dueAt(byte @Nullable [] value) {
        return value == null || value.length < HEAD_BYTES || value[0] != FORMAT
                ? null
                : ByteBuffer.wrap(value).getLong(1);
    }
}
