package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.awaitility.Awaitility;

/** Clients for tests, and the one broker that a test JVM shares. Each test keeps to topics of its own prefix. */
public record TestKafka(Map<String, Object> connection) {

    /** Long enough for a loaded machine; a passing test never waits it out. */
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("tests.patience", 180));

    private static final Set<Integer> GIVEN_PORTS = ConcurrentHashMap.newKeySet();

    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static TestKafka shared;

    public static synchronized TestKafka shared() {
        if (shared == null) {
            try {
                Path directory = Files.createTempDirectory("subspan-broker");
                EmbeddedBroker broker =
                        EmbeddedBroker.start(directory, 0, Map.of("broker.session.timeout.ms", "30000"));
                Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(broker, directory)));
                shared = at(broker.bootstrap());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return shared;
    }

    public static TestKafka at(String bootstrap) {
        return new TestKafka(Map.of("bootstrap.servers", bootstrap));
    }

    /** A value for {@code topics.prefix} that no other test uses. */
    public static String newPrefix() {
        return "test" + PREFIXES.incrementAndGet();
    }

    /** A port that no earlier call gave, since that one may not be in use yet. */
    public static int freePort() {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return GIVEN_PORTS.add(socket.getLocalPort()) ? socket.getLocalPort() : freePort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] bytes(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }

    public static String text(byte[] bytes) {
        return bytes == null ? null : new String(bytes, UTF_8);
    }

    public String bootstrap() {
        return (String) connection.get("bootstrap.servers");
    }

    public Admin admin() {
        return Admin.create(connection);
    }

    public KafkaProducer<byte[], byte[]> producer() {
        Map<String, Object> settings = new HashMap<>(connection);
        settings.put("batch.size", 128 << 10);
        // With more in flight, a topic that is still being made can refuse the first batch and take the second.
        settings.put("max.in.flight.requests.per.connection", 1);
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** Sends values under one key, which may be null. */
    public void send(String topic, String key, List<String> values) {
        send(values.stream()
                .map(value -> new ProducerRecord<>(topic, bytes(key), bytes(value)))
                .toList());
    }

    public void send(List<ProducerRecord<byte[], byte[]>> records) {
        try (var producer = producer()) {
            var sent = records.stream().map(producer::send).toList();
            producer.flush();
            for (var result : sent) {
                result.get();
            }
        } catch (Exception e) {
            throw new IllegalStateException("cannot send", e);
        }
    }

    /** A {@code read_committed} consumer of a whole topic from its start. Waits for the topic to exist. */
    public KafkaConsumer<byte[], byte[]> consumer(String topic) {
        Map<String, Object> settings = new HashMap<>(connection);
        settings.put("isolation.level", "read_committed");
        settings.put("auto.offset.reset", "earliest");
        settings.put("allow.auto.create.topics", false);
        settings.put("max.poll.records", 10_000);
        settings.put("fetch.max.wait.ms", 100);
        var consumer = new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        Awaitility.await()
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .until(() -> !consumer.partitionsFor(topic).isEmpty());
        consumer.assign(consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList());
        return consumer;
    }

    /** Waits for at least so many committed records, and returns all that the topic then holds. */
    public List<ConsumerRecord<byte[], byte[]>> read(String topic, int atLeast) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (var consumer = consumer(topic)) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            Map<TopicPartition, Long> ends = null;
            while (ends == null
                    || ends.entrySet().stream().anyMatch(e -> consumer.position(e.getKey()) < e.getValue())) {
                if (System.nanoTime() > deadline) {
                    throw new AssertionError(topic + " has " + records.size() + " records, not " + atLeast);
                }
                consumer.poll(Duration.ofMillis(50)).forEach(records::add);
                if (ends == null && records.size() >= atLeast) {
                    ends = consumer.endOffsets(consumer.assignment());
                }
            }
        }
        return records;
    }

    private static void discard(EmbeddedBroker broker, Path directory) {
        broker.close();
        try {
            Utils.delete(directory.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
