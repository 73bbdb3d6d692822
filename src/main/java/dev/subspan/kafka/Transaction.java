package dev.subspan.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * One producer's transactions, each begun by its first record.
 *
 * <p>After any exception, close it and open another for the same member. Kafka's client allows an abort after some
 * failures, nothing but a retry after a timeout, and nothing at all once fenced; but it always allows a close, and
 * the next producer's start then finishes a commit that had begun, or aborts the transaction.
 */
public final class Transaction implements AutoCloseable {

    private final Producer<byte[], byte[]> producer;
    private final Outbox outbox;
    private final List<Runnable> afterCommit = new ArrayList<>();
    private boolean open;

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    public Transaction(Clients clients, String member) {
        producer = clients.transactionalProducer(member);
        outbox = new Outbox(producer::send);
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public boolean isOpen() {
        return open;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    public void send(ProducerRecord<byte[], byte[]> record) {
        begin();
        producer.send(record);
    }

    /** Sends a record, and tells its offset after the commit. */
    public void send(ProducerRecord<byte[], byte[]> record, LongConsumer offset) {
        begin();
        Future<RecordMetadata> sent = producer.send(record);
        afterCommit.add(() -> offset.accept(done(sent).offset()));
    }

    /**
     * Sends a batch before the commit, after all earlier batches, but in no set order with single records. A large one
     * is left to the helper, so the list must not change afterwards.
     */
    public void sendAll(List<ProducerRecord<byte[], byte[]>> batch, Executor helper) {
        begin();
        outbox.add(batch, helper);
    }

    /** The offsets are also what fences a member that has lost a partition, so name each one that was written for. */
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member) {
        begin();
        outbox.flush();
        producer.sendOffsetsToTransaction(offsets, member);
        producer.commitTransaction();
        open = false;
        afterCommit.forEach(Runnable::run);
        afterCommit.clear();
    }

    /** The client's own metrics. */
    public Producer<byte[], byte[]> producer() {
        return producer;
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void begin() {
        if (!open) {
            producer.beginTransaction();
            open = true;
        }
    }

    static <T> T done(Future<T> future) {
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw new KafkaException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new KafkaException(e);
        }
    }
}
