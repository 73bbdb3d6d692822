package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.RecordMetadata;

/** One stream for each partition, sent at a steady rate while a trial goes on, and the answers as they come. */
final class Load implements AutoCloseable {

    private final Rig rig;
    private final List<Feed> feeds;
    private final AtomicIntegerArray answered;
    private final AtomicIntegerArray sent;
    private final CompletableFuture<Void> sender;
    private final CompletableFuture<Void> reader;
    private volatile int allowed;

    private volatile int hurryTo;
    private volatile int length;
    private volatile boolean closed;

    Load(Rig rig, int streams, int length, int rowsPerSecond) {
        this.rig = rig.createTopics();
        feeds = IntStream.range(0, streams)
                .mapToObj(i -> Feed.of(i + 1, length))
                .toList();
        this.length = length;
        answered = new AtomicIntegerArray(streams);
        sent = new AtomicIntegerArray(streams);
        sender = CompletableFuture.runAsync(() -> send(rowsPerSecond), task -> new Thread(task).start());
        reader = CompletableFuture.runAsync(this::read, task -> new Thread(task).start());
    }

    /** Lets the streams run up to this share of their length. */
    void allow(double share) {
        allowed = (int) (share * feeds.get(0).length());
    }

    void sendAtOnce(int rows) {
        hurryTo = rows;
        allowed = rows;
    }

    /** How long it takes from now until each stream has an answer to a sample that had none. */
    Duration untilAllResume() {
        long began = System.nanoTime();
        int[] before = IntStream.range(0, feeds.size()).map(answered::get).toArray();
        Rig.until(() -> IntStream.range(0, before.length).allMatch(i -> answered.get(i) > before[i]));
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** How long it takes from now until each stream has an answer to a sample that is yet to be sent, or to its last. */
    Duration untilAllCatchUp() {
        long began = System.nanoTime();
        int[] before = IntStream.range(0, feeds.size())
                .map(i -> Math.min(sent.get(i), length - 1))
                .toArray();
        Rig.until(() -> IntStream.range(0, before.length).allMatch(i -> answered.get(i) > before[i]));
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** Like {@link #finishAndAudit}, but the streams end a few bouts from now. */
    List<Assignment> stopAndAudit() {
        length = Math.min(length, (sent.get(0) / Feed.BOUT + 6) * Feed.BOUT);
        return finishAndAudit();
    }

    /** Sends the rest at once, and holds all the answers to the guarantees. */
    List<Assignment> finishAndAudit() {
        sendAtOnce(length);
        sender.join();
        int total = feeds.size() * length;
        // A sample that the broker stored twice is rightly answered twice, and must not pass for the service's fault.
        assertThat(rig.read("samples", total).size())
                .as("records in the samples topic")
                .isEqualTo(total);
        List<Assignment> all = rig.answers(total);
        for (int i = 0; i < feeds.size(); i++) {
            Audit audit = Audit.of(feeds.get(i).first(length), key(i), all);
            Segments.of(rig, key(i))
                    .coverOnce(audit.eachAnsweredOnceAndInOrder()
                            .eachRegimeKeepsItsId()
                            .answers());
        }
        return all;
    }

    @Override
    public void close() {
        closed = true;
        reader.join();
        sender.join();
    }

    static String key(int stream) {
        return "pump-" + stream;
    }

    private void send(int rowsPerSecond) {
        List<Future<RecordMetadata>> results = new ArrayList<>();
        try (var producer = rig.kafka.producer()) {
            int step = Math.max(1, rowsPerSecond / 50);
            for (int row = 0; row < length && !closed; ) {
                for (int end = Math.min(Math.min(allowed, length), row + step); row < end; row++) {
                    for (int i = 0; i < feeds.size(); i++) {
                        results.add(
                                producer.send(rig.record(i, key(i), feeds.get(i).json(row))));
                        sent.incrementAndGet(i);
                    }
                }
                LockSupport.parkNanos(row < hurryTo ? 0 : 20_000_000);
            }
            for (var result : results) {
                result.get();
            }
        } catch (Exception e) {
            throw new IllegalStateException("cannot send", e);
        }
    }

    private void read() {
        try (var consumer = rig.kafka.consumer(rig.topic("assignments"))) {
            while (!closed) {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> answered.incrementAndGet(record.partition()));
            }
        }
    }
}
