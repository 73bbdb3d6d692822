package dev.subspan.service.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.config.UsageException;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.Topic;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the edits topic into an {@link EditLog}, on a thread of its own. */
public final class EditReader implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(EditReader.class);
    private static final int WAIT_MILLIS = 500;

    /** A transaction's marker is no record, so a poll does not return for it. */
    private static final Duration POLL = Duration.ofMillis(50);

    /** Longer than the transaction of a crashed instance holds up the topic. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private record Waiter(long offset, CompletableFuture<Boolean> reached) {}

    private final EditLog log;
    private final Clients clients;
    private final Admin admin;
    private final LiveTopics topics;
    private final Producer<byte[], byte[]> producer;
    private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();
    private final Thread thread = new Thread(this::run, "subspan-edits");
    private volatile String instance = "";
    private volatile long position = -1;
    private volatile boolean stopped;

    /** The producer has no transactions, and writes what is migrated. */
    public EditReader(EditLog log, Clients clients, Admin admin, LiveTopics topics, Producer<byte[], byte[]> producer) {
        this.log = log;
        this.clients = clients;
        this.admin = admin;
        this.topics = topics;
        this.producer = producer;
    }

    public void start(String name) {
        instance = name;
        thread.setDaemon(true);
        thread.start();
    }

    /** Completes once the log holds all that any instance had committed before the call, or fails after a while. */
    public CompletableFuture<Boolean> catchUp() {
        Topic topic = topics.now().edits();
        CompletableFuture<Long> end = topic == null ? CompletableFuture.completedFuture(0L) : endOf(first(topic));
        return end.thenCompose(offset -> {
                    var waiter = new Waiter(offset, new CompletableFuture<>());
                    waiters.add(waiter);
                    release();
                    return waiter.reached.orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
                })
                .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Fetches the baseline that an edit replaced, and blocks meanwhile. Null if the topic does not hold it. */
    public byte @Nullable [] baselineBefore(String stream, long edit) {
        Topic topic = topics.now().edits();
        List<Long> offsets = log.baselineOffsets(stream, edit);
        if (topic == null || offsets.isEmpty()) {
            return null;
        }
        var whole = new ByteArrayOutputStream();
        Consumer<byte[], byte[]> consumer = clients.reader(instance + "-baseline-" + edit, (int) POLL.toMillis());
        try {
            consumer.assign(List.of(first(topic)));
            consumer.seek(first(topic), offsets.get(0));
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (consumer.position(first(topic), PATIENCE) <= offsets.get(offsets.size() - 1)) {
                if (System.nanoTime() > deadline) {
                    throw new TimeoutException("the former baseline was not read in time");
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (offsets.contains(record.offset())) {
                        whole.writeBytes(record.value());
                    }
                }
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        return whole.toByteArray();
    }

    @Override
    public void close() {
        stopped = true;
        thread.interrupt();
        try {
            thread.join(4L * WAIT_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        for (int failures = 0; !stopped; ) {
            Consumer<byte[], byte[]> consumer = null;
            try {
                consumer = clients.reader(instance + "-edits", WAIT_MILLIS);
                Topic topic = topics.now().edits();
                if (topic == null) {
                    new Migration(topics.now(), consumer).read().forEach(log::add);
                    advance(0);
                    return;
                }
                follow(topic, consumer);
            } catch (KafkaException | UsageException e) {
                if (!stopped && failures++ == 0) {
                    LOG.warn("the edits cannot be read, and are tried again: {}", Causes.of(e));
                }
                pause();
            } finally {
                Thread.interrupted();
                if (consumer != null) {
                    consumer.close(CloseOptions.timeout(Duration.ZERO));
                }
            }
        }
    }

    /** Reads from the start, until the topic is no longer the same. */
    private void follow(Topic topic, Consumer<byte[], byte[]> consumer) {
        TopicPartition partition = first(topic);
        int resets = topics.resets(topic.name());
        position = -1;
        log.forgetOffsets();
        consumer.assign(List.of(partition));
        consumer.seekToBeginning(List.of(partition));
        long end = Objects.requireNonNull(
                consumer.endOffsets(List.of(partition), PATIENCE).get(partition));
        boolean migrated = false;
        while (!stopped && resets == topics.resets(topic.name())) {
            long reached = consumer.position(partition, PATIENCE);
            if (reached >= end) {
                if (!migrated) {
                    fill(topic);
                    migrated = true;
                }
                advance(reached);
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                migrated |= Arrays.equals(record.key(), EditRecords.MIGRATED.getBytes(UTF_8));
                log.take(record);
            }
        }
    }

    /** A new topic gets what earlier releases stored, or what this instance knows if the topic has lost that. */
    private void fill(Topic topic) {
        if (!log.isCaughtUp()) {
            Consumer<byte[], byte[]> consumer = clients.reader(instance + "-migration", (int) POLL.toMillis());
            try {
                new Migration(topics.now(), consumer).read().forEach(log::add);
            } finally {
                consumer.close(CloseOptions.timeout(Duration.ZERO));
            }
        }
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        log.all().forEach((stream, edits) -> {
            List<Entry> entries = new ArrayList<>(edits.entries());
            if (edits.deletion().at() > 0) {
                entries.add(edits.deletion());
            }
            log.records(stream, entries).forEach(record -> sent.add(producer.send(record)));
        });
        sent.forEach(EditReader::await);
        await(producer.send(EditRecords.record(topic, EditRecords.MIGRATED, new byte[] {'1'})));
    }

    private void advance(long offset) {
        log.markCaughtUp();
        position = offset;
        release();
    }

    private void release() {
        waiters.removeIf(
                waiter -> waiter.reached.isDone() || (waiter.offset <= position && waiter.reached.complete(true)));
    }

    /** Past the open transactions too, since a committed edit may lie behind one. */
    private CompletableFuture<Long> endOf(TopicPartition partition) {
        return admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                .partitionResult(partition)
                .toCompletionStage()
                .thenApply(info -> info.offset())
                .toCompletableFuture();
    }

    private void pause() {
        try {
            Thread.sleep(stopped ? 0 : WAIT_MILLIS);
        } catch (InterruptedException e) {
            stopped = true;
        }
    }

    private static void await(Future<RecordMetadata> sent) {
        try {
            sent.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw new KafkaException(e.getCause());
        }
    }

    private static TopicPartition first(Topic topic) {
        return new TopicPartition(topic.name(), 0);
    }
}
