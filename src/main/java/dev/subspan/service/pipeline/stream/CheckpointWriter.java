package dev.subspan.service.pipeline.stream;

import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Encodes streams' checkpoints side by side on a pipeline's workers, and writes them to its open transaction. */
final class CheckpointWriter {
    /** Encoding a light checkpoint takes as long as so many readings, and a whole one as so many. */
    private static final int READINGS_PER_LIGHT = 32;

    private static final int READINGS_PER_WHOLE = 1000;

    private final WorkerPool workers;
    private final Outputs outputs;

    CheckpointWriter(WorkerPool workers, Outputs outputs) {
        this.workers = workers;
        this.outputs = outputs;
    }

    /** For each, the least that its announcements can rest on. */
    void writeChanges(List<ActiveStream> streams) {
        int readings = streams.stream()
                .mapToInt(stream -> stream.spacing.hasWhole() ? READINGS_PER_WHOLE : READINGS_PER_LIGHT)
                .sum();
        write(streams, ActiveStream::encodeChange, readings);
    }

    /** Saves the unsaved ones in order, until the transaction has so many bytes of checkpoints. */
    void writeWhole(List<ActiveStream> streams, long mostBytes) {
        List<ActiveStream> unsaved =
                streams.stream().distinct().filter(stream -> !stream.isSaved()).toList();
        int step = workers.helpers() + 1;
        for (int from = 0; from < unsaved.size() && outputs.checkpointBytes() < mostBytes; from += step) {
            List<ActiveStream> some = unsaved.subList(from, Math.min(unsaved.size(), from + step));
            write(some, ActiveStream::encodeWhole, READINGS_PER_WHOLE * some.size());
        }
    }

    private void write(List<ActiveStream> streams, Function<ActiveStream, ActiveStream.Encoded> encode, int readings) {
        var checkpoints = new ActiveStream.Encoded[streams.size()];
        List<Runnable> tasks = IntStream.range(0, streams.size())
                .<Runnable>mapToObj(i -> () -> checkpoints[i] = encode.apply(streams.get(i)))
                .toList();
        workers.start(tasks, tasks.size() > 1 ? readings : 0).finish(List.of());
        for (int i = 0; i < checkpoints.length; i++) {
            streams.get(i).save(checkpoints[i], outputs);
        }
    }
}
