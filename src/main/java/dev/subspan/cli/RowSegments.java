package dev.subspan.cli;

import dev.subspan.config.HistorySettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Segment;
import dev.subspan.history.FileHistory;
import dev.subspan.history.SegmentTimer;
import dev.subspan.history.TimedSegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One stream's segments in a file: cut at the breaks in its time, and with the rows that they cover. */
final class RowSegments {

    private final String stream;
    private final SegmentTimer timer;
    private final List<TimedSegment> ended = new ArrayList<>();
    private final Map<Integer, Integer> mergedInto = new HashMap<>();
    private final Map<Integer, @Nullable String> names = new HashMap<>();

    /** The rows of the samples from position {@link #passed} on. */
    private final Deque<Long> rows = new ArrayDeque<>();

    private long passed;
    private long lastRow;
    private long openRow = Long.MAX_VALUE;

    RowSegments(String stream, Settings settings) {
        this.stream = stream;
        timer = new SegmentTimer(SegmentTimer.State.NONE, options(settings.forStream(stream)));
    }

    static SegmentTimer.Options options(Settings settings) {
        return new SegmentTimer.Options(settings.get(HistorySettings.MAX_GAP).toMillis(), System.currentTimeMillis());
    }

    /** Notes a row that the model has accepted. */
    void add(long row, @Nullable Long time, double distance) {
        rows.add(row);
        timer.add(time, -1, distance);
    }

    long samples() {
        return timer.samples();
    }

    void note(Event event) {
        if (event.type() == Event.Type.MERGED) {
            int keeper = survivor(event.clusters().get(0));
            event.clusters().stream().filter(id -> id != keeper).forEach(id -> mergedInto.put(id, keeper));
        }
    }

    /** Takes the model's news, with positions that count this file's samples, and returns the segments that end. */
    List<SegmentWriter.Line> admit(List<Segment> news, int delay) {
        news.forEach(segment -> names.put(segment.cluster(), segment.name()));
        return lines(timer.admit(news, delay, names::get));
    }

    List<SegmentWriter.Line> finish(List<Segment> news) {
        news.forEach(segment -> names.put(segment.cluster(), segment.name()));
        return lines(timer.finish(news, names::get));
    }

    /** No segment that is still to be returned starts before this row. */
    long firstUndecidedRow() {
        return Math.min(openRow, rows.isEmpty() ? Long.MAX_VALUE : rows.element());
    }

    /** Under the model's ids and names at the end. */
    FileHistory history(ModelView view) {
        view.clusters().forEach(regime -> names.put(regime.id(), regime.name()));
        return FileHistory.of(ended, this::survivor, names::get);
    }

    private int survivor(int id) {
        Integer next = mergedInto.get(id);
        return next == null ? id : survivor(next);
    }

    private List<SegmentWriter.Line> lines(List<TimedSegment> news) {
        List<SegmentWriter.Line> lines = new ArrayList<>();
        for (TimedSegment each : news) {
            Segment segment = each.segment();
            if (segment.ended()) {
                passUpTo(segment.position() + segment.samples());
                ended.add(each);
                lines.add(new SegmentWriter.Line(
                        segment.cluster(), openRow, lastRow, segment.start(), segment.end(), stream, segment.name()));
                openRow = Long.MAX_VALUE;
            } else {
                passUpTo(segment.position());
                openRow = rows.isEmpty() ? lastRow : rows.element();
            }
        }
        passUpTo(timer.placed() - (openRow == Long.MAX_VALUE ? 0 : 1));
        return lines;
    }

    private void passUpTo(long position) {
        for (; passed < position; passed++) {
            lastRow = rows.remove();
        }
    }
}
