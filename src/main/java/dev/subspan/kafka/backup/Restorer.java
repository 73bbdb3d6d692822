package dev.subspan.kafka.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.SetupException;
import dev.subspan.kafka.Topic;
import dev.subspan.kafka.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Writes a backup to the topics of a deployment that is stopped. */
public final class Restorer {

    private static final Duration PAUSE = Duration.ofMillis(100);

    private final Path file;
    private final BackupFile.Head head;

    /** The key under which the state topic has a partition's offset, for the backup's group. */
    private final Pattern offsetKey;

    private long records;

    /** Reads the whole file, so that a damaged one changes nothing. */
    public Restorer(Path file) {
        this.file = file;
        head = BackupFile.read(file, row -> records++);
        offsetKey = Pattern.compile("(\\d+/offset/)" + Pattern.quote(head.group()));
    }

    /** With {@code replace}, it first deletes the topics that a backup is of, and the group's offsets. */
    public Contents restore(Settings settings, Clients clients, boolean replace) {
        try (var cluster = new Cluster(settings, clients)) {
            if (cluster.groupHasMembers()) {
                throw new UsageException("instances of the group " + clients.group() + " are running; stop them first");
            }
            requireSamplesPartitions(cluster, settings);
            if (replace) {
                clear(cluster, settings);
            } else {
                requireEmpty(cluster, settings, clients.group());
            }
            createTopics(settings, clients);
        } catch (KafkaException e) {
            throw new SetupException("cannot restore to " + clients.bootstrap() + ": " + Causes.of(e), e);
        }
        copy(settings, clients);
        return new Contents(Instant.ofEpochMilli(head.time()), records);
    }

    /** A stream's checkpoints go with the number of its partition. */
    private void requireSamplesPartitions(Cluster cluster, Settings settings) {
        String samples = KafkaSettings.topic(settings, KafkaSettings.SAMPLES);
        int count = cluster.partitions(samples).size();
        if (count > 0 && count < head.samplesPartitions()) {
            throw new UsageException(
                    samples + " needs the backup's " + head.samplesPartitions() + " partitions, but has " + count);
        }
    }

    private static void requireEmpty(Cluster cluster, Settings settings, String group) {
        List<String> used = new ArrayList<>();
        for (Part part : Part.values()) {
            String topic = part.topic(settings);
            if (cluster.ends(cluster.partitions(topic), READ_UNCOMMITTED).values().stream()
                    .anyMatch(end -> end > 0)) {
                used.add(topic);
            }
        }
        if (cluster.groupHasOffsets()) {
            used.add("the group " + group);
        }
        if (!used.isEmpty()) {
            throw new UsageException("these are in use: " + String.join(", ", used)
                    + "; restore under another topics.prefix, or give --replace to delete them");
        }
    }

    private static void clear(Cluster cluster, Settings settings) {
        if (cluster.groupHasOffsets()) {
            cluster.deleteGroup();
        }
        cluster.deleteTopics(existing(cluster, settings));
        long deadline = System.nanoTime() + cluster.patience.toNanos();
        while (!existing(cluster, settings).isEmpty()) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("the topics were not deleted in time");
            }
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static Set<String> existing(Cluster cluster, Settings settings) {
        Set<String> topics = new TreeSet<>();
        for (Part part : Part.values()) {
            cluster.partitions(part.topic(settings)).forEach(id -> topics.add(id.topic()));
        }
        return topics;
    }

    private void createTopics(Settings settings, Clients clients) {
        Topics.ensureSamples(settings.with(KafkaSettings.PARTITIONS, Math.max(1, head.samplesPartitions())), clients);
        Settings asBefore =
                settings.with(KafkaSettings.PARTITIONS, head.partitions().getOrDefault(Part.STATE, 1));
        Map<String, Integer> found = Topics.ensure(asBefore, clients).all().stream()
                .collect(Collectors.toMap(Topic::name, Topic::partitions));
        head.partitions().forEach((part, count) -> {
            if (!count.equals(found.get(part.topic(settings)))) {
                throw new UsageException(
                        "create the topic " + part.topic(settings) + " with the backup's " + count + " partitions");
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears of a failure.
    private void copy(Settings settings, Clients clients) {
        var failure = new AtomicReference<Exception>();
        try (Producer<byte[], byte[]> producer = clients.plainProducer("restore")) {
            BackupFile.read(file, row -> {
                throwIfSet(failure);
                producer.send(
                        new ProducerRecord<>(
                                row.part().topic(settings),
                                row.partition(),
                                row.timestamp(),
                                key(row, clients.group()),
                                row.value()),
                        (written, e) -> failure.compareAndSet(null, e));
            });
            producer.flush();
            throwIfSet(failure);
        } catch (KafkaException e) {
            throw new SetupException(
                    "the restore stopped halfway, so start no instance, and run it again with --replace: "
                            + Causes.of(e),
                    e);
        }
    }

    private static void throwIfSet(AtomicReference<Exception> failure) {
        if (failure.get() != null) {
            throw new KafkaException(failure.get());
        }
    }

    private byte @Nullable [] key(BackupFile.Row row, String group) {
        if (row.part() != Part.STATE || row.key() == null) {
            return row.key();
        }
        Matcher offset = offsetKey.matcher(new String(row.key(), UTF_8));
        return offset.matches() ? (offset.group(1) + group).getBytes(UTF_8) : row.key();
    }
}
