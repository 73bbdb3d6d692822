package dev.subspan.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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
import org.jspecify.annotations.Nullable;

/**
 * One producer's transactions, each begun by its first record.
 *
 * <p>After any exception, close it and open another for the same member. Kafka's client allows an abort after some
 * failures, nothing but a retry after a timeout, and nothing at all once fenced; but it always allows a close, and
 * the next producer's start then finishes a commit that had begun, or aborts the transaction.
 */
public final class Transaction implements AutoCloseable {

    /** Fewer records or bytes are not worth waking a thread for. */
    private static final int MANY_RECORDS = 128;

    private static final int MANY_BYTES = 64 << 10;

    private final Producer<byte[], byte[]> producer;
    private final Outbox outbox;
    private List<Runnable> afterCommit = new ArrayList<>();
    private @Nullable List<Runnable> afterSettling;
    private boolean open;

    public Transaction(Clients clients, String member) {
        this(clients, member, Runnable::run);
    }

    /** The helper takes slow calls off the calling thread. One that fails there throws from a later method. */
    public Transaction(Clients clients, String member, Executor helper) {
        producer = clients.transactionalProducer(member);
        outbox = new Outbox(helper);
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Whether anything was sent that is not known to be committed. */
    public boolean isOpen() {
        return open || afterSettling != null;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    public void send(ProducerRecord<byte[], byte[]> record) {
        add(() -> producer.send(record), isLarge(record));
    }

    /** Sends a record, and tells its offset once the commit is settled. */
    public void send(ProducerRecord<byte[], byte[]> record, LongConsumer offset) {
        var sent = new CompletableFuture<Future<RecordMetadata>>();
        add(() -> sent.complete(producer.send(record)), isLarge(record));
        afterCommit.add(() -> offset.accept(done(sent.join()).offset()));
    }

    /** Sends a batch, which must not be changed after the call. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    public void sendAll(List<ProducerRecord<byte[], byte[]>> batch) {
        add(() -> batch.forEach(producer::send), batch.size() >= MANY_RECORDS);
    }

    /** The offsets are also what fences a member that has lost a partition, so name each one that was written for. */
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member) {
        startCommit(offsets, member, () -> {}, () -> {});
        settle();
    }

    /**
     * Commits without waiting. What is sent next belongs to the next transaction, and goes out only if this one commits.
     *
     * @param check runs just before the commit, which it can prevent by throwing
     * @param then runs on the caller's thread, once the commit is settled
     */
    public void startCommit(
            Map<TopicPartition, OffsetAndMetadata> offsets,
            ConsumerGroupMetadata member,
            Runnable check,
            Runnable then) {
        settle();
        add(
                () -> {
                    producer.sendOffsetsToTransaction(offsets, member);
                    check.run();
                    producer.commitTransaction();
                },
                true);
        afterCommit.add(then);
        afterSettling = afterCommit;
        afterCommit = new ArrayList<>();
        open = false;
    }

    /** Waits for a commit that was started, and throws if it failed. */
    public void settle() {
        List<Runnable> actions = afterSettling;
        if (actions != null) {
            outbox.flush();
            afterSettling = null;
            actions.forEach(Runnable::run);
        }
    }

    /** The client's own metrics. */
    public Producer<byte[], byte[]> producer() {
        return producer;
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void add(Runnable call, boolean slow) {
        if (!open) {
            outbox.addQuick(producer::beginTransaction);
            open = true;
        }
        if (slow) {
            outbox.addSlow(call);
        } else {
            outbox.addQuick(call);
        }
    }

    private static boolean isLarge(ProducerRecord<byte[], byte[]> record) {
        return record.value() != null && record.value().length >= MANY_BYTES;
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
