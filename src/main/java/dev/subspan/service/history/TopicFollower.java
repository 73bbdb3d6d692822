package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.UsageException;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.Topic;
import dev.subspan.kafka.Topics;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.edits.EditLog;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the segments, events and digests of all streams, on a thread of its own. Any thread may ask it. */
final class TopicFollower implements AutoCloseable {

    /** Of older digests nothing is needed until someone asks for their signal. */
    static final Duration DAY = Duration.ofDays(1);

    private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final Clients clients;
    private final LiveTopics topics;
    private final EditLog edits;
    private final Scanners scanners;
    private final long mostBytes;
    private final Set<String> forbidden = new HashSet<>();
    private volatile Map<String, StreamLog> logs = new ConcurrentHashMap<>();
    private final CountDownLatch caughtUp = new CountDownLatch(1);
    private volatile boolean stopped;
    private volatile @Nullable Consumer<byte[], byte[]> reading;
    private @Nullable Thread thread;
    private long bytes;
    private long trimAt;

    /** It holds at most so many bytes, or else one row for each stream. */
    TopicFollower(Sources sources, Scanners scanners, long mostBytes) {
        clients = sources.clients();
        topics = sources.live();
        edits = sources.edits();
        this.scanners = scanners;
        this.mostBytes = mostBytes;
    }

    void start(String instance) {
        thread = new Thread(() -> run(instance), "subspan-history-reader");
        thread.setDaemon(true);
        thread.start();
    }

    boolean isCaughtUp() {
        return caughtUp.getCount() == 0;
    }

