package dev.subspan.service.pipeline;

import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.stream.ActiveStreams;
import dev.subspan.service.pipeline.support.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;

/**
 * Records that are too much work for one turn. The models of each are lent to a thread of its own, and its partition waits,
 * while the pipeline goes on answering and committing the others. Nothing of it is written until all of it is learned.
 */
final class LongTurns implements AutoCloseable {

    /** More would leave the pipeline too little of the processor. */
    private static final int MOST = 3;

    /** Between two such records, requests and solves get their turn with the stream. */
    private static final int REST_MILLIS = 15;

    private record Turn(
            OwnedPartition partition,
            List<Feeder.ModelTask> tasks,
            Thread thread,
            CompletableFuture<?> done,
            Runnable finish) {}

    private final ActiveStreams streams;
    private final Outputs outputs;
    private final List<Turn> turns = new ArrayList<>();

    LongTurns(ActiveStreams streams, Outputs outputs) {
        this.outputs = outputs;
        this.streams = streams;
    }

    /** Returns whether one can start now. If so, it has saved what the next commit cannot go without. */
    boolean prepare() {
        if (turns.size() == MOST) {
            return false;
        }
        outputs.settle();
        streams.saveChanged();
        return true;
    }

    /** {@code finish} runs on the pipeline's thread, once the tasks have run and their streams are back. */
    void start(OwnedPartition partition, List<Feeder.ModelTask> tasks, Runnable finish) {
        tasks.forEach(task -> streams.lend(task.stream()));
        List<Thread> made = new ArrayList<>();
        CompletableFuture<?> done = CompletableFuture.runAsync(
                () -> tasks.forEach(Runnable::run), work -> made.add(new Thread(work, "subspan-large-record")));
        Thread thread = made.get(0);
        thread.setDaemon(true);
        thread.start();
        partition.holdUntil(Long.MAX_VALUE);
        turns.add(new Turn(partition, tasks, thread, done, finish));
    }

    boolean has(OwnedPartition partition) {
        return turns.stream().anyMatch(turn -> turn.partition == partition);
    }

    /** Finishes those that have run, and returns whether there were any. */
    boolean finishDone() {
        List<Turn> done = turns.stream().filter(turn -> turn.done.isDone()).toList();
        turns.removeAll(done);
        for (Turn turn : done) {
            turn.done.join();
            turn.tasks.forEach(task -> streams.takeBack(task.stream()));
            turn.finish.run();
            turn.partition.holdUntil(Clock.now() + REST_MILLIS);
        }
        return !done.isEmpty();
    }

    /** Gives up a partition's. Throws if that would leave another partition with a model that has learned half a record. */
    void release(OwnedPartition partition) {
        for (Turn turn : List.copyOf(turns)) {
            long own = turn.tasks.stream()
                    .filter(task -> task.stream().home == partition)
                    .count();
            if (turn.partition == partition && own == turn.tasks.size()) {
                turn.thread.interrupt();
                turns.remove(turn);
            } else if (turn.partition == partition || own > 0) {
                throw new KafkaException("a large record of a stream that spans partitions was not finished");
            }
        }
    }

    @Override
    public void close() {
        turns.forEach(turn -> turn.thread.interrupt());
    }
}
