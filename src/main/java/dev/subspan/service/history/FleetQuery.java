package dev.subspan.service.history;

import dev.subspan.config.HistorySettings;
import dev.subspan.config.Settings;
import dev.subspan.history.Periods;
import dev.subspan.service.api.HistoryApi.Fleet;
import dev.subspan.service.api.HistoryApi.Health;
import dev.subspan.service.api.HistoryApi.Machine;
import dev.subspan.service.health.Peers;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** How all the machines stand now. */
final class FleetQuery {

    private static final int STRIP_CELLS = 96;

    private static final Comparator<Machine> WORST_FIRST = Comparator.comparing(
                    (Machine machine) -> machine.health() != Health.DEPARTED)
            .thenComparingDouble(machine -> -excess(machine))
            .thenComparing(Machine::health)
            .thenComparing(Machine::name);

    private final Sources sources;
    private final Function<String, StreamLog> logs;
    private final Peers peers;

    FleetQuery(Sources sources, Function<String, StreamLog> logs) {
        this.sources = sources;
        this.logs = logs;
        peers = new Peers(sources.settings());
    }

    Fleet fleet(Predicate<String> names, int limit) {
        List<Machine> all = machines(names);
        long now = System.currentTimeMillis();
        long to = Math.min(
                now,
                all.stream()
                        .map(Machine::last)
                        .filter(Objects::nonNull)
                        .max(Long::compare)
                        .orElse(now));
        long earliest = all.stream()
                .map(Machine::first)
                .filter(Objects::nonNull)
                .min(Long::compare)
                .orElse(to);
        long from = Math.min(to, Math.max(earliest, to - TopicFollower.DAY.toMillis()));
        Settings settings = sources.settings();
        return new Fleet(
                from,
                to,
                all.size(),
                (int) all.stream()
                        .filter(each -> each.health() == Health.DEPARTED)
                        .count(),
                (int) all.stream().filter(Machine::quiet).count(),
                all.stream()
                        .limit(limit)
                        .map(each -> each.withStrip(logs.apply(each.name())
                                .past(null, sources.edits().of(each.name()))
                                .strip(from, to, STRIP_CELLS)))
                        .toList(),
                Periods.zoneIn(settings).map(ZoneId::getId).orElse(null),
                settings.get(HistorySettings.SHIFTS).stream()
                        .map(LocalTime::toString)
                        .toList());
    }

    /** The worst first, without strips. */
    List<Machine> machines(Predicate<String> names) {
        long now = System.currentTimeMillis();
        Map<String, Peers.Standing> standings = peers.standings(() -> sources.directory().homes().keySet().stream()
                .collect(Collectors.toMap(name -> name, name -> logs.apply(name).health())));
        boolean hasDigests = sources.topics().digests() != null;
        return sources.directory().homes().keySet().stream()
                .filter(names)
                .map(name -> {
                    var fleet = sources.settings().fleetOf(name);
                    return logs.apply(name)
                            .machine(
                                    new StreamLog.Context(
                                            name,
                                            fleet == null ? null : fleet.name(),
                                            standings.get(name),
                                            sources.edits().of(name)),
                                    now,
                                    hasDigests);
                })
                .sorted(WORST_FIRST)
                .toList();
    }

    /** How far a machine has departed, or else how far it is from its peers, where that is unusual. */
    private static double excess(Machine machine) {
        if (machine.health() == Health.DEPARTED) {
            return Objects.requireNonNullElse(machine.departure(), 0.0);
        }
        double fromPeers = Objects.requireNonNullElse(machine.peerDeparture(), 0.0);
        return fromPeers > 1 ? fromPeers : 0;
    }
}
