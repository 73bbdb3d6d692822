package dev.subspan.service.pipeline.stream;

import dev.subspan.kafka.Directory;
import dev.subspan.kafka.StoredStream;
import dev.subspan.kafka.Summary;
import dev.subspan.service.pipeline.input.DecodedBatch;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Where each of a pipeline's streams is: in memory, on its way there, or lent to another thread; and whether more fit. */
public final class Residency implements DecodedBatch.Streams {

    /** What must be known of a stream while it cannot be looked at. */
    private record Loan(ActiveStream stream, Summary summary, long firstUnsaved, long heapBytes, boolean mustSave) {}

    final Eviction eviction;
    final Loads loads;

    private final Map<String, Loan> loans = new HashMap<>();
    private final Rebuilds rebuilds;
    private final EarlySolves early;
    private final Directory directory;
    private final Map<String, ActiveStream> active;
    private final Outputs outputs;
    private long fleetBytes;

    Residency(
            Wiring wiring,
            Map<String, ActiveStream> active,
            Rebuilds rebuilds,
            SolveScheduler solves,
            EarlySolves early,
            Loads loads,
            Outputs outputs) {
        this.active = active;
        this.rebuilds = rebuilds;
        this.early = early;
        directory = wiring.exchange().directory();
        eviction = new Eviction(wiring, solves);
        this.loads = loads;
        this.outputs = outputs;
    }

    /** Has its model read in the background, if it needs that. A light checkpoint is small, and is read when opened. */
    public Readiness request(String name, OwnedPartition home) {
        ActiveStream stream = active.get(name);
        if (stream != null) {
            // One that moves between two partitions of this pipeline is in memory at its first home.
            return stream.home == home && !early.isBusy(stream) ? Readiness.READY : Readiness.LOADING;
        } else if (loans.containsKey(name)
                || (directory.isArriving(name, home.number()) && !home.stopped.containsKey(name))) {
            return Readiness.LOADING;
        } else if (!loads.has(name) && home.checkpoints.find(name) != null) {
            // It may have left with the last commit.
            outputs.settle();
        }
        StoredStream stored = home.checkpoints.find(name);
        return stored == null || stored.isEmpty() || stored.summary().light() || home.stopped.containsKey(name)
                ? Readiness.READY
                : loads.request(name, home, stored);
    }

    /** Whether it is stored, and opening it would push out a stream that is in use. */
    public boolean isCrowdedOut(String name, OwnedPartition home) {
        StoredStream stored = holds(name) || home.stopped.containsKey(name) ? null : home.checkpoints.find(name);
        return stored != null && !eviction.hasRoom(Loads.likelyBytes(stored));
    }

    /** Whether its next readings need no checkpoint to be loaded. */
    public boolean isAtHand(String name) {
        return active.containsKey(name) || rebuilds.isRunning(name);
    }

    @Override
    public DecodedBatch.Entry entry(String name) {
        if (isAtHand(name) || rebuilds.hasMet(name)) {
            return DecodedBatch.Entry.NONE;
        }
        return directory.home(name) == null ? DecodedBatch.Entry.CREATION : DecodedBatch.Entry.LOADING;
    }

    @Override
    public int width(String name) {
        ActiveStream stream = active.get(name);
        return stream == null ? 0 : stream.width();
    }

    /** During a replay: the offset before which a stream has nothing to learn; the greatest long if it is not stored. */
    public long learnedUntil(String name, OwnedPartition home) {
        outputs.settle();
        StoredStream stored = home.checkpoints.find(name);
        long marked = home.checkpoints.mark(name).until();
        return stored == null ? Long.MAX_VALUE : Math.max(stored.summary().offset(), marked);
    }

    /** Whether its model is in memory, lent or not. */
    public boolean holds(String name) {
        return active.containsKey(name) || loans.containsKey(name);
    }

    /** False for a stream that has moved, or was deleted. */
    public boolean isAtHome(String name, int partition) {
        return Objects.equals(directory.home(name), partition);
    }

    /** As it is in memory, or was when it was lent or last saved. */
    public Summary summary(String name, OwnedPartition home) {
        ActiveStream stream = active.get(name);
        Loan loan = loans.get(name);
        StoredStream stored = home.checkpoints.find(name);
        if (stream != null) {
            return stream.summary();
        }
        return loan != null ? loan.summary : stored != null ? stored.summary() : Summary.NONE;
    }

    /** Whether an early solve of it has yet to be adopted and announced. */
    public boolean owesSolve(String name) {
        ActiveStream stream = active.get(name);
        return stream != null && early.has(stream);
    }

    public boolean isLent(String name) {
        return loans.containsKey(name);
    }

    /** Says how much is held beside the models: what is known of all streams, and the copies of shared ones. */
    public void fleetHolds(long bytes) {
        fleetBytes = bytes;
    }

    /** All that counts against the streams' share of the heap. */
    public long heapBytes() {
        return eviction.bytes();
    }

    /** Those that have left memory, and not for want of room alone. */
    public int countIdle(OwnedPartition home) {
        long before = System.currentTimeMillis() - eviction.idleMillis;
        return (int) home.checkpoints.all().entrySet().stream()
                .filter(stored -> stored.getValue().savedAt() <= before && !holds(stored.getKey()))
                .count();
    }

    List<ActiveStream> leaving(long now) {
        loads.dropUnclaimed(now);
        long lentBytes = loans.values().stream().mapToLong(Loan::heapBytes).sum();
        return eviction.leaving(active.values(), fleetBytes + rebuilds.trim() + lentBytes, now);
    }

    void lend(ActiveStream stream, boolean mustSave) {
        stream.forgetBeginning();
        stream.lent(true);
        active.remove(stream.name);
        loans.put(stream.name, new Loan(stream, stream.summary(), stream.firstUnsaved(), stream.heapBytes(), mustSave));
    }

    /** Returns whether it had to be saved when it was lent. */
    boolean takeBack(ActiveStream stream) {
        stream.lent(false);
        active.put(stream.name, stream);
        return Objects.requireNonNull(loans.remove(stream.name)).mustSave;
    }

    /** Adds what a restore would have to replay for the streams that are lent, or being made again. */
    void addFirstUnsaved(Map<OwnedPartition, Long> first) {
        loans.values().forEach(loan -> first.merge(loan.stream.home, loan.firstUnsaved, Math::min));
        rebuilds.all().forEach(rebuild -> first.merge(rebuild.home, rebuild.from(), Math::min));
    }

    /** Before a partition's streams are dropped, its lent ones with them. */
    void release(OwnedPartition home) {
        loads.dropAll(home);
        rebuilds.dropAll(home::equals);
        loans.values().stream()
                .map(Loan::stream)
                .filter(stream -> stream.home == home)
                .toList()
                .forEach(this::takeBack);
    }
}
