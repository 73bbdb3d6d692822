package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Segment;
import java.util.List;

/** What {@code replay} prints. Rows are announced in the file's order, and each stream answers its own in its own time. */
interface ReplayOutput {

    /** Takes a row's answer, and the segments of its stream that start with the row or have ended before it. */
    @FunctionalInterface
    interface Slot {
        void fill(Answer answer, List<Segment> segments);
    }

    Slot expect(String stream, Row row);

    /** Takes the segments that end with a stream. */
    default void end(String stream, List<Segment> segments) {}

    /** Writes all that no earlier row holds up. */
    void writeReady();

    void flush();
}
