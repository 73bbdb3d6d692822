package dev.subspan.kafka;

import org.jspecify.annotations.Nullable;

/**
 * How far a stream's segments have been written. It commits with them, and is stored as CBOR under these names.
 *
 * @param position where the open segment starts, or else where the next will; -1 before the first
 * @param open the id of the segment whose start has been written and whose end has not, or -1
 * @param previous the id of the last segment that ended, or -1
 * @param start the time of the sample at the position, if it is known
 * @param seen how many samples the stream has had
 * @param last the time of the latest of them
 * @param shift what to add to the model's count of samples to get the stream's
 * @param floor before this position the model's samples are not the stream's
 */
public record SegmentCursor(
        long position,
        int open,
        int previous,
        @Nullable Long start,
        long seen,
        @Nullable Long last,
        long shift,
        long floor) {

    public static final SegmentCursor NONE = new SegmentCursor(-1, -1, -1, null, 0, null, 0, 0);
}
