package dev.subspan.service;

import static dev.subspan.kafka.TestKafka.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.config.Settings;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;

/** One test's topics on a real broker, and the services that it starts on them in this process. */
public final class Rig implements AutoCloseable {

    public final TestKafka kafka;
    public final String prefix;

    private final List<String> common = new ArrayList<>();
    private final List<AutoCloseable> started = new ArrayList<>();

    public Rig(String... settings) {
        this(TestKafka.shared(), settings);
    }

    public Rig(TestKafka kafka, String... settings) {
        this(kafka, TestKafka.newPrefix(), List.of(settings));
    }

    Rig(TestKafka kafka, String prefix, List<String> settings) {
        this.kafka = kafka;
        this.prefix = prefix;
        kafka.connection().forEach((name, value) -> common.add("kafka." + name + "=" + value));
        common.addAll(
                List.of("topics.prefix=" + prefix, "topics.partitions=1", "http.port=0", "service.start-timeout=2m"));
        common.addAll(settings);
    }

    public static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }

    public static <T> T get(Future<T> future) {
        try {
            return future.toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            throw (RuntimeException) e.getCause();
        }
    }

    /** The sum of the series that start with this name and, if given, labels. */
    public static double metric(String scrape, String series) {
        return scrape.lines()
                .filter(line -> line.startsWith(series + " ") || line.startsWith(series + "{"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    public static String header(ConsumerRecord<byte[], byte[]> record, String name) {
        var header = record.headers().lastHeader(name);
        return header == null ? null : TestKafka.text(header.value());
    }

    public List<String> assignmentsOf(String... more) {
        List<String> all = new ArrayList<>(common);
        all.addAll(List.of(more));
        return all;
    }

    public Settings settings(String... more) {
        return Settings.of(assignmentsOf(more).toArray(String[]::new));
    }

    public Rig createTopics() {
        Topics.ensure(settings(), new Clients(settings(), kafka.bootstrap()));
        return this;
    }

    void createTopic(String suffix, Map<String, String> config) throws Exception {
        try (var admin = kafka.admin()) {
            admin.createTopics(List.of(new NewTopic(topic(suffix), 1, (short) 1).configs(config)))
                    .all()
                    .get();
        }
    }

    void deleteTopic(String suffix) throws Exception {
        try (var admin = kafka.admin()) {
            admin.deleteTopics(List.of(topic(suffix))).all().get();
            until(() -> !admin.listTopics().names().get().contains(topic(suffix)));
        }
    }

    /** Makes the next transaction of the instance named {@code one} fail, so that it restores. */
    void fence() throws Exception {
        try (var admin = kafka.admin()) {
            admin.fenceProducers(List.of(prefix + "-one-0")).all().get();
        }
    }

    /** Removes the first partition's records before an offset, as retention would; -1 removes them all. */
    void deleteBefore(String suffix, long offset) throws Exception {
        try (var admin = kafka.admin()) {
            admin.deleteRecords(Map.of(new TopicPartition(topic(suffix), 0), RecordsToDelete.beforeOffset(offset)))
                    .all()
                    .get();
        }
    }

    public Service start(String... more) {
        return start(UnaryOperator.identity(), more);
    }

    Service start(UnaryOperator<Solve> solves, String... more) {
        return start(solves, UnaryOperator.identity(), more);
    }

    Service start(UnaryOperator<Solve> solves, UnaryOperator<StreamModel> models, String... more) {
        Service service = own(Service.start(settings(more), solves, models));
        assertThat(service.awaitReady(PATIENCE))
                .as(() -> "ready, but: " + service.api().status())
                .isTrue();
        return service;
    }

    public <T extends AutoCloseable> T own(T part) {
        started.add(0, part);
        return part;
    }

    public String topic(String suffix) {
        return prefix + "." + suffix;
    }

    public void send(String key, List<String> values) {
        kafka.send(topic("samples"), key, values);
    }

    public void send(int partition, String key, List<String> values) {
        kafka.send(values.stream().map(value -> record(partition, key, value)).toList());
    }

    public ProducerRecord<byte[], byte[]> record(Integer partition, String key, String value) {
        return new ProducerRecord<>(topic("samples"), partition, TestKafka.bytes(key), TestKafka.bytes(value));
    }

    public List<Assignment> answers(int atLeast) {
        return read("assignments", atLeast).stream().map(Assignment::of).toList();
    }

    public List<JsonNode> events() {
        return read("events", 0).stream().map(Assignment::tree).toList();
    }

    public List<ConsumerRecord<byte[], byte[]>> read(String suffix, int atLeast) {
        return kafka.read(topic(suffix), atLeast);
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable part : started) {
            part.close();
        }
    }
}
