package dev.subspan.bench;

import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;

/**
 * The service at its default settings beside a {@link BareLoop}, with the broker and the load in this same process.
 *
 * <p>Throughput is that of working off a backlog. Latency runs from the moment when a record was due to be sent to its
 * committed read, with both contenders at half the service's throughput. Each figure is the median of some turns.
 */
final class ServiceBench {

    private static final int BACKLOG = Integer.getInteger("bench.records", 1_200_000);
    private static final int TURNS = Integer.getInteger("bench.turns", 3);

    /** On two cores the compiler needs about a minute for the broker, the clients and the service. */
    private static final int WARM_UP_TURNS = 2;

    private static final int LATENCY_SECONDS = 12;

    /** The first records of each turn do not count for throughput: in them the streams meet their first regimes. */
    private static final int LEAD_IN = BACKLOG / 5;

    interface Contender extends AutoCloseable {
        boolean isReady();

        long answered();

        long solves();

        long pendingSolves();

        long checkpointBytes();

        @Override
        void close();
    }

    private enum Kind {
        BARE,
        ONE_PIPELINE,
        TWO_PIPELINES
    }

    private final TestKafka kafka = TestKafka.shared();
    private final Workload workload;
    private double samplesBytes;
    private double ownBytes;

    private ServiceBench(Workload workload) {
        this.workload = workload;
        removeDeletedFilesAtOnce();
    }

    static void wide() {
        var bench = new ServiceBench(Workload.wearers());
        Map<Kind, Double> rates = bench.throughputs(Kind.values());
        double one = bench.printThroughput(rates);
        double two = rates.get(Kind.TWO_PIPELINES);
        SpeedBench.row("Two pipelines", "%,.0f samples/s", two, "One", one, two / one);
        bench.printLatency((int) (one / 2));
    }

    static void fleet() {
        var bench = new ServiceBench(Workload.fleet(1000));
        bench.printLatency((int) (bench.printThroughput(bench.throughputs(Kind.BARE, Kind.ONE_PIPELINE)) / 2));
        double own = bench.ownBytes / 1e6;
        double samples = bench.samplesBytes / 1e6;
        SpeedBench.row(
                "Written to its own topics, but for answers", "%,.0f MB", own, "The samples", samples, own / samples);
    }

    private double printThroughput(Map<Kind, Double> rates) {
        double bare = rates.get(Kind.BARE);
        double one = rates.get(Kind.ONE_PIPELINE);
        SpeedBench.row(
                "The service, " + workload.name(),
                "%,.0f samples/s",
                one,
                "A bare transactional loop",
                bare,
                one / bare);
        return one;
    }

    private void printLatency(int load) {
        List<Double> bareTails = new ArrayList<>();
        List<Double> tails = new ArrayList<>();
        for (int turn = 0; turn < TURNS; turn++) {
            bareTails.add(latency(Kind.BARE, load));
            tails.add(latency(Kind.ONE_PIPELINE, load));
        }
        String work = String.format(Locale.ROOT, "Its p99 latency at %,d samples/s, from the first sample", load);
        SpeedBench.row(
                work, "%.0f ms", median(tails), "The same loop", median(bareTails), median(tails) / median(bareTails));
    }

    private long bytes(String topic) {
        try (Admin admin = kafka.admin()) {
            List<Integer> brokers = done(admin.describeCluster().nodes()).stream()
                    .map(node -> node.id())
                    .toList();
            return done(admin.describeLogDirs(brokers).allDescriptions()).values().stream()
                    .flatMap(directories -> directories.values().stream())
                    .flatMap(directory -> directory.replicaInfos().entrySet().stream())
                    .filter(replica -> replica.getKey().topic().equals(topic))
                    .mapToLong(replica -> replica.getValue().size())
                    .sum();
        }
    }

