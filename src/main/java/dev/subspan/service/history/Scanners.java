package dev.subspan.service.history;

import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.service.api.ApiException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;

/** Lends each request a {@link Scanner}, and keeps it for the next. */
final class Scanners implements AutoCloseable {

    private final Clients clients;
    private final Queue<Scanner> idle = new ConcurrentLinkedQueue<>();
    private final AtomicInteger made = new AtomicInteger();
    private volatile String instance = "";
    private volatile boolean closed;

    Scanners(Clients clients) {
        this.clients = clients;
    }

    void nameAfter(String name) {
        instance = name;
    }

    <T> T use(Function<Scanner, T> action) {
        Scanner kept = idle.poll();
        Scanner scanner = kept == null ? new Scanner(clients, instance + "-history-" + made.incrementAndGet()) : kept;
        try {
            scanner.begin();
            return action.apply(scanner);
        } catch (KafkaException e) {
            throw new ApiException(ApiException.Kind.UNAVAILABLE, "history cannot be read: " + Causes.of(e));
        } finally {
            if (closed) {
                Thread.interrupted();
                scanner.close();
            } else {
                idle.add(scanner);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Scanner scanner = idle.poll(); scanner != null; scanner = idle.poll()) {
            scanner.close();
        }
    }
}
