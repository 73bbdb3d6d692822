package dev.subspan.service.history;

import dev.subspan.codec.state.Cbor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the digests topic: a byte for the format, then CBOR under these names.
 *
 * @param names the regimes that have one now
 * @param baseline whether the stream has one now
 * @param block the samples since the last digest, if there were any
 * @param lesson what has just been taught
 */
public record Digest(
        List<Name> names,
        boolean baseline,
        @Nullable Block block,
        @Nullable Lesson lesson) {

    private static final byte FORMAT = 1;

    public record Name(int cluster, String name) {}

    public record Lesson(int cluster, String name, long from, long to) {}

    /**
     * Consecutive samples, summed up.
     *
     * @param position how many samples the model had before them
     * @param start the earliest of their times
     * @param end the latest of their times
     * @param firstOffset in the stream's home partition, none of them is before this; -1 if none came from there
     * @param lastOffset the last of them is in the batch that starts here
     * @param departure the highest, or NaN without a baseline
     * @param worst the outlier with the highest score
     */
    public record Block(
            long position,
            int samples,
            long start,
            long end,
            long firstOffset,
            long lastOffset,
            List<String> channels,
            double[] low,
            double[] high,
            double departure,
            int outliers,
            @Nullable Outlier worst,
            Latest latest) {}

    public record Outlier(long time, double score, List<String> blame) {}

    /**
     * How the stream stood after a block.
     *
     * @param heard when the service got its latest sample, by the service's clock; 0 if that was only replayed
     * @param cluster the latest first answer, or -1
     * @param since the time from which the first answers have had that id
     * @param departure NaN without a baseline
     */
    public record Latest(long heard, int cluster, long since, double departure, boolean departed) {}

    public byte[] encode() {
        byte[] body = Cbor.encode(this);
        return ByteBuffer.allocate(1 + body.length).put(FORMAT).put(body).array();
    }

    /** Null for a record that is damaged, or of a later format. */
    static @Nullable Digest decode(byte @Nullable [] value) {
        try {
            return value == null || value.length == 0 || value[0] != FORMAT
                    ? null
                    : Cbor.decode(value, 1, Digest.class);
        } catch (IOException e) {
            return null;
        }
    }
}
