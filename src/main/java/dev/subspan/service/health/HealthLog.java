package dev.subspan.service.health;

import dev.subspan.engine.HealthStatus;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What the digests say of one stream's health. Any thread may use it. */
public final class HealthLog {
    private static final int SNAPSHOTS = 32;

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

    /** The latest comes last. */
    synchronized List<HealthDigest.Snapshot> snapshots() {
        return List.copyOf(snapshots);
    }
}
