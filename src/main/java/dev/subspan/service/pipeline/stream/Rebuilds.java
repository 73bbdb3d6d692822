package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.SensorState;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The models that replays are making again. One that is given up leaves its stream to go on from its regimes alone. */
final class Rebuilds {
    private final CheckpointLoader loader;
    private final Function<String, ModelOptions> options;
    private final long maxBytes;
    private final Map<String, Rebuild> running = new HashMap<>();

    /** The streams that have had their turn in the replay of their home. */
    private final Map<String, OwnedPartition> met = new HashMap<>();

    private long heapBytes;

    Rebuilds(CheckpointLoader loader, Function<String, ModelOptions> options, long maxBytes) {
        this.loader = loader;
        this.options = options;
        this.maxBytes = maxBytes;
    }

    boolean hasMet(String name) {
        return met.containsKey(name);
    }

    /** Starts one when it first meets a stream, if the heap has room: half a model cannot be evicted. */
    @Nullable
    Rebuild of(String name, OwnedPartition home, StoredStream stored) {
        LightCheckpoint light = met.put(name, home) == null ? loader.latestLight(home, stored) : null;
        SensorState regimes = light == null ? null : light.regimes().sensors();
        if (light != null && regimes != null) {
            int width =
                    regimes.learned() == null ? 0 : regimes.learned().layout().width();
            long bytes =
                    Footprint.of(regimes.position(), width, options.apply(name).window(), 0);
            if (heapBytes + bytes <= maxBytes) {
                heapBytes += bytes;
                running.put(
                        name,
                        new Rebuild(
                                name,
                                home,
                                StreamModel.create(options.apply(name)),
                                light.beginning(),
                                stored.summary(),
                                bytes));
            }
        }
        return running.get(name);
    }

    /** Ends a stream's, and returns it. */
    @Nullable
    Rebuild take(String name) {
        Rebuild rebuild = running.remove(name);
        heapBytes -= rebuild == null ? 0 : rebuild.heapBytes;
        return rebuild;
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

    long heapBytes() {
        return heapBytes;
    }
}
