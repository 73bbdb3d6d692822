package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The models that replays are making again. One that is given up leaves its stream to go on from its regimes alone. */
final class Rebuilds {
    private final CheckpointLoader loader;
    private final Function<String, ModelOptions> options;
    private final long maxBytes;
    private final Map<String, Rebuild> running = new LinkedHashMap<>();

    /** The streams that have had their turn in the replay of their home. */
    private final Map<String, OwnedPartition> met = new HashMap<>();

    Rebuilds(CheckpointLoader loader, Function<String, ModelOptions> options, long maxBytes) {
        this.loader = loader;
        this.options = options;
        this.maxBytes = maxBytes;
    }

    boolean isRunning(String name) {
        return running.containsKey(name);
    }

    boolean hasMet(String name) {
        return met.containsKey(name);
    }

    /** Starts one when it first meets a stream. */
    @Nullable
    Rebuild of(String name, OwnedPartition home, StoredStream stored) {
        LightCheckpoint light = met.put(name, home) == null ? loader.latestLight(home, stored) : null;
        if (light != null && light.regimes().sensors() != null) {
            StreamModel empty = StreamModel.create(options.apply(name));
            DynamicsState dynamics = light.regimes().dynamics();
            if (dynamics != null && dynamics.stagger() != null) {
                empty.stagger(dynamics.stagger());
            }
            running.put(name, new Rebuild(name, home, empty, light.beginning(), stored.summary()));
        }
        return running.get(name);
    }

    /** Ends a stream's, and returns it. */
    @Nullable
    Rebuild take(String name) {
        return running.remove(name);
    }

    void dropAll(Predicate<OwnedPartition> homes) {
        met.entrySet().removeIf(stream -> {
            boolean goes = homes.test(stream.getValue());
            if (goes) {
                take(stream.getKey());
            }
            return goes;
        });
    }

    Collection<Rebuild> all() {
        return running.values();
    }

    /** Half a model cannot be evicted, so the latest are given up if the heap has no room. Returns what the rest hold. */
    long trim() {
        long bytes = 0;
        for (Iterator<Rebuild> next = running.values().iterator(); next.hasNext(); ) {
            long more = next.next().footprint.bytes();
            if (bytes + more <= maxBytes) {
                bytes += more;
            } else {
                next.remove();
            }
        }
        return bytes;
    }
}
