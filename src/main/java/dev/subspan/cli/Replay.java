package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.file.ResultWriter;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.TrackPoint;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each row of a file to its stream's model, and writes the answers in the file's order. */
final class Replay {

    static final String DEFAULT_STREAM = "default";

    /** The columns that may follow the contract's four. */
    enum Extra {
        STREAM,
        FRAME,
        TRACK,
        NAME
    }

    private final Function<String, ReplayedStream> newStream;
    private final List<Extra> extras;
    private final boolean manyStreams;
    private final ResultWriter writer;
    private final Map<String, ReplayedStream> streams = new LinkedHashMap<>();
    private long rejected;
    private String firstRejection = "";

    Replay(Function<String, ReplayedStream> newStream, List<Extra> extras, OutputStream out) {
        this.newStream = newStream;
        this.extras = extras;
        manyStreams = extras.contains(Extra.STREAM);
        writer = new ResultWriter(
                out,
                extras.stream()
                        .map(extra -> extra.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    void answer(Batch batch) {
        Answer[] answers = new Answer[batch.rows().size()];
        if (manyStreams) {
            Map<String, IntStream.Builder> byStream = new LinkedHashMap<>();
            for (int index : batch.order()) {
                byStream.computeIfAbsent(streamOf(batch.rows().get(index)), name -> IntStream.builder())
                        .add(index);
            }
            byStream.forEach((name, indices) -> streams.computeIfAbsent(name, newStream)
                    .answer(batch, indices.build().toArray(), answers));
        } else {
            streams.computeIfAbsent(DEFAULT_STREAM, newStream).answer(batch, batch.order(), answers);
        }
        String[] cells = new String[extras.size()];
        for (int i = 0; i < answers.length; i++) {
            Answer answer = answers[i];
            for (int extra = 0; extra < cells.length; extra++) {
                cells[extra] = cell(extras.get(extra), batch.rows().get(i), answer);
            }
            writer.write(answer.cluster(), answer.status(), answer.score(), cells);
            if (answer.status() == Answer.Status.REJECTED && rejected++ == 0) {
                firstRejection = batch.place(i) + ": " + answer.reason();
            }
        }
        if (batch.pause()) {
            flush();
        }
    }

    void flush() {
        writer.flush();
    }

    List<ReplayedStream> streams() {
        return new ArrayList<>(streams.values());
    }

    /** The first row that did not fit its stream and how many more there were, or null if all did. */
    @Nullable
    String rejections() {
        return rejected == 0 ? null : firstRejection + " (" + Messages.count(rejected, "row") + " rejected)";
    }

    private static String streamOf(Row row) {
        return row.stream() == null ? DEFAULT_STREAM : row.stream();
    }

    private static String cell(Extra extra, Row row, Answer answer) {
        return switch (extra) {
            case STREAM -> streamOf(row);
            case FRAME -> row.reading() instanceof TrackPoint point ? Long.toString(point.frame()) : "";
            case TRACK -> row.reading() instanceof TrackPoint point ? point.track() : "";
            case NAME -> answer.name() == null ? "" : answer.name();
        };
    }
}
