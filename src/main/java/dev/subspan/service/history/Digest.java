package dev.subspan.service.history;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.subspan.codec.state.Cbor;
import dev.subspan.service.health.HealthDigest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the digests topic: a byte for the format, then CBOR under these names.
 *
 * @param baseline whether the stream has one now
 * @param block the samples since the last digest, if there were any
 * @param health null in the digests of earlier releases
 * @param tail null there too, and where a newer digest is written with this one
 */
public record Digest(
        boolean baseline,
        @Nullable Block block,
        @Nullable HealthDigest health,
        @Nullable Tail tail) {

    /** The longest that a sample waits for its digest. */
    public static final long WAIT_MILLIS = 60_000;

    private static final byte FORMAT = 2;

    /** What every format has. The first also had names and taught ranges, which are now in the log of edits. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Core(boolean baseline, @Nullable Block block) {}

    /**
     * The time of the samples that are in no ended segment, by their first answers where they are not settled.
     *
     * @param last the corrected time of the latest sample
     */
    public record Tail(List<Part> parts, long last) {}

    public record Part(
            int cluster,
            long position,
            long samples,
            long from,
            long until,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Double distance) {}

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
            Latest latest) {

        /** Without its extremes, and with one channel at most, which tells samples from tracked points. */
        Block outline() {
            List<String> first = channels.stream().limit(1).toList();
            var none = new double[0];
            return new Block(
                    position,
                    samples,
                    start,
                    end,
                    firstOffset,
                    lastOffset,
                    first,
                    none,
                    none,
                    departure,
                    outliers,
                    null,
                    latest);
        }
    }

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
        if (value != null && value.length > 0 && value[0] == FORMAT) {
            return read(value, Digest.class);
        }
        Core old = decodeCore(value);
        return old == null ? null : new Digest(old.baseline, old.block, null, null);
    }

    /** Like {@link #decode}, at less cost. */
    static @Nullable Core decodeCore(byte @Nullable [] value) {
        return value == null || value.length == 0 || value[0] < 1 || value[0] > FORMAT ? null : read(value, Core.class);
    }

    private static <T extends Record> @Nullable T read(byte[] value, Class<T> type) {
        try {
            return Cbor.decode(value, 1, type);
        } catch (IOException e) {
            return null;
        }
    }
}
