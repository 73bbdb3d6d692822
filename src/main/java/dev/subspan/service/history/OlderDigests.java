package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.kafka.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Finds how the streams stood that fell silent before the recent digests begin, by reading back a day at a time. */
final class OlderDigests {

    /** A start waits no longer. A stream that is not found by then shows as quiet, without its last departure. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private OlderDigests() {}

    static void read(Topic topic, Map<String, StreamLog> logs, long before, Scanners scanners) {
        Map<String, StreamLog> lacking = new HashMap<>(logs);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        long day = TopicFollower.DAY.toMillis();
        for (long until = before; System.nanoTime() < deadline; until -= day) {
            lacking.values().removeIf(log -> log.latestBlock() != null);
            boolean anyOlder = false;
            for (int number : lacking.keySet().stream()
                    .mapToInt(stream -> topic.partitionOf(stream.getBytes(UTF_8)))
                    .distinct()
                    .toArray()) {
                var partition = new TopicPartition(topic.name(), number);
                long end = until;
                anyOlder |= System.nanoTime() < deadline
                        && scanners.use(scanner -> readDay(scanner, partition, end - day, end, lacking));
            }
            if (!anyOlder) {
                return;
            }
        }
    }

    /** Returns whether the partition goes back further. */
    private static boolean readDay(
            Scanner scanner, TopicPartition partition, long from, long until, Map<String, StreamLog> lacking) {
        scanner.tryRead(
                partition,
                scanner.offsetAt(partition, from),
                scanner.offsetAt(partition, until),
                records -> records.forEach(record -> {
                    StreamLog log = record.key() == null ? null : lacking.get(new String(record.key(), UTF_8));
                    Digest digest = log == null ? null : Digest.decode(record.value());
                    if (log != null && digest != null) {
                        log.digest(digest, record.timestamp());
                    }
                }));
        OffsetAndTimestamp oldest = scanner.at(partition, 0);
        return oldest != null && oldest.timestamp() < from;
    }
}
