package dev.subspan.kafka.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.IsolationLevel.READ_COMMITTED;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;

import com.fasterxml.jackson.databind.SequenceWriter;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Copies the committed records of a deployment's topics to a file. It only reads, so instances may go on running. */
public final class Backup {

    private static final Duration POLL = Duration.ofMillis(50);

    /** Longer than the transaction of a crashed instance holds up a topic. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Part> parts = new HashMap<>();
    private long records;

    private Backup(Cluster cluster, Consumer<byte[], byte[]> consumer) {
        this.cluster = cluster;
        this.consumer = consumer;
    }

    /** Replaces the file whole or not at all. */
    public static Contents write(Settings settings, Clients clients, Path file) {
        Consumer<byte[], byte[]> consumer = clients.reader("backup", (int) POLL.toMillis());
        try (var cluster = new Cluster(settings, clients)) {
            return new Backup(cluster, consumer).write(settings, clients.group(), file);
        } catch (KafkaException e) {
            throw new SetupException("cannot back up from " + clients.bootstrap() + ": " + Causes.of(e), e);
        } catch (IOException e) {
            throw UsageException.cannot("write", file, e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private Contents write(Settings settings, String group, Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new UsageException(file + " is not a regular file");
        }
        BackupFile.Head head = findTopics(settings, group);
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "subspan-backup", ".tmp");
        try {
            try (SequenceWriter out = BackupFile.writer(Files.newOutputStream(draft))) {
                out.write(head);
                consumer.assign(parts.keySet());
                consumer.seekToBeginning(parts.keySet());
                // The bulk comes first, since compaction drops a record as soon as one past the end replaces it.
                copyUpTo(cluster.ends(parts.keySet(), READ_COMMITTED), out);
                copyUpTo(endsBetweenEdits(), out);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
        return new Contents(Instant.ofEpochMilli(head.time()), records);
    }

    private BackupFile.Head findTopics(Settings settings, String group) {
        Map<Part, Integer> counts = new EnumMap<>(Part.class);
        for (Part part : Part.values()) {
            for (TopicPartition id : cluster.partitions(part.topic(settings))) {
                parts.put(id, part);
                counts.merge(part, 1, Integer::sum);
            }
        }
        if (!counts.containsKey(Part.STATE)) {
            throw new UsageException(
                    "there is no topic " + Part.STATE.topic(settings) + "; give the settings that the service has");
        }
        int samples = cluster.partitions(KafkaSettings.topic(settings, KafkaSettings.SAMPLES))
                .size();
        return new BackupFile.Head(BackupFile.FORMAT, System.currentTimeMillis(), group, samples, counts);
    }

    /**
     * An edit commits together with its model, but Kafka has no snapshot across partitions. These ends lie past all that was
     * written before the call, and the log of edits did not move while they were found. So each edit is before all or none.
     */
    private Map<TopicPartition, Long> endsBetweenEdits() {
        List<TopicPartition> log = parts.keySet().stream()
                .filter(id -> parts.get(id) == Part.EDITS)
                .toList();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            Map<TopicPartition, Long> edits = cluster.ends(log, READ_UNCOMMITTED);
            Map<TopicPartition, Long> written = cluster.ends(parts.keySet(), READ_UNCOMMITTED);
            Map<TopicPartition, Long> ends;
            do {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException("for a minute, a transaction stayed open or edits never paused");
                }
                LockSupport.parkNanos(POLL.toNanos());
                ends = cluster.ends(parts.keySet(), READ_COMMITTED);
            } while (!reaches(ends, written));
            if (edits.equals(cluster.ends(log, READ_UNCOMMITTED))) {
                return ends;
            }
        }
    }

    private static boolean reaches(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> wanted) {
        return wanted.entrySet().stream().allMatch(each -> ends.getOrDefault(each.getKey(), 0L) >= each.getValue());
    }

    private void copyUpTo(Map<TopicPartition, Long> ends, SequenceWriter out) throws IOException {
        consumer.resume(ends.keySet());
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (pauseAt(ends)) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("no record came for a minute");
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                var id = new TopicPartition(record.topic(), record.partition());
                Part part = Objects.requireNonNull(parts.get(id));
                if (record.offset() < ends.getOrDefault(id, 0L) && !isAnAddress(part, record)) {
                    out.write(new BackupFile.Row(
                            part, record.partition(), record.timestamp(), record.key(), record.value()));
                    records++;
                }
                deadline = System.nanoTime() + PATIENCE.toNanos();
            }
        }
    }

    /** Holds each partition that is read to its end at that end, and returns whether any other is left. */
    private boolean pauseAt(Map<TopicPartition, Long> ends) {
        ends.forEach((id, end) -> {
            if (consumer.position(id, cluster.patience) >= end) {
                consumer.pause(List.of(id));
                consumer.seek(id, end);
            }
        });
        return consumer.paused().size() < ends.size();
    }

    /** A restored deployment must not pass requests on to the instances of this one. */
    private static boolean isAnAddress(Part part, ConsumerRecord<byte[], byte[]> record) {
        return part == Part.DIRECTORY && record.key() != null && new String(record.key(), UTF_8).startsWith("owner/");
    }
}
