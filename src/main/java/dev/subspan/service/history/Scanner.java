package dev.subspan.service.history;

import dev.subspan.kafka.Clients;
import dev.subspan.service.api.ApiException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads parts of partitions for one request at a time, which it gives up after a while. */
final class Scanner implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofSeconds(12);
    private static final Duration TRYING = Duration.ofSeconds(4);
    private static final Duration ASKING = Duration.ofSeconds(5);
    private static final int WAIT_MILLIS = 10;

    interface Fetches {
        void take(List<ConsumerRecord<byte[], byte[]>> records);
    }

    private final Consumer<byte[], byte[]> consumer;
    private Duration patience = PATIENCE;
    private long deadline;

    Scanner(Clients clients, String name) {
        consumer = clients.reader(name, WAIT_MILLIS);
    }

    void begin() {
        begin(PATIENCE);
    }

    void begin(Duration allowed) {
        patience = allowed;
        deadline = System.nanoTime() + allowed.toNanos();
    }

    long end(TopicPartition partition) {
        return Objects.requireNonNull(
                consumer.endOffsets(List.of(partition), ASKING).get(partition));
    }

    long beginning(TopicPartition partition) {
        return Objects.requireNonNull(
                consumer.beginningOffsets(List.of(partition), ASKING).get(partition));
    }

    /** The first record from that time on, or null. */
    @Nullable
    OffsetAndTimestamp at(TopicPartition partition, long time) {
        return consumer.offsetsForTimes(Map.of(partition, Math.max(0, time)), ASKING)
                .get(partition);
    }

    /** The offset of the first record from that time on, or else the partition's end. */
    long offsetAt(TopicPartition partition, long time) {
        OffsetAndTimestamp found = at(partition, time);
        return found == null ? end(partition) : found.offset();
    }

    /** Hands over the records from one offset until another, a fetch at a time. The end must exist. */
    void read(TopicPartition partition, long from, long until, Fetches each) {
        if (!readBy(deadline, partition, from, until, each)) {
            throw tooLarge("it could not be read in " + patience.toSeconds() + " s");
        }
    }

    /** Like {@link #read}, for what can be done without: returns false if it takes more than a few seconds. */
    boolean tryRead(TopicPartition partition, long from, long until, Fetches each) {
        return readBy(System.nanoTime() + TRYING.toNanos(), partition, from, until, each);
    }

    private boolean readBy(long time, TopicPartition partition, long from, long until, Fetches each) {
        if (from >= until) {
            return true;
        }
        consumer.assign(List.of(partition));
        consumer.seek(partition, from);
        try {
            while (consumer.position(partition, ASKING) < until) {
                if (System.nanoTime() > time) {
                    return false;
                }
                each.take(consumer.poll(Duration.ofMillis(WAIT_MILLIS)).records(partition).stream()
                        .filter(record -> record.offset() < until)
                        .toList());
            }
            return true;
        } finally {
            consumer.unsubscribe();
        }
    }

    static ApiException tooLarge(String why) {
        return new ApiException(
                ApiException.Kind.BAD_REQUEST, "the range is too large: " + why + "; narrow it with from and to");
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
