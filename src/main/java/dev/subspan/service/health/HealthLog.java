package dev.subspan.service.health;

import dev.subspan.engine.HealthStatus;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What the digests say of one stream's health. Any thread may use it. */
public final class HealthLog {
    private static final int SNAPSHOTS = 32;
    private static final int SNAPSHOT_BYTES = 64;
    private static final int NAME_BYTES = 60;

    private final Deque<HealthDigest.Snapshot> snapshots = new ArrayDeque<>(0);
    private HealthStatus status = HealthStatus.UNWATCHED;

    public synchronized void add(HealthDigest digest) {
        status = digest.status();
        HealthDigest.Snapshot next = digest.snapshot();
        if (next == null) {
            return;
        }
        HealthDigest.Snapshot last = snapshots.peekLast();
        boolean sameNames = last != null && last.channels().equals(next.channels());
        snapshots.add(
                last != null && sameNames
                        ? new HealthDigest.Snapshot(last.channels(), next.mean(), next.spread())
                        : next);
        if (snapshots.size() > SNAPSHOTS) {
            snapshots.remove();
        }
    }

    public synchronized HealthStatus status() {
        return status;
    }

    public synchronized long heapBytes() {
        HealthDigest.Snapshot last = snapshots.peekLast();
        return last == null
                ? 0
                : snapshots.size() * bytesOf(last)
                        + (long) NAME_BYTES * last.channels().size();
    }

    /** Drops the oldest snapshots until it holds no more than so many bytes. */
    public synchronized void trim(long most) {
        while (heapBytes() > most) {
            snapshots.remove();
        }
    }

    private static long bytesOf(HealthDigest.Snapshot snapshot) {
        return SNAPSHOT_BYTES + 2L * Double.BYTES * snapshot.mean().length;
    }

    /** The latest comes last. */
    synchronized List<HealthDigest.Snapshot> snapshots() {
        return List.copyOf(snapshots);
    }
}
