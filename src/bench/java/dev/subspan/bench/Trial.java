package dev.subspan.bench;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import dev.subspan.service.Rig;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;

/** One contender's topics on this process's broker, the records that are sent there, and the measuring of its answers. */
final class Trial implements AutoCloseable {
    private static final int LATENCY_SECONDS = Integer.getInteger("bench.seconds", 10);

    /** Gives a topic's record of an index. Consecutive ones go to the partitions in turn. */
    interface Records extends BiFunction<String, Integer, ProducerRecord<byte[], byte[]>> {}

    final TestKafka kafka = TestKafka.shared();
    final Settings settings;

    private final Topics topics;
    private final Records records;
    private int sent;

    Trial(Records records, String... more) {
        this.records = records;
        settings = new Rig(kafka, "topics.partitions=" + Workload.PARTITIONS).settings(more);
        topics = Topics.ensure(settings, new Clients(settings, kafka.bootstrap()));
    }

    /** Another trial that reads the same samples, and has its own other topics. */
    Trial onSameSamples(String... more) {
        return new Trial(
                records,
                Stream.concat(Stream.of("topics.samples=" + topics.samples().name()), Stream.of(more))
                        .toArray(String[]::new));
    }

    void send(int count) {
        try (var producer = kafka.producer()) {
            for (int end = sent + count; sent < end; sent++) {
                producer.send(records.apply(topics.samples().name(), sent));
            }
        }
    }

    Contender start(boolean bare) {
        // No turn is to pay for the models that the last one left.
        System.gc();
        return bare ? new BareLoop(new Clients(settings, kafka.bootstrap()), topics) : Contender.service(settings);
    }

    /** Samples a second, between two counts of answers. */
    double rate(Contender contender, long from, long to) {
        long first = contender.await(from);
        ProcessorTime time = ProcessorTime.now();
        long began = System.nanoTime();
        long count = contender.await(to) - first;
        double rate = count * 1e9 / (System.nanoTime() - began);
        System.err.printf(Locale.ROOT, "%s: %,.0f a second, %s%n", name(contender), rate, time.perSample(count));
        return rate;
    }

    /** Sends records at a steady rate to a contender that has answered all before, and returns their p99 latency in ms. */
    double latency(Contender contender, int rate) {
        Rig.until(contender::isReady);
        double[] millis = paced(rate * LATENCY_SECONDS / Workload.PARTITIONS * Workload.PARTITIONS, rate);
        Arrays.sort(millis);
        double tail = millis[(int) (0.99 * millis.length)];
        System.err.printf(
                Locale.ROOT, "%s: p50 %.0f ms, p99 %.0f ms%n", name(contender), millis[millis.length / 2], tail);
        return tail;
    }

    long samplesBytes() {
        return bytes(topics.samples().name());
    }

    long stateBytes() {
        return bytes(topics.state().name());
    }

    /** All that the service has written but for answers, once its solves are done. */
    long ownBytes(Contender service) {
        Rig.until(() -> service.metric("subspan_solves_pending") == 0);
        long checkpoints = service.metric("subspan_checkpoint_bytes_total");
        long state = stateBytes();
        long others = Stream.of("directory", "digests", "segments", "events", "edits")
                .mapToLong(name -> bytes(prefix() + name))
                .sum();
        System.err.printf(
                Locale.ROOT,
                "bytes: state %,d, with checkpoints of %,d; digests %,d; others %,d; %d solves%n",
                state,
                checkpoints,
                bytes(prefix() + "digests"),
                others - bytes(prefix() + "digests"),
                service.metric("subspan_solves_total"));
        return state + others;
    }

    /** Deletes its topics, or later turns would pay for writing them to the disk. */
    @Override
    public void close() {
        try (Admin admin = kafka.admin()) {
            List<String> own = done(admin.listTopics().names()).stream()
                    .filter(name -> name.startsWith(prefix()))
                    .toList();
            done(admin.deleteTopics(own).all());
        }
    }

    /** Deleted topics go at once, and none is compacted, so that its size is all that was written to it. */
    static void prepareBroker() {
        var settings = Stream.of(
                        new ConfigEntry("log.segment.delete.delay.ms", "100"),
                        new ConfigEntry("log.cleaner.min.compaction.lag.ms", "86400000"))
                .map(entry -> new AlterConfigOp(entry, AlterConfigOp.OpType.SET))
                .toList();
        try (Admin admin = TestKafka.shared().admin()) {
            done(admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.BROKER, ""), settings))
                    .all());
        }
    }

    private double[] paced(int count, int rate) {
        double[] millis = new double[count];
        int first = sent;
        sent += count;
        try (var producer = kafka.producer();
                var consumer = kafka.consumer(topics.assignments().name())) {
            consumer.seekToEnd(consumer.assignment());
            consumer.assignment().forEach(consumer::position);
            producer.partitionsFor(topics.samples().name());
            long began = System.nanoTime();
            var sending = CompletableFuture.runAsync(() -> {
                for (int i = 0; i < count; LockSupport.parkNanos(1_000_000)) {
                    for (double due = (System.nanoTime() - began) / 1e9 * rate; i < count && i <= due; i++) {
                        producer.send(records.apply(topics.samples().name(), first + i));
                    }
                }
            });
            int[] read = new int[Workload.PARTITIONS];
            for (int total = 0; total < count; sending.getNow(null)) {
                var answers = consumer.poll(Duration.ofMillis(100));
                long now = System.nanoTime();
                for (var answer : answers) {
                    int index = read[answer.partition()]++ * Workload.PARTITIONS + answer.partition();
                    millis[index] = (now - began - index * 1e9 / rate) / 1e6;
                }
                total += answers.count();
            }
        }
        return millis;
    }

    private long bytes(String topic) {
        try (Admin admin = kafka.admin()) {
            List<Integer> brokers =
                    done(admin.describeCluster().nodes()).stream().map(Node::id).toList();
            return done(admin.describeLogDirs(brokers).allDescriptions()).values().stream()
                    .flatMap(directories -> directories.values().stream())
                    .flatMap(directory -> directory.replicaInfos().entrySet().stream())
                    .filter(replica -> replica.getKey().topic().equals(topic))
                    .mapToLong(replica -> replica.getValue().size())
                    .sum();
        }
    }

    private String prefix() {
        return settings.get(KafkaSettings.PREFIX) + ".";
    }

    private static String name(Contender contender) {
        return contender instanceof BareLoop ? "the bare loop" : "the service";
    }

    private static <T> T done(KafkaFuture<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
