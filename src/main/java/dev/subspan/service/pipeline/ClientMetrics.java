package dev.subspan.service.pipeline;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** A few of the Kafka clients' metrics. Most of the rest are for each topic or node, or break Prometheus's rules. */
public final class ClientMetrics {

    /** A metric as the client names it, and as Subspan does. */
    public record Kept(String group, String source, double scale, String name, String help) {}

    public static final List<Kept> ALL = List.of(
            consumer("bytes-consumed-rate", 1, "bytes.per.second", "Bytes fetched."),
            consumer("fetch-latency-avg", 1e-3, "fetch.latency.seconds", "The mean time of a fetch."),
            consumer("fetch-throttle-time-avg", 1e-3, "throttle.seconds", "The mean delay that quotas add."),
            producer("outgoing-byte-rate", 1, "bytes.per.second", "Bytes sent."),
            producer("request-latency-avg", 1e-3, "request.latency.seconds", "The mean time of a request."),
            producer("produce-throttle-time-avg", 1e-3, "throttle.seconds", "The mean delay that quotas add."),
            producer("record-retry-rate", 1, "retries.per.second", "Records sent again."),
            producer("buffer-available-bytes", 1, "buffer.available.bytes", "Room left for unsent records."));

    private ClientMetrics() {}

    static void read(Map<MetricName, ? extends Metric> client, Map<String, Double> into) {
        client.forEach((name, metric) -> {
            for (Kept kept : ALL) {
                if (kept.source().equals(name.name())
                        && kept.group().equals(name.group())
                        && name.tags().size() == 1
                        && metric.metricValue() instanceof Double value
                        && !value.isNaN()) {
                    into.put(kept.name(), value * kept.scale());
                }
            }
        });
    }

    /** How many connections a consumer has made. */
    static DoubleSupplier connections(Map<MetricName, ? extends Metric> consumer) {
        Metric total = consumer.values().stream()
                .filter(metric -> metric.metricName().name().equals("connection-creation-total"))
                .findFirst()
                .orElseThrow();
        return () -> (Double) total.metricValue();
    }

    private static Kept consumer(String source, double scale, String name, String help) {
        return new Kept("consumer-fetch-manager-metrics", source, scale, "kafka.consumer." + name, help);
    }

    private static Kept producer(String source, double scale, String name, String help) {
        return new Kept("producer-metrics", source, scale, "kafka.producer." + name, help);
    }
}
