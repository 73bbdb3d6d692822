package dev.subspan.service.health;

import dev.subspan.config.Fleet;
import dev.subspan.config.Settings;
import dev.subspan.engine.Deviation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/** How each machine stands beside its peers: those of its fleet or, where no fleet is set, those with its channels. */
public final class Peers {
    /** A comparison is kept for this many times as long as it took, so that a large fleet costs a small share of a core. */
    private static final int KEPT = 10;

    private static final long INSTANT_NANOS = 200_000_000;

    private final Settings settings;
    private Map<String, Standing> standings = Map.of();
    private long staleAt = System.nanoTime();

    /**
     * One machine beside its peers.
     *
     * @param departure above 1, the machine is unlike its peers in the same regime
     * @param channels those that make it so, worst first; the peers give the expected values
     */
    public record Standing(double departure, List<Deviation> channels) {}

    public Peers(Settings settings) {
        this.settings = settings;
    }

    /** By stream, for those that have enough samples and peers. It may take seconds, so it is not for an event loop. */
    public synchronized Map<String, Standing> standings(Supplier<Map<String, HealthLog>> logs) {
        long start = System.nanoTime();
        if (start - staleAt >= 0) {
            standings = compare(logs.get());
            long took = System.nanoTime() - start;
            staleAt = took < INSTANT_NANOS ? start : start + KEPT * took;
        }
        return standings;
    }

    private Map<String, Standing> compare(Map<String, HealthLog> logs) {
        Map<Set<String>, Map<String, List<HealthDigest.Snapshot>>> groups = new HashMap<>();
        logs.forEach((stream, log) -> {
            List<HealthDigest.Snapshot> snapshots = log.snapshots();
            Fleet fleet = settings.fleetOf(stream);
            if (!snapshots.isEmpty() && (fleet != null || settings.fleets().isEmpty())) {
                Set<String> kind = fleet == null
                        ? Set.copyOf(snapshots.get(snapshots.size() - 1).channels())
                        : Set.of(fleet.name());
                groups.computeIfAbsent(kind, any -> new TreeMap<>()).put(stream, snapshots);
            }
        });
        Map<String, Standing> all = new HashMap<>();
        groups.values().forEach(group -> all.putAll(PeerComparison.of(group)));
        return all;
    }
}
