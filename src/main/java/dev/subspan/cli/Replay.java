package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each row of a file to its stream's model, and writes the answers in the file's order. */
final class Replay {

    static final String DEFAULT_STREAM = "default";

    private final Function<String, ReplayedStream> newStream;
    private final boolean manyStreams;
    private final ReplayOutput output;
    private final Map<String, ReplayedStream> streams = new LinkedHashMap<>();
    private long rejected;
    private String firstRejection = "";

    Replay(Function<String, ReplayedStream> newStream, boolean manyStreams, ReplayOutput output) {
        this.newStream = newStream;
        this.manyStreams = manyStreams;
        this.output = output;
    }

    static String streamOf(Row row) {
        return row.stream() == null ? DEFAULT_STREAM : row.stream();
    }

    void answer(Batch batch) {
        List<ReplayOutput.Slot> slots = new ArrayList<>(batch.rows().size());
        batch.rows().forEach(row -> slots.add(output.expect(manyStreams ? streamOf(row) : DEFAULT_STREAM, row)));
        Answer[] answers = new Answer[slots.size()];
        if (manyStreams) {
            Map<String, IntStream.Builder> byStream = new LinkedHashMap<>();
            for (int index : batch.order()) {
                byStream.computeIfAbsent(streamOf(batch.rows().get(index)), name -> IntStream.builder())
                        .add(index);
            }
            byStream.forEach((name, indices) -> streams.computeIfAbsent(name, newStream)
                    .answer(batch, indices.build().toArray(), slots, answers));
        } else {
            streams.computeIfAbsent(DEFAULT_STREAM, newStream).answer(batch, batch.order(), slots, answers);
        }
        for (int i = 0; i < answers.length; i++) {
            if (answers[i].status() == Answer.Status.REJECTED && rejected++ == 0) {
                firstRejection = batch.place(i) + ": " + answers[i].reason();
            }
        }
        output.writeReady();
        if (batch.pause()) {
            output.flush();
        }
    }

    /** Settles the rows that still wait, and writes them. */
    void finish() {
        streams.values().forEach(stream -> output.end(stream.name, stream.finish()));
        output.writeReady();
        output.flush();
    }

    List<ReplayedStream> streams() {
        return new ArrayList<>(streams.values());
    }

    /** The first row that did not fit its stream and how many more there were, or null if all did. */
    @Nullable
    String rejections() {
        return rejected == 0 ? null : firstRejection + " (" + Messages.count(rejected, "row") + " rejected)";
    }
}
