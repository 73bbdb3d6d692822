package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what a pipeline's streams hold, and chooses those that leave its memory. */
final class Eviction {
    private static final Logger LOG = LoggerFactory.getLogger(Eviction.class);

    /** A stream that has had a sample so lately does not make way for another, since it would soon be loaded again. */
    private static final int IN_USE_MILLIS = 60_000;

    final long idleMillis;
    final long maxBytes;

    private final int maxActive;
    private final SolveScheduler solves;
    private final Metrics metrics;
    private boolean warnedOfCrowding;

    /** As of the last commit, with the streams that have entered since. */
    private long bytes;

    private int count;
    private long unusedBytes;
    private int unused;

    Eviction(Wiring wiring, SolveScheduler solves) {
        this.solves = solves;
        Settings settings = wiring.settings();
        metrics = wiring.metrics();
        idleMillis = settings.get(ServiceSettings.IDLE_AFTER).toMillis();
        maxActive = Math.max(1, settings.get(ServiceSettings.MAX_ACTIVE) / settings.get(ServiceSettings.PIPELINES));
        maxBytes = wiring.heap().streams();
    }

    long bytes() {
        return bytes;
    }

    /** Whether one more of this size fits beside the streams that are in use. */
    boolean hasRoom(long more) {
        return count == unused || (count - unused < maxActive && bytes - unusedBytes + more <= maxBytes);
    }

    /** Returns whether some must now leave. */
    boolean entered(ActiveStream stream) {
        bytes += stream.heapBytes();
        count++;
        return isOver();
    }

    /** The idle streams, and as many more as the limits ask for. The last one in use always stays. */
    List<ActiveStream> leaving(Collection<ActiveStream> active, long otherBytes, long now) {
        bytes = otherBytes;
        count = active.size();
        unusedBytes = 0;
        unused = 0;
        boolean anyIdle = false;
        for (ActiveStream stream : active) {
            bytes += stream.heapBytes();
            anyIdle |= now - stream.usedAt() >= idleMillis;
            if (!isInUse(stream, now)) {
                unusedBytes += stream.heapBytes();
                unused++;
            }
        }
        return anyIdle || isOver() ? choose(active, now) : List.of();
    }

    /** Notes a stream that was chosen, and has left. */
    void evicted(ActiveStream stream) {
        boolean crowded = isInUse(stream, Clock.now());
        metrics.evicted(crowded ? Metrics.Eviction.CROWDED : Metrics.Eviction.IDLE);
        if (crowded && !warnedOfCrowding) {
            warnedOfCrowding = true;
            LOG.warn(
                    "the streams in use pass streams.max-active or their {} MiB of the heap, so some take turns in"
                            + " memory; that is slow, so raise the heap or add an instance",
                    maxBytes >> 20);
        }
    }

    /** The unused go first, and then those that have learned from all their fetched records. */
    private List<ActiveStream> choose(Collection<ActiveStream> active, long now) {
        List<ActiveStream> inOrder = new ArrayList<>(active);
        inOrder.sort(Comparator.comparingInt((ActiveStream each) -> !isInUse(each, now) ? 0 : each.isAhead() ? 1 : 2)
                .thenComparingLong(ActiveStream::usedAt));
        List<ActiveStream> leaving = new ArrayList<>();
        for (ActiveStream stream : inOrder) {
            if (isOver() || (now - stream.usedAt() >= idleMillis && !solves.isPending(stream))) {
                leaving.add(stream);
                bytes -= stream.heapBytes();
                count--;
                if (!isInUse(stream, now)) {
                    unusedBytes -= stream.heapBytes();
                    unused--;
                }
            }
        }
        return leaving;
    }

    private boolean isOver() {
        return count > maxActive || (bytes > maxBytes && count > 1);
    }

    /** The time for which its partition has been held up does not count, since its next samples may be waiting there. */
    private boolean isInUse(ActiveStream stream, long now) {
        return stream.home.servedUntil(now) - stream.usedAt() < Math.min(IN_USE_MILLIS, idleMillis);
    }
}
