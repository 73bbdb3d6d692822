package dev.subspan.service.pipeline.stream;

import dev.subspan.kafka.BackgroundReader;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The models that are being read in the background, or have been and wait to be opened. */
final class Loads {

    /** A model takes about three times the bytes of its checkpoint. It is counted once it is open. */
    private static final int EXPANSION = 3;

    private static final int STREAM_BYTES = 32 << 10;

    /** So that one which is needed at once does not wait long behind them. */
    private static final int MOST = 64;

    /** Whoever has asked for a model looks for it more often than this, or has gone. */
    private static final int UNCLAIMED_MILLIS = 5000;

    private static final class Load {
        final OwnedPartition home;
        final long bytes;
        final Future<CheckpointLoader.Outcome> outcome;
        long wantedAt = Clock.now();

        Load(OwnedPartition home, long bytes, Future<CheckpointLoader.Outcome> outcome) {
            this.home = home;
            this.bytes = bytes;
            this.outcome = outcome;
        }
    }

    private final BackgroundReader reader;
    private final CheckpointLoader loader;
    private final long maxBytes;
    private final Map<String, Load> loads = new HashMap<>();
    private long bytes;

    Loads(BackgroundReader reader, CheckpointLoader loader, long maxBytes) {
        this.reader = reader;
        this.loader = loader;
        this.maxBytes = maxBytes;
    }

    static long likelyBytes(StoredStream stored) {
        return STREAM_BYTES + EXPANSION * stored.largestBytes();
    }

    boolean has(String name) {
        return loads.containsKey(name);
    }

    /** Each partition may always have one, so that none waits for the others for ever. */
    Readiness request(String name, OwnedPartition home, StoredStream stored) {
        Load load = loads.get(name);
        if (load != null) {
            load.wantedAt = Clock.now();
            return load.outcome.isDone() ? Readiness.READY : Readiness.LOADING;
        }
        long likely = likelyBytes(stored);
        if ((loads.size() >= MOST || bytes + likely > maxBytes)
                && loads.values().stream().anyMatch(other -> other.home == home)) {
            return Readiness.QUEUED;
        }
        List<StoredStream.Checkpoint> sound = stored.sound();
        loads.put(name, new Load(home, likely, reader.submit(own -> loader.read(own, name, home.checkpoints, sound))));
        bytes += likely;
        return Readiness.LOADING;
    }

    /** Null unless it was requested. Waits if it is still being read. */
    CheckpointLoader.@Nullable Outcome take(String name) {
        Load load = loads.remove(name);
        if (load == null) {
            return null;
        }
        bytes -= load.bytes;
        return BackgroundReader.resultOf(load.outcome);
    }

    void dropUnclaimed(long now) {
        drop(load -> now - load.wantedAt >= UNCLAIMED_MILLIS);
    }

    void dropAll(OwnedPartition home) {
        drop(load -> load.home == home);
    }

    private void drop(Predicate<Load> goes) {
        loads.values().removeIf(load -> {
            boolean going = goes.test(load);
            if (going) {
                load.outcome.cancel(false);
                bytes -= load.bytes;
            }
            return going;
        });
    }
}
