package dev.subspan.service.metrics;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Solve;
import dev.subspan.service.api.HistoryApi;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One registry, with each counter declared. Any thread may use it. */
public final class Metrics implements AutoCloseable {

    /** Why a solve gave no result. */
    public enum Failure {
        ERROR,
        DEADLINE
    }

    /** Why a stream left memory. */
    public enum Eviction {
        IDLE,
        /** It was in use, but there was no room. */
        CROWDED
    }

    private final PrometheusMeterRegistry registry = registry();
    private final JvmGcMetrics collector = new JvmGcMetrics();

    private final Map<Answer.Status, Counter> samples = new EnumMap<>(Answer.Status.class);
    private final Map<Refusal, Counter> deadLetters =
            counters("dead.letters", "Records refused.", "reason", Refusal.class);
    private final Map<Event.Type, Counter> events = counters("events", "Changes to regimes.", "type", Event.Type.class);
    private final Map<Failure, Counter> solveFailures =
            counters("solve.failures", "Full solves that gave no result.", "reason", Failure.class);
    private final Map<Eviction, Counter> evictions =
            counters("evictions", "Streams that left memory.", "reason", Eviction.class);
    private final Counter tombstones = counter("tombstones", "Records without a value, which are skipped.");
    private final Counter lateReadings = counter("late.readings", "Readings that came after their instant had closed.");
    private final Counter commits = counter("transactions", "Kafka transactions.", "outcome", "committed");
    private final Counter aborts = counter("transactions", "Kafka transactions.", "outcome", "aborted");
    private final Counter rebalances = counter("rebalances", "Times that a pipeline gained or lost partitions.");
    private final Counter checkpoints = counter("checkpoints", "Checkpoints written.");
    private final Counter checkpointBytes = counter("checkpoint.bytes", "Bytes of checkpoints written.");
    private final Counter fallbacks = counter("checkpoint.fallbacks", "Streams restored with some learning lost.");
    private final Counter registryRetries = counter("registry.retries", "Waits for the schema registry.");
    private final Counter refusedWrites = counter("refused.writes", "Writes to the directory or the runs that failed.");
    private final Timer latency = timer("latency", "From a record's Kafka timestamp to the commit of its answer.");
    private final Timer solveTime = timer("solve", "The time of a full solve.");
    private final DistributionSummary solveSteps = DistributionSummary.builder("solve.steps")
            .description("The steps of a full solve.")
            .register(registry);

    private volatile @Nullable StreamSeries streams;

    public Metrics() {
        for (Answer.Status status : Answer.Status.values()) {
            if (status != Answer.Status.REJECTED) {
                samples.put(status, counter("samples", "Samples answered.", "status", label(status)));
            }
        }
        collector.bindTo(registry);
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new ProcessorMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
        new FileDescriptorMetrics().bindTo(registry);
    }

    /** Prometheus text. */
    public String scrape() {
        StreamSeries series = streams;
        if (series != null) {
            series.refresh();
        }
        return registry.scrape();
    }

    /** Gives series of their own to the first so many streams. */
    public void nameStreams(int most, Supplier<List<HistoryApi.Machine>> worstFirst) {
        streams = most == 0 ? null : new StreamSeries(registry, most, worstFirst);
    }

    public void gauge(String name, String help, Supplier<Number> value, String... labels) {
        Gauge.builder(name, value).description(help).tags(labels).register(registry);
    }

    @SuppressWarnings("EnumOrdinal")
    public void committed(Tally tally) {
        long now = System.currentTimeMillis();
        samples.forEach((status, counter) -> counter.increment((double) tally.answers[status.ordinal()]));
        tally.refusals.forEach(kind -> increment(deadLetters, kind));
        tally.events.forEach(type -> increment(events, type));
        tally.sentAt.forEach(time -> latency.record(Duration.ofMillis(Math.max(0, now - time))));
        tombstones.increment(tally.tombstones);
        lateReadings.increment((double) tally.lateReadings);
        checkpoints.increment(tally.checkpoints);
        checkpointBytes.increment((double) tally.checkpointBytes);
        commits.increment();
    }

    public void aborted() {
        aborts.increment();
    }

    public void rebalanced() {
        rebalances.increment();
    }

    public void evicted(Eviction reason) {
        increment(evictions, reason);
    }

    public void fellBack() {
        fallbacks.increment();
    }

    public Counter logResets(String topic) {
        return counter("log.resets", "Times that a log went backwards.", "topic", topic);
    }

    public void writeRefused() {
        refusedWrites.increment();
    }

    public void registryRetry() {
        registryRetries.increment();
    }

    public void solved(Solve.Summary summary, Duration time) {
        solveTime.record(time);
        solveSteps.record(summary.steps());
        String method = summary.method().toLowerCase(Locale.ROOT);
        counter("solves", "Full solves that gave a result.", "method", method).increment();
    }

    public void solveFailed(Failure reason) {
        increment(solveFailures, reason);
    }

    public long samples() {
        return (long) samples.values().stream().mapToDouble(Counter::count).sum();
    }

    public long deadLetters() {
        return (long) deadLetters.values().stream().mapToDouble(Counter::count).sum();
    }

    @Override
    public void close() {
        collector.close();
        registry.close();
    }

    private static PrometheusMeterRegistry registry() {
        var registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        // It counts nanoseconds, which Prometheus's rules forbid.
        registry.config().meterFilter(MeterFilter.deny(id -> id.getName().endsWith("process.cpu.time")));
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public Meter.Id map(Meter.Id id) {
                return id.withName("subspan." + prometheusName(id.getName()));
            }
        });
        return registry;
    }

    /** Micrometer's names for these break Prometheus's rules. */
    private static String prometheusName(String name) {
        return switch (name) {
            case "system.cpu.count" -> "system.cpus";
            case "jvm.buffer.count" -> "jvm.buffer";
            default -> name;
        };
    }

    private Counter counter(String name, String help, String... labels) {
        return Counter.builder(name).description(help).tags(labels).register(registry);
    }

    private <E extends Enum<E>> Map<E, Counter> counters(String name, String help, String label, Class<E> type) {
        Map<E, Counter> counters = new EnumMap<>(type);
        for (E value : type.getEnumConstants()) {
            counters.put(value, counter(name, help, label, label(value)));
        }
        return counters;
    }

    private Timer timer(String name, String help) {
        Duration[] bounds = LongStream.of(10, 25, 50, 100, 150, 250, 500, 1000, 2500, 5000, 15_000, 60_000, 300_000)
                .mapToObj(Duration::ofMillis)
                .toArray(Duration[]::new);
        return Timer.builder(name)
                .description(help)
                .serviceLevelObjectives(bounds)
                .register(registry);
    }

    private static <E> void increment(Map<E, Counter> counters, E key) {
        Objects.requireNonNull(counters.get(key)).increment();
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