    private Map<Kind, Double> throughputs(Kind... kinds) {
        Settings source = settings();
        Topics topics = topics(source);
        try (var producer = kafka.producer()) {
            for (int i = 0; i < BACKLOG; i++) {
                producer.send(workload.record(topics.samples().name(), i));
            }
        }
        samplesBytes = bytes(topics.samples().name());
        Map<Kind, List<Double>> rates = new EnumMap<>(Kind.class);
        for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            for (Kind kind : kinds) {
                double rate = throughput(
                        kind, settings("topics.samples=" + topics.samples().name()));
                if (turn >= 0) {
                    rates.computeIfAbsent(kind, first -> new ArrayList<>()).add(rate);
                }
            }
        }
        Map<Kind, Double> medians = new EnumMap<>(Kind.class);
        rates.forEach((kind, all) -> medians.put(kind, median(all)));
        return medians;
    }

    private double throughput(Kind kind, Settings settings) {
        try (Contender contender = start(kind, settings)) {
            long from = await(contender, LEAD_IN);
            long began = System.nanoTime();
            await(contender, BACKLOG);
            double rate = (BACKLOG - from) * 1e9 / (System.nanoTime() - began);
            System.err.printf(Locale.ROOT, "%s: %,.0f a second, %d solves%n", kind, rate, contender.solves());
            if (kind == Kind.ONE_PIPELINE) {
                Rig.until(() -> contender.pendingSolves() == 0);
                // Compaction may have shortened the state topic.
                String prefix = settings.get(KafkaSettings.PREFIX);
                ownBytes = contender.checkpointBytes()
                        + Stream.of("directory", "digests", "segments", "events")
                                .mapToLong(name -> bytes(prefix + "." + name))
                                .sum();
            }
            return rate;
        } finally {
            deleteTopics(settings);
        }
    }

    private double latency(Kind kind, int rate) {
        Settings settings = settings();
        Topics topics = topics(settings);
        try (Contender contender = start(kind, settings);
                var producer = kafka.producer();
                var consumer = kafka.consumer(topics.assignments().name())) {
            Rig.until(contender::isReady);
            double[] timed = paced(producer, consumer, topics, rate * LATENCY_SECONDS, rate);
            double tail = timed[(int) (0.99 * timed.length)];
            System.err.printf(
                    Locale.ROOT,
                    "%s: p50 %.0f ms, p99 %.0f ms, %d solves%n",
                    kind,
                    timed[timed.length / 2],
                    tail,
                    contender.solves());
            return tail;
        } finally {
            deleteTopics(settings);
        }
    }

    /** Sends records at a steady rate until all are answered, and returns their latencies, shortest first. */
    private double[] paced(
            Producer<byte[], byte[]> producer, Consumer<byte[], byte[]> consumer, Topics topics, int count, int rate) {
        double[] millis = new double[count];
        long began = System.nanoTime();
        var sending = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < count; LockSupport.parkNanos(1_000_000)) {
                for (double due = (System.nanoTime() - began) / 1e9 * rate; i < count && i <= due; i++) {
                    producer.send(workload.record(topics.samples().name(), i));
                }
            }
        });
        int[] read = new int[Workload.PARTITIONS];
        for (int total = 0; total < count; sending.getNow(null)) {
            var records = consumer.poll(Duration.ofMillis(100));
            long now = System.nanoTime();
            for (var record : records) {
                int index = read[record.partition()]++ * Workload.PARTITIONS + record.partition();
                millis[index] = (now - began - index * 1e9 / rate) / 1e6;
            }
            total += records.count();
        }
        Arrays.sort(millis);
        return millis;
    }

    private Contender start(Kind kind, Settings settings) {
        // No turn is to pay for the models that the last one left.
        System.gc();
        if (kind == Kind.BARE) {
            return new BareLoop(new Clients(settings, kafka.bootstrap()), topics(settings));
        }
        int pipelines = kind == Kind.ONE_PIPELINE ? 1 : 2;
        Service service = Service.start(settings.with(ServiceSettings.PIPELINES, pipelines));
        return new Contender() {
            @Override
            public boolean isReady() {
                return service.api().status().ready();
            }

            @Override
            public long checkpointBytes() {
                return (long) Rig.metric(service.scrape(), "subspan_checkpoint_bytes_total");
            }

            @Override
            public long answered() {
                return service.api().status().samples() + service.api().status().deadLetters();
            }

            @Override
            public long pendingSolves() {
                return (long) Rig.metric(service.scrape(), "subspan_solves_pending");
            }

            @Override
            public long solves() {
                return (long) Rig.metric(service.scrape(), "subspan_solves_total");
            }

            @Override
            public void close() {
                long refused = service.api().status().deadLetters();
                service.close();
                if (refused > 0) {
                    throw new IllegalStateException("the service refused " + refused + " records");
                }
            }
        };
    }

    private Settings settings(String... more) {
        return new Rig(kafka, "topics.partitions=" + Workload.PARTITIONS).settings(more);
    }

    /** Otherwise later turns would pay for compacting this one's gigabyte, and for writing it to the disk. */
    private void deleteTopics(Settings settings) {
        String prefix = settings.get(KafkaSettings.PREFIX) + ".";
        try (Admin admin = kafka.admin()) {
            List<String> own = done(admin.listTopics().names()).stream()
                    .filter(name -> name.startsWith(prefix))
                    .toList();
            done(admin.deleteTopics(own).all());
        }
    }

    private void removeDeletedFilesAtOnce() {
        var setting =
                new AlterConfigOp(new ConfigEntry("log.segment.delete.delay.ms", "100"), AlterConfigOp.OpType.SET);
        try (Admin admin = kafka.admin()) {
            done(admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.BROKER, ""), List.of(setting)))
                    .all());
        }
    }

    private static <T> T done(KafkaFuture<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }

    private Topics topics(Settings settings) {
        return Topics.ensure(settings, new Clients(settings, kafka.bootstrap()));
    }

    private static long await(Contender contender, long count) {
        long answered = contender.answered();
        for (; answered < count; answered = contender.answered()) {
            LockSupport.parkNanos(5_000_000);
        }
        return answered;
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
