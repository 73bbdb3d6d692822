package dev.subspan.cli;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One line a segment, in the order of their first rows. */
final class SegmentLines implements ReplayOutput {

    private final SegmentWriter writer;
    private final NavigableMap<Long, SegmentWriter.Line> ended = new TreeMap<>();

    SegmentLines(SegmentWriter writer) {
        this.writer = writer;
    }

    @Override
    public void ended(List<SegmentWriter.Line> segments) {
        segments.forEach(line -> ended.put(line.firstRow(), line));
    }

    @Override
    public void writeReady(long firstUndecidedRow) {
        var ready = ended.headMap(firstUndecidedRow);
        ready.values().forEach(writer::write);
        ready.clear();
    }

    @Override
    public void flush() {
        writer.flush();
    }
}
