package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Segment;
import dev.subspan.kafka.SegmentCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fits a model's segments to those that its stream has written, so that they cover each sample once.
 *
 * <p>A replay settles samples again that were settled before, and a model that lost some learning may settle them
 * otherwise. What was written stands: the open segment keeps its id, and ends at the model's next border past its start.
 */
final class SegmentLedger {

    private long position;
    private int open;
    private int previous;
    private @Nullable Long start;
    private long seen;
    private @Nullable Long last;
    private long shift;
    private long floor;

    /** The last time of a segment of the model's that had another id than the open one. */
    private @Nullable Long heldEnd;

    SegmentLedger(SegmentCursor cursor) {
        position = cursor.position();
        open = cursor.open();
        previous = cursor.previous();
        start = cursor.start();
        seen = cursor.seen();
        last = cursor.last();
        shift = cursor.shift();
        floor = cursor.floor();
    }

    SegmentCursor cursor() {
        return new SegmentCursor(position, open, previous, start, seen, last, shift, floor);
    }

    /** Before new samples. Returns whether the model lacks some that the stream has had, which are then stepped over. */
    boolean skipLost(long modelSamples) {
        boolean lost = modelSamples + shift < seen;
        if (lost) {
            shift = seen - modelSamples;
            floor = seen;
        }
        return lost;
    }

    /** Where no segment has been written yet, the first will reach back to the stream's first sample. */
    void startAtFirstSample() {
        position = Math.max(0, position);
    }

    /** The stream's position of the sample that a model had so many before. */
    long positionOf(long before) {
        return before + shift;
    }

    /** Notes the sample that a model had so many before. */
    void saw(long before, @Nullable Long time) {
        if (before + shift >= seen) {
            start = open < 0 && before + shift == position ? time : start;
            seen = before + shift + 1;
            last = time;
        }
    }

    /** What is to be written of the model's news. Names are those of the ids now. */
    List<Segment> admit(List<Segment> news, IntFunction<@Nullable String> names) {
        List<Segment> written = new ArrayList<>();
        for (Segment segment : news) {
            long from = segment.position() + shift;
            long to = from + segment.samples();
            boolean isNew = from >= Math.max(position, floor);
            if (open >= 0 && isNew && from > position && segment.cluster() != open) {
                written.add(end(from, heldEnd, names.apply(open)));
            }
            if (open < 0 && (isNew || (segment.ended() && to > Math.max(position, floor)))) {
                written.add(begin(segment, from, to));
            }
            if (open >= 0 && segment.ended() && to > Math.max(position, floor)) {
                heldEnd = segment.end();
                if (segment.cluster() == open) {
                    written.add(end(to, segment.end(), segment.name()));
                }
            }
        }
        return written;
    }

    /** Ends the open segment with the latest sample, since another model takes over, which has had so many. */
    List<Segment> handOver(long modelSamples, IntFunction<@Nullable String> names) {
        List<Segment> written = open >= 0 && seen > position ? List.of(end(seen, last, names.apply(open))) : List.of();
        position = position < 0 ? seen : position;
        shift = seen - modelSamples;
        floor = seen;
        return written;
    }

    private Segment begin(Segment segment, long from, long to) {
        position = position < 0 ? from : position;
        start = from == position || start == null ? segment.start() : start;
        open = segment.cluster();
        return new Segment(open, segment.name(), previous, position, to - position, start, null, false);
    }

    private Segment end(long to, @Nullable Long time, @Nullable String name) {
        // After lost samples, the model's sample before the border is older than the stream's.
        Long end = time == null || (to == floor && start != null && time < start) ? start : time;
        var ended = new Segment(open, name, previous, position, to - position, start, end, true);
        previous = open;
        open = -1;
        position = to;
        start = null;
        heldEnd = null;
        return ended;
    }
}
