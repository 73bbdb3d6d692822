package dev.subspan.kafka;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Makes Kafka's clients. A {@code kafka.*} setting goes to all of them and beats Subspan's default; one under
 * {@code kafka.consumer.}, {@code kafka.producer.} or {@code kafka.admin.} goes to that kind alone.
 */
public final class Clients {

    /** The largest record that Subspan writes, where the topic takes it. */
    static final int MAX_RECORD_BYTES = 8 << 20;

    private static final List<String> KINDS = List.of("consumer.", "producer.", "admin.");

    /** The guarantees rest on these. */
    private static final Set<String> RESERVED = Set.of(
            "acks",
            "auto.offset.reset",
            "enable.auto.commit",
            "enable.idempotence",
            "group.instance.id",
            "isolation.level",
            "key.deserializer",
            "key.serializer",
            "transactional.id",
            "value.deserializer",
            "value.serializer");

    private final String bootstrap;
    private final Map<String, String> given;
    private final String group;

    public Clients(Settings settings, String bootstrap) {
        check(settings);
        this.bootstrap = bootstrap;
        given = settings.kafka();
        group = given.getOrDefault(
                "consumer.group.id", given.getOrDefault("group.id", settings.get(KafkaSettings.PREFIX)));
    }

    /** Throws a {@link UsageException} for a {@code kafka.*} setting that is Subspan's alone. */
    public static void check(Settings settings) {
        for (String name : settings.kafka().keySet()) {
            if (RESERVED.contains(name.substring(kind(name).length()))) {
                throw new UsageException(
                        "kafka." + name + " cannot be set: answering each sample exactly once depends on it");
            }
        }
    }

    /** The {@code kafka.*} settings that no client declares: slips, or else meant for a plug-in. */
    public static List<String> undeclared(Settings settings) {
        Set<String> declared = new HashSet<>(ConsumerConfig.configNames());
        declared.addAll(ProducerConfig.configNames());
        declared.addAll(AdminClientConfig.configNames());
        return settings.kafka().keySet().stream()
                .filter(name -> !declared.contains(name.substring(kind(name).length())))
                .map(name -> "kafka." + name)
                .toList();
    }

    public String bootstrap() {
        return bootstrap;
    }

    public String group() {
        return group;
    }

    /** The largest record that the producers take. */
    int maxRecordBytes() {
        Map<String, Object> settings = producerSettings("");
        long bytes = MAX_RECORD_BYTES;
        for (String name : List.of("max.request.size", "buffer.memory")) {
            String value = String.valueOf(settings.get(name)).strip();
            bytes = value.matches("\\d{1,18}") ? Math.min(bytes, Long.parseLong(value)) : bytes;
        }
        return (int) bytes;
    }

    public Admin admin() {
        return make(() -> Admin.create(settings("admin.", "admin", Map.of())));
    }

    /** A producer without transactions. */
    public Producer<byte[], byte[]> plainProducer(String name) {
        return producer(producerSettings(name));
    }

    /** The next producer of the same member fences this one, and settles the transaction that it left open. */
    public Producer<byte[], byte[]> transactionalProducer(String member) {
        Map<String, Object> settings = producerSettings(member);
        settings.putIfAbsent("transaction.timeout.ms", 10_000);
        settings.put("transactional.id", group + "-" + member);
        return producer(settings);
    }

    /** A static member of the group: started again under its name, it takes back its partitions at once. */
    public Consumer<byte[], byte[]> groupConsumer(String member) {
        return groupConsumer(member, () -> {});
    }