    /** Waits a little, since a request may come the moment that the service is ready. */
    boolean awaitCaughtUp() {
        try {
            return caughtUp.await(3, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    StreamLog of(String stream) {
        StreamLog log = logs.get(stream);
        if (log == null) {
            return new StreamLog();
        }
        log.deletedAt(edits.of(stream).deletedAt());
        return log;
    }

    @Override
    public void close() {
        stopped = true;
        Consumer<byte[], byte[]> consumer = reading;
        if (consumer != null) {
            consumer.wakeup();
        }
        if (thread != null) {
            LockSupport.unpark(thread);
            try {
                thread.join(POLL.toMillis() * 4);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** A missing node for what is not JSON. */
    static JsonNode json(byte @Nullable [] value) {
        try {
            return value == null ? JSON.missingNode() : JSON.readTree(value);
        } catch (IOException e) {
            return JSON.missingNode();
        }
    }

    private void run(String instance) {
        while (!stopped) {
            Consumer<byte[], byte[]> consumer = null;
            try {
                consumer = clients.reader(instance + "-history-reader", (int) POLL.toMillis());
                reading = consumer;
                follow(consumer);
            } catch (TopicAuthorizationException e) {
                forbidden.addAll(e.unauthorizedTopics());
                LOG.warn("history goes without {}, which this user may not read", e.unauthorizedTopics());
                LockSupport.parkNanos(POLL.toNanos());
            } catch (KafkaException | UsageException | ApiException e) {
                LOG.debug("history is read again: {}", Causes.of(e));
                LockSupport.parkNanos(stopped ? 0 : 2 * POLL.toNanos());
            } finally {
                reading = null;
                if (consumer != null) {
                    consumer.close(CloseOptions.timeout(Duration.ZERO));
                }
            }
        }
    }

    /** Reads from the start, until a topic is no longer the same. What was known stands until the new is whole. */
    private void follow(Consumer<byte[], byte[]> consumer) {
        Topics now = topics.now();
        List<String> names = Stream.of(now.segments(), now.events(), now.digests())
                .filter(Objects::nonNull)
                .map(Topic::name)
                .filter(name -> !forbidden.contains(name))
                .toList();
        if (names.isEmpty()) {
            caughtUp.countDown();
            LockSupport.parkNanos(LOOK_NANOS);
            return;
        }
        int resets = names.stream().mapToInt(topics::resets).sum();
        List<TopicPartition> partitions = partitions(consumer, names);
        long dayAgo = System.currentTimeMillis() - DAY.toMillis();
        Map<TopicPartition, Long> ends = seek(consumer, partitions, now, dayAgo);
        Map<String, StreamLog> fresh = new ConcurrentHashMap<>();
        bytes = 0;
        trimAt = mostBytes;
        boolean whole = false;
        long nextLook = System.nanoTime() + LOOK_NANOS;
        while (!stopped && resets == names.stream().mapToInt(topics::resets).sum()) {
            ends.entrySet().removeIf(end -> consumer.position(end.getKey(), PATIENCE) >= end.getValue());
            if (ends.isEmpty() && !whole) {
                whole = true;
                Topic digests = now.digests();
                if (digests != null && names.contains(digests.name())) {
                    OlderDigests.read(digests, fresh, dayAgo, scanners);
                    bytes = trim(fresh.values(), mostBytes);
                }
                logs = fresh;
                caughtUp.countDown();
            }
            consumer.poll(POLL).forEach(record -> take(record, now, fresh));
            if (bytes > trimAt) {
                bytes = trim(fresh.values(), mostBytes * 3 / 4);
                trimAt = Math.max(mostBytes, bytes + mostBytes / 4);
            }
            if (System.nanoTime() > nextLook) {
                nextLook = System.nanoTime() + LOOK_NANOS;
                if (partitions(consumer, names).size() != partitions.size()) {
                    return;
                }
            }
        }
    }

    /** Makes them fit in so many bytes, at the cost of the streams that hold the most. Returns what they still hold. */
    static long trim(Collection<StreamLog> all, long most) {
        long[] sizes = all.stream().mapToLong(StreamLog::heapBytes).sorted().toArray();
        long room = most;
        int kept = 0;
        while (kept < sizes.length - 1 && sizes[kept] <= room / (sizes.length - kept)) {
            room -= sizes[kept++];
        }
        long share = room / Math.max(1, sizes.length - kept);
        all.forEach(log -> log.trim(share));
        return all.stream().mapToLong(StreamLog::heapBytes).sum();
    }

    private static List<TopicPartition> partitions(Consumer<byte[], byte[]> consumer, List<String> names) {
        List<TopicPartition> partitions = names.stream()
                .flatMap(name -> consumer.partitionsFor(name, PATIENCE).stream())
                .map(info -> new TopicPartition(info.topic(), info.partition()))
                .toList();
        if (partitions.stream().map(TopicPartition::topic).distinct().count() < names.size()) {
            throw new KafkaException("a topic is missing");
        }
        return partitions;
    }

    /** Returns where each partition ends now. */
    private static Map<TopicPartition, Long> seek(
            Consumer<byte[], byte[]> consumer, List<TopicPartition> partitions, Topics now, long dayAgo) {
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(partitions, PATIENCE));
        Topic digests = now.digests();
        Map<TopicPartition, Long> recent = partitions.stream()
                .filter(each -> digests != null && each.topic().equals(digests.name()))
                .collect(Collectors.toMap(each -> each, each -> dayAgo));
        consumer.offsetsForTimes(recent, PATIENCE)
                .forEach((partition, found) -> consumer.seek(
                        partition, found == null ? Objects.requireNonNull(ends.get(partition)) : found.offset()));
        return ends;
    }

    private void take(ConsumerRecord<byte[], byte[]> record, Topics now, Map<String, StreamLog> into) {
        if (record.key() == null) {
            return;
        }
        String stream = new String(record.key(), UTF_8);
        long before = into.containsKey(stream) ? into.get(stream).heapBytes() : 0;
        StreamLog log = into.computeIfAbsent(stream, name -> new StreamLog());
        Topic segments = now.segments();
        if (record.topic().equals(now.events().name())) {
            log.event(json(record.value()), record.timestamp());
        } else if (segments != null && record.topic().equals(segments.name())) {
            log.segment(json(record.value()), record.timestamp());
        } else {
            Digest digest = Digest.decode(record.value());
            if (digest != null) {
                log.digest(digest, record.timestamp());
            }
        }
        bytes += log.heapBytes() - before;
    }
}
