package dev.subspan.cli;

import dev.subspan.codec.file.ResultWriter;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.TrackPoint;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;

/** One line a row, in the file's order. */
final class AnswerLines implements ReplayOutput {

    /** The columns that may follow the contract's four, in their order. */
    enum Extra {
        STREAM,
        FRAME,
        TRACK,
        NAME,
        TIMESTAMP,
        BLAME,
        DEPARTURE
    }

    private static final int SCALE = 10_000;

    private final List<Extra> extras;
    private final ResultWriter writer;
    private final HeldLines held = new HeldLines(HeldLines.MOST_IN_MEMORY);

    AnswerLines(List<Extra> extras, OutputStream out) {
        this.extras = extras;
        writer = new ResultWriter(
                out,
                extras.stream()
                        .map(extra -> extra.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    @Override
    public Slot expect(String stream, Row row) {
        HeldLines.Place place = held.add();
        return answer -> {
            String[] cells = new String[extras.size()];
            for (int i = 0; i < cells.length; i++) {
                cells[i] = cell(extras.get(i), stream, row, answer);
            }
            place.line = new HeldLines.Line(answer.cluster(), answer.status(), answer.score(), List.of(cells));
        };
    }

    @Override
    public void writeReady(long firstUndecidedRow) {
        held.release(line -> writer.write(
                line.cluster(), line.status(), line.score(), line.cells().toArray(String[]::new)));
    }

    @Override
    public void flush() {
        writer.flush();
    }

    private static String cell(Extra extra, String stream, Row row, Answer answer) {
        return switch (extra) {
            case STREAM -> stream;
            case FRAME ->
                row.reading() instanceof TrackPoint point && point.hasFrame() ? Long.toString(point.frame()) : "";
            case TRACK -> row.reading() instanceof TrackPoint point ? point.track() : "";
            case NAME -> answer.name() == null ? "" : answer.name();
            case TIMESTAMP -> SegmentWriter.time(row.reading().timestamp());
            case BLAME -> answer.blame().isEmpty() ? "" : String.join(";", answer.blame());
            case DEPARTURE -> fixed(answer.departure());
        };
    }

    /** Rounded up, so that a value above 1 stays above it. */
    private static String fixed(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        long scaled = (long) Math.ceil(Math.min(value, 1e12) * SCALE);
        return scaled / SCALE + "." + Long.toString(SCALE + scaled % SCALE).substring(1);
    }
}
