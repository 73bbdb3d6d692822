package dev.subspan.kafka;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Batches on their way to a producer. Whichever thread comes first sends them, and always in order. */
final class Outbox {

    /** Fewer records are not worth waking a thread for. */
    private static final int FEWEST_RECORDS = 128;

    /** Beyond this the caller sends too, so a producer that blocks holds it back. */
    private static final int MOST_BATCHES = 8;

    private final Consumer<ProducerRecord<byte[], byte[]>> producer;
    private final Queue<List<ProducerRecord<byte[], byte[]>>> batches = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Throwable failure;

    Outbox(Consumer<ProducerRecord<byte[], byte[]>> producer) {
        this.producer = producer;
    }

    void add(List<ProducerRecord<byte[], byte[]>> batch, Executor helper) {
        batches.add(batch);
        if (batch.size() < FEWEST_RECORDS || batches.size() > MOST_BATCHES || failure != null) {
            flush();
        } else {
            helper.execute(this::sendAll);
        }
    }

    /** Returns once the producer has every record. After one failure it always throws, since there is a hole. */
    void flush() {
        sendAll();
        Throwable cause = failure;
        if (cause != null) {
            throw cause instanceof RuntimeException unchecked ? unchecked : new KafkaException(cause);
        }
    }

    private synchronized void sendAll() {
        try {
            while (failure == null && !batches.isEmpty()) {
                batches.remove().forEach(producer);
            }
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }
}
