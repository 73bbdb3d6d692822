package dev.subspan.kafka;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@link StateReader} on a thread of its own, so that a pipeline need not wait for it. Both start with the first task. */
public final class BackgroundReader implements AutoCloseable {

    private final Clients clients;
    private final String member;
    private final ExecutorService thread;
    private @Nullable StateReader reader;

    public BackgroundReader(Clients clients, String member) {
        this.clients = clients;
        this.member = member;
        thread = Executors.newSingleThreadExecutor(task -> {
            Thread made = new Thread(task, "subspan-load-" + member);
            made.setDaemon(true);
            return made;
        });
    }

    /** Tasks run in the order in which they are given. */
    public <T> Future<T> submit(Function<StateReader, T> task) {
        return thread.submit(() -> {
            if (reader == null) {
                reader = new StateReader(clients, member + "-load");
            }
            return task.apply(reader);
        });
    }

    /** Waits for a task, and throws a {@link org.apache.kafka.common.KafkaException} if it has failed. */
    public static <T> T resultOf(Future<T> task) {
        return Transaction.done(task);
    }

    @Override
    public void close() {
        if (!thread.isShutdown()) {
            thread.execute(() -> {
                if (reader != null) {
                    reader.close();
                }
            });
            thread.shutdown();
        }
    }
}
