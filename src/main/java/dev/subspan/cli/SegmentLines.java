package dev.subspan.cli;

import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Segment;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** One line a segment, in the order of their first rows. */
final class SegmentLines implements ReplayOutput {

    private final SegmentWriter writer;
    private final Map<String, Open> open = new HashMap<>();
    private final NavigableMap<Long, SegmentWriter.Line> ended = new TreeMap<>();

    /** In order, the rows at which a segment has started and not ended, or may yet start. */
    private final Set<Long> undecided = new LinkedHashSet<>();

    private long rows;

    private static final class Open {
        final long firstRow;
        long lastRow;

        Open(long firstRow) {
            this.firstRow = firstRow;
        }
    }

    SegmentLines(SegmentWriter writer) {
        this.writer = writer;
    }

    @Override
    public Slot expect(String stream, Row row) {
        long number = rows++;
        undecided.add(number);
        return (answer, segments) -> {
            end(stream, segments);
            if (segments.stream().anyMatch(segment -> !segment.ended())) {
                open.put(stream, new Open(number));
            } else {
                undecided.remove(number);
            }
            Open current = open.get(stream);
            if (current != null && (answer.status() != Answer.Status.REJECTED || current.firstRow == number)) {
                current.lastRow = number;
            }
        };
    }

    @Override
    public void end(String stream, List<Segment> segments) {
        for (Segment segment : segments) {
            Open closed = segment.ended() ? open.remove(stream) : null;
            if (closed != null) {
                undecided.remove(closed.firstRow);
                ended.put(
                        closed.firstRow,
                        new SegmentWriter.Line(
                                segment.cluster(),
                                closed.firstRow,
                                closed.lastRow,
                                segment.start(),
                                segment.end(),
                                stream,
                                segment.name()));
            }
        }
    }

    @Override
    public void writeReady() {
        var ready =
                ended.headMap(undecided.isEmpty() ? rows : undecided.iterator().next());
        ready.values().forEach(writer::write);
        ready.clear();
    }

    @Override
    public void flush() {
        writer.flush();
    }
}