    /** The action runs within a poll, before each request to join the group, unless the user has chosen how it assigns. */
    public Consumer<byte[], byte[]> groupConsumer(String member, Runnable beforeJoining) {
        Map<String, Object> settings = consumerSettings(
                member,
                Map.of("max.poll.records", 32_768, "max.partition.fetch.bytes", 2 << 20, "fetch.max.bytes", 32 << 20));
        settings.put("group.id", group);
        settings.put("client.id", settings.get("client.id") + GroupGate.MARK);
        settings.put("auto.offset.reset", "none");
        settings.put("group.instance.id", member);
        // Under the newer protocol these are the broker's to set.
        if (!"consumer".equalsIgnoreCase(String.valueOf(settings.get("group.protocol")))) {
            settings.putIfAbsent("session.timeout.ms", 8000);
            settings.putIfAbsent("heartbeat.interval.ms", 500);
            settings.putIfAbsent("partition.assignment.strategy", NotifyingAssignor.class.getName());
            settings.put(NotifyingAssignor.BEFORE_JOINING, beforeJoining);
        }
        return consumer(settings);
    }

    /** A consumer outside the group, which waits so long at the end of a partition before it can turn to another. */
    public Consumer<byte[], byte[]> reader(String name, int waitMillis) {
        return reader(name, waitMillis, "earliest");
    }

    /** A {@link #reader} that throws where its position is not in the log. */
    public Consumer<byte[], byte[]> strictReader(String name, int waitMillis) {
        return reader(name, waitMillis, "none");
    }

    private Consumer<byte[], byte[]> reader(String name, int waitMillis, String reset) {
        Map<String, Object> settings = consumerSettings(name, Map.of());
        settings.put("auto.offset.reset", reset);
        settings.remove("group.id");
        settings.put("fetch.min.bytes", 1);
        settings.put("fetch.max.wait.ms", waitMillis);
        return consumer(settings);
    }

    private Map<String, Object> producerSettings(String name) {
        Map<String, Object> settings = settings(
                "producer.",
                name,
                Map.of("batch.size", 128 << 10, "max.request.size", MAX_RECORD_BYTES, "max.block.ms", 15_000));
        // With more, a broker that is still ending the last transaction refuses one batch and logs an error for the
        // next.
        settings.putIfAbsent("max.in.flight.requests.per.connection", 1);
        return settings;
    }

    private Map<String, Object> consumerSettings(String name, Map<String, Object> defaults) {
        Map<String, Object> settings = settings("consumer.", name, defaults);
        settings.putIfAbsent("receive.buffer.bytes", -1);
        // The group learns of added partitions this soon.
        settings.putIfAbsent("metadata.max.age.ms", 30_000);
        settings.put("allow.auto.create.topics", false);

        settings.put("enable.auto.commit", false);
        settings.put("isolation.level", "read_committed");
        return settings;
    }

    private Map<String, Object> settings(String kind, String name, Map<String, Object> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.put("enable.metrics.push", false);
        for (String prefix : List.of("", kind)) {
            given.forEach((key, value) -> {
                if (kind(key).equals(prefix)) {
                    settings.put(key.substring(prefix.length()), value);
                }
            });
        }
        settings.put("client.id", settings.getOrDefault("client.id", group) + "-" + name);
        settings.put("bootstrap.servers", bootstrap);
        return settings;
    }

    private static String kind(String name) {
        return KINDS.stream().filter(name::startsWith).findFirst().orElse("");
    }

    private Producer<byte[], byte[]> producer(Map<String, Object> settings) {
        return make(() -> new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    private Consumer<byte[], byte[]> consumer(Map<String, Object> settings) {
        return make(() -> new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
    }

    @SuppressWarnings("UnusedException") // The cause is dropped because it may quote a password.
    private <T> T make(Supplier<T> client) {
        try {
            return client.get();
        } catch (KafkaException e) {
            if (isFromLoginParser(e)) {
                throw new UsageException("kafka.sasl.jaas.config is not of the form"
                        + " 'LOGIN_MODULE required username=\"...\" password=\"...\";'");
            }
            throw new UsageException("cannot make a Kafka client for " + bootstrap + ": " + Causes.of(e));
        }
    }

    private static boolean isFromLoginParser(Throwable failure) {
        IllegalArgumentException cause = Causes.find(failure, IllegalArgumentException.class);
        return cause != null
                && Arrays.stream(cause.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().endsWith(".JaasConfig"));
    }
}
