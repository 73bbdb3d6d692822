package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** One stream for each partition, sent at a steady rate while a trial goes on, and the answers as they come. */
final class Load implements AutoCloseable {

    private final Rig rig;
    private final List<Feed> feeds;
    private final @Nullable Gaps gaps;
    private final AtomicIntegerArray answered;
    private final AtomicIntegerArray sent;
    private final CompletableFuture<Void> sender;
    private final CompletableFuture<Void> reader;
    private volatile int allowed;

    private volatile int hurryTo;
    private volatile int length;
    private volatile boolean closed;

    Load(Rig rig, int streams, int length, int rowsPerSecond) {
        this(rig, streams, length, rowsPerSecond, null);
    }

    /** Without {@code gaps}, samples have no time but their records'. */
    Load(Rig rig, int streams, int length, int rowsPerSecond, @Nullable Gaps gaps) {
        this.gaps = gaps;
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

    /** How long it takes from now until each stream has an answer to a sample that is yet to be sent, or to its last for now. */
    Duration untilAllCatchUp() {
        long began = System.nanoTime();
        int[] before = IntStream.range(0, feeds.size())
                .map(i -> Math.min(sent.get(i), length - 1))
                .toArray();
        Rig.until(() -> IntStream.range(0, before.length)
                .allMatch(i -> answered.get(i) > before[i] || (isSilent(i) && answered.get(i) == sent.get(i))));
        return Duration.ofNanos(System.nanoTime() - began);
    }

    /** Has the streams end a few bouts from now, and returns how long they then are. */
    int endSoon() {
        int furthest = IntStream.range(0, feeds.size()).map(sent::get).max().orElseThrow();
        assertThat(furthest).as("rows sent, of all that there are").isLessThan(length);
        length = Math.min(length, (furthest / Feed.BOUT + 6) * Feed.BOUT);
        return length;
    }

    List<Assignment> finishAndAudit() {
        return finishAndAudit(UnaryOperator.identity(), UnaryOperator.identity());
    }

    /** Sends the rest at once, and holds all answers and segments to the guarantees, once the operators have allowed for merges. */
    List<Assignment> finishAndAudit(UnaryOperator<Assignment> answer, UnaryOperator<Segments> segments) {
        sendAtOnce(length);
        sender.join();
        int total = feeds.size() * length;
        // A sample that the broker stored twice is rightly answered twice, and must not pass for the service's fault.
        assertThat(rig.read("samples", total).size())
                .as("records in the samples topic")
                .isEqualTo(total);
        List<Assignment> all = rig.answers(total).stream().map(answer).toList();
        for (int i = 0; i < feeds.size(); i++) {
            Audit audit = Audit.of(feeds.get(i).first(length), key(i), all);
            segments.apply(Segments.of(rig, key(i)))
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
            for (int row = 0; results.size() < feeds.size() * length && !closed; ) {
                row = Math.min(Math.min(allowed, length), row + step);
                for (int i = 0; i < feeds.size(); i++) {
                    while (sent.get(i) < row && !isSilent(i)) {
                        results.add(producer.send(rig.record(i, key(i), json(i, sent.get(i)))));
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

    private boolean isSilent(int stream) {
        return gaps != null && gaps.isSilent(stream);
    }

    private String json(int stream, int row) {
        String json = feeds.get(stream).json(row);
        return gaps == null ? json : "{\"timestamp\":" + gaps.next(stream, row) + "," + json.substring(1);
    }

    private void read() {
        try (var consumer = rig.kafka.consumer(rig.topic("assignments"))) {
            while (!closed) {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> answered.incrementAndGet(record.partition()));
            }
        }
    }
}
