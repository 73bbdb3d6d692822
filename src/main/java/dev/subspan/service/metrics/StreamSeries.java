package dev.subspan.service.metrics;

import dev.subspan.service.api.HistoryApi.Health;
import dev.subspan.service.api.HistoryApi.Machine;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The series that name a stream, for at most so many streams. */
final class StreamSeries {

    private record Family(MultiGauge gauge, Function<Machine, @Nullable Number> value, boolean named) {}

    private final List<Family> families = new ArrayList<>();
    private final int most;
    private final Supplier<List<Machine>> worstFirst;
    private volatile int leftOut;

    StreamSeries(MeterRegistry registry, int most, Supplier<List<Machine>> worstFirst) {
        this.most = most;
        this.worstFirst = worstFirst;
        families.add(new Family(gauge(registry, "regime", "The id of a stream's regime."), Machine::cluster, true));
        add(registry, "departure", "How far a stream is from its baseline.", Machine::departure);
        add(
                registry,
                "departed",
                "1 from a stream's departed event until it recovers.",
                each -> each.health() == Health.DEPARTED ? 1 : 0);
        add(registry, "peer.departure", "How unlike its peers a stream is.", Machine::peerDeparture);
        add(
                registry,
                "quiet",
                "1 while a stream has been silent for much longer than usual.",
                each -> each.quiet() ? 1 : 0);
        add(
                registry,
                "last.seen.timestamp.seconds",
                "When a stream's latest sample came.",
                each -> seconds(each.lastSeen()));
        add(
                registry,
                "new.regime.timestamp.seconds",
                "When a stream last had a new regime.",
                each -> seconds(each.newRegimeAt()));
        Gauge.builder("streams.unreported", () -> leftOut)
                .description("Streams kept here that metrics.streams leaves without series.")
                .register(registry);
    }

    synchronized void refresh() {
        List<Machine> all = worstFirst.get();
        leftOut = Math.max(0, all.size() - most);
        for (Family family : families) {
            List<MultiGauge.Row<?>> rows = new ArrayList<>();
            for (Machine machine : all.subList(0, all.size() - leftOut)) {
                Number value = family.value().apply(machine);
                Tags tags = Tags.of("stream", machine.name());
                if (value != null) {
                    rows.add(MultiGauge.Row.of(
                            family.named() ? tags.and("name", Objects.requireNonNullElse(machine.regime(), "")) : tags,
                            value));
                }
            }
            family.gauge().register(rows, true);
        }
    }

    private void add(MeterRegistry registry, String name, String help, Function<Machine, @Nullable Number> value) {
        families.add(new Family(gauge(registry, name, help), value, false));
    }

    private static MultiGauge gauge(MeterRegistry registry, String name, String help) {
        return MultiGauge.builder("stream." + name).description(help).register(registry);
    }

    private static @Nullable Double seconds(@Nullable Long millis) {
        return millis == null ? null : millis / 1000.0;
    }
}
