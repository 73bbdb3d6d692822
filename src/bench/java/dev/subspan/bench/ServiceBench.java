package dev.subspan.bench;

import dev.subspan.SharedData;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Streams;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import dev.subspan.service.Feed;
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
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;

/**
 * The service at its default settings beside a {@link BareLoop}, with the broker and the load in this same process.
 *
 * <p>Four streams, one to a partition, each repeat the activities in bouts as 45-channel JSON. Throughput is that of
 * working off a backlog. Latency runs from the moment when a record was due to be sent to its committed read, with
 * both contenders at half the service's throughput. Each figure is the median of five turns.
 */
final class ServiceBench {

    private static final int STREAMS = 4;
    private static final int BACKLOG = Integer.getInteger("bench.records", 1_200_000);
    private static final int TURNS = Integer.getInteger("bench.turns", 5);

    /** On two cores the compiler needs about a minute for the broker, the clients and the service. */
    private static final int WARM_UP_TURNS = 3;

    private static final int LATENCY_SECONDS = 12;

    /** The first records of each turn are not timed: in them the streams meet each activity for the first time. */
    private static final int LEAD_IN = BACKLOG / 5 / STREAMS * STREAMS;

    interface Contender extends AutoCloseable {
        long answered();

        long solves();

        @Override
        void close();
    }

    private enum Kind {
        BARE,
        ONE_PIPELINE,
        TWO_PIPELINES
    }

    private final TestKafka kafka = TestKafka.shared();
    private final byte[][] rows;
    private final byte[][] keys = new byte[STREAMS][];

    private ServiceBench() {
        rows = new Feed(Streams.inBouts(SharedData.load("activities_p1.csv.gz"), 500, 1))
                .all().stream().map(TestKafka::bytes).toArray(byte[][]::new);
        Arrays.setAll(keys, stream -> TestKafka.bytes("wearer-" + stream));
        removeDeletedFilesAtOnce();
    }

    static void run() {
        var bench = new ServiceBench();
        Map<Kind, Double> rates = bench.throughputs();
        double bare = rates.get(Kind.BARE);
        double one = rates.get(Kind.ONE_PIPELINE);
        double two = rates.get(Kind.TWO_PIPELINES);
        int load = (int) (one / 2);
        List<Double> bareTails = new ArrayList<>();
        List<Double> tails = new ArrayList<>();
        for (int turn = 0; turn < TURNS; turn++) {
            bareTails.add(bench.latency(Kind.BARE, load));
            tails.add(bench.latency(Kind.ONE_PIPELINE, load));
        }
        SpeedBench.row(
                "The service, exactly once", "%,.0f samples/s", one, "A bare transactional loop", bare, one / bare);
        String work = String.format(Locale.ROOT, "Its p99 latency at %,d samples/s", load);
        SpeedBench.row(
                work, "%.0f ms", median(tails), "The same loop", median(bareTails), median(tails) / median(bareTails));
        SpeedBench.row("Two pipelines", "%,.0f samples/s", two, "One", one, two / one);
    }

    private Map<Kind, Double> throughputs() {
        Settings source = settings();
        Topics topics = topics(source);
        try (var producer = kafka.producer()) {
            for (int i = 0; i < BACKLOG; i++) {
                send(producer, topics, i);
            }
        }
        Map<Kind, List<Double>> rates = new EnumMap<>(Kind.class);
        for (int turn = -WARM_UP_TURNS; turn < TURNS; turn++) {
            for (Kind kind : Kind.values()) {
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
            double[] young = paced(producer, consumer, topics, 0, LEAD_IN, rate);
            double[] timed = paced(producer, consumer, topics, LEAD_IN, rate * LATENCY_SECONDS, rate);
            double tail = timed[(int) (0.99 * timed.length)];
            System.err.printf(
                    Locale.ROOT,
                    "%s: p50 %.0f ms, p99 %.0f ms, %d solves; up to %.0f ms in the lead-in%n",
                    kind,
                    timed[timed.length / 2],
                    tail,
                    contender.solves(),
                    young[young.length - 1]);
            return tail;
        } finally {
            deleteTopics(settings);
        }
    }

    /** Sends records at a steady rate until all are answered, and returns their latencies, shortest first. */
    private double[] paced(
            Producer<byte[], byte[]> producer,
            Consumer<byte[], byte[]> consumer,
            Topics topics,
            int first,
            int count,
            int rate) {
        double[] millis = new double[count];
        long began = System.nanoTime();
        var sending = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < count; LockSupport.parkNanos(1_000_000)) {
                for (double due = (System.nanoTime() - began) / 1e9 * rate; i < count && i <= due; i++) {
                    send(producer, topics, first + i);
                }
            }
        });
        int[] read = new int[STREAMS];
        for (int total = 0; total < count; sending.getNow(null)) {
            var records = consumer.poll(Duration.ofMillis(100));
            long now = System.nanoTime();
            for (var record : records) {
                int index = read[record.partition()]++ * STREAMS + record.partition();
                millis[index] = (now - began - index * 1e9 / rate) / 1e6;
            }
            total += records.count();
        }
        Arrays.sort(millis);
        return millis;
    }

    private void send(Producer<byte[], byte[]> producer, Topics topics, int index) {
        int stream = index % STREAMS;
        byte[] row = rows[(index / STREAMS + stream * rows.length / STREAMS) % rows.length];
        producer.send(new ProducerRecord<>(topics.samples().name(), stream, keys[stream], row));
    }

    private Contender start(Kind kind, Settings settings) {
        if (kind == Kind.BARE) {
            return new BareLoop(new Clients(settings, kafka.bootstrap()), topics(settings));
        }
        int pipelines = kind == Kind.ONE_PIPELINE ? 1 : 2;
        Service service = Service.start(settings.with(ServiceSettings.PIPELINES, pipelines));
        return new Contender() {
            @Override
            public long answered() {
                return service.api().status().samples() + service.api().status().deadLetters();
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
        return new Rig(kafka, "topics.partitions=" + STREAMS).settings(more);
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
