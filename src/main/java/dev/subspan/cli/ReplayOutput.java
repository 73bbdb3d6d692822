package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import java.util.List;

/** What {@code replay} prints. Rows are announced in the file's order, and each stream answers its own in its own time. */
interface ReplayOutput {

    /** For a run whose table comes at its end. */
    ReplayOutput NONE = new ReplayOutput() {};

    /** Takes a row's answer. */
    @FunctionalInterface
    interface Slot {
        void fill(Answer answer);
    }

    default Slot expect(String stream, Row row) {
        return answer -> {};
    }

    default void ended(List<SegmentWriter.Line> segments) {}

    /** Writes all that no earlier row holds up. Segments that are still to end start at this row or later. */
    default void writeReady(long firstUndecidedRow) {}

    default void flush() {}
}
