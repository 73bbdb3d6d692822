package dev.subspan.cli;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.record.Row;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.movement.Quantities;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives a file's rows to their streams' models, side by side, and writes the answers in the file's order. */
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

    /** A row with a time and no values, or no fix, is rejected too, but it is a gap and no fault of the file. */
    static boolean isFault(Reading reading, Answer answer) {
        return answer.status() == Answer.Status.REJECTED
                && !Quantities.NO_FIX.equals(answer.reason())
                && !(reading instanceof Sample sample
                        && sample.timestamp() != null
                        && Arrays.stream(sample.values()).allMatch(Double::isNaN));
    }

    void answer(Batch batch) {
        List<ReplayOutput.Slot> slots = new ArrayList<>(batch.rows().size());
        batch.rows().forEach(row -> slots.add(output.expect(manyStreams ? streamOf(row) : DEFAULT_STREAM, row)));
        Answer[] answers = new Answer[slots.size()];
        List<Share> shares = shares(batch);
        // All run to their end, so that the failure that is told does not depend on the threads.
        List<RuntimeException> failures = shares.parallelStream()
                .flatMap(share -> share.answer(batch, slots, answers).stream())
                .toList();
        shares.forEach(share -> share.stream().deliver(output));
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
        for (int i = 0; i < answers.length; i++) {
            if (isFault(batch.rows().get(i).reading(), answers[i]) && rejected++ == 0) {
                firstRejection = batch.place(i) + ": " + answers[i].reason();
            }
        }
        output.writeReady(streams.values().stream()
                .mapToLong(ReplayedStream::firstUndecidedRow)
                .min()
                .orElse(0));
        if (batch.pause()) {
            output.flush();
        }
    }

    /** Settles the rows that still wait, and writes them. */
    void finish() {
        streams.values().forEach(stream -> stream.finish(output));
        output.writeReady(Long.MAX_VALUE);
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

    private List<Share> shares(Batch batch) {
        if (!manyStreams) {
            return List.of(new Share(streams.computeIfAbsent(DEFAULT_STREAM, newStream), batch.order()));
        }
        Map<String, IntStream.Builder> byStream = new LinkedHashMap<>();
        for (int index : batch.order()) {
            byStream.computeIfAbsent(streamOf(batch.rows().get(index)), name -> IntStream.builder())
                    .add(index);
        }
        List<Share> shares = new ArrayList<>(byStream.size());
        byStream.forEach((name, indices) -> shares.add(new Share(
                streams.computeIfAbsent(name, newStream), indices.build().toArray())));
        return shares;
    }

    /** One stream's rows of a batch. */
    private record Share(ReplayedStream stream, int[] indices) {

        /** Returns its failure, if it has one. */
        Optional<RuntimeException> answer(Batch batch, List<ReplayOutput.Slot> slots, Answer[] into) {
            try {
                stream.answer(batch, indices, slots, into);
                return Optional.empty();
            } catch (RuntimeException e) {
                return Optional.of(e);
            }
        }
    }
}
