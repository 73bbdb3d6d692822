package dev.subspan.service;

import dev.subspan.linalg.Backend;
import dev.subspan.service.api.Status;
import dev.subspan.service.memory.HeapShares;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.service.pipeline.ClientMetrics;
import dev.subspan.service.pipeline.PipelineStatus;
import dev.subspan.service.pipeline.PipelineVerticle;
import dev.subspan.service.share.Exchange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pipelines of this process taken together, as other threads see them. */
final class Pipelines {

    private final List<PipelineVerticle> all = new CopyOnWriteArrayList<>();
    private final int expected;
    private final BrokerWatch watch;
    private final Metrics metrics;
    private final Exchange exchange;
    private volatile String instance = "";

    Pipelines(int expected, BrokerWatch watch, Exchange exchange, Metrics metrics) {
        this.exchange = exchange;
        this.expected = expected;
        this.watch = watch;
        this.metrics = metrics;
    }

    void name(String name) {
        instance = name;
    }

    void add(PipelineVerticle pipeline) {
        String number = Integer.toString(all.size());
        all.add(pipeline);
        for (ClientMetrics.Kept kept : ClientMetrics.ALL) {
            metrics.gauge(
                    kept.name(),
                    kept.help(),
                    () -> pipeline.status().clientMetrics().getOrDefault(kept.name(), 0.0),
                    "pipeline",
                    number);
        }
    }

    void declareGauges(HeapShares heap) {
        metrics.gauge("ready", "1 while this instance is ready.", () -> status().ready() ? 1 : 0);
        metrics.gauge("lag.records", "Records of owned partitions that wait for an answer.", () -> status().lag());
        metrics.gauge("partitions", "Partitions of the samples topic that it owns.", () -> owned().size());
        metrics.gauge("clusters", "Live regimes of the streams kept here.", () -> sum(PipelineStatus.Census::clusters));
        metrics.gauge(
                "solves.pending", "Full solves that are due or running.", () -> sum(PipelineStatus.Census::solves));
        metrics.gauge(
                "standby",
                "1 while it waits for instances of another release to stop.",
                () -> all.stream().anyMatch(pipeline -> pipeline.status().standingBy()) ? 1 : 0);
        metrics.gauge(
                "openblas",
                "1 on OpenBLAS, and 0 on the slower ojAlgo.",
                () -> Backend.active() == Backend.OPENBLAS ? 1 : 0);
        metrics.gauge("streams.heap.bytes", "The heap that streams hold.", () -> sum(PipelineStatus.Census::heapBytes));
        metrics.gauge("streams.heap.max.bytes", "The heap that streams may hold.", () -> heap.streams() * expected);
        String help = "Streams kept here.";
        metrics.gauge("streams", help, () -> sum(PipelineStatus.Census::active), "state", "active");
        metrics.gauge("streams", help, () -> sum(PipelineStatus.Census::idle), "state", "idle");
        metrics.gauge("streams", help, () -> sum(PipelineStatus.Census::stopped), "state", "stopped");
    }

    List<PipelineVerticle> all() {
        return all;
    }

    @Nullable
    PipelineVerticle owner(int partition) {
        return all.stream()
                .filter(pipeline -> pipeline.status().answered().containsKey(partition))
                .findFirst()
                .orElse(null);
    }

    List<Integer> owned() {
        return all.stream()
                .flatMap(pipeline -> pipeline.status().answered().keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    long lag(int partition) {
        return watch.lag(partition);
    }

    Status status() {
        List<String> problems = new ArrayList<>(all.size() < expected ? List.of("it is starting") : List.of());
        Stream.of(watch.problem(), exchange.problem()).filter(Objects::nonNull).forEach(problems::add);
        all.forEach(pipeline -> problems.addAll(pipeline.status().problems()));
        List<Integer> owned = owned();
        return new Status(
                instance,
                all.stream().noneMatch(PipelineVerticle::isBroken),
                problems.stream().distinct().toList(),
                owned.stream().mapToLong(this::lag).sum(),
                owned,
                metrics.samples(),
                metrics.deadLetters(),
                all.stream()
                        .flatMap(pipeline -> pipeline.status().conflicts().stream())
                        .toList());
    }

    private long sum(ToLongFunction<PipelineStatus.Census> count) {
        return all.stream()
                .mapToLong(pipeline -> count.applyAsLong(pipeline.status().census()))
                .sum();
    }
}
