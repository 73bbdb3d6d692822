package dev.subspan.service.pipeline.stream;

import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses the streams that leave a pipeline's memory. */
final class Eviction {
    private static final Logger LOG = LoggerFactory.getLogger(Eviction.class);

    /** The rest is for records under way, and for the collector. */
    private static final double HEAP_SHARE = 0.6;

    final long idleMillis;
    final int maxActive;
    final long maxBytes;

    private final SolveScheduler solves;
    private boolean warnedOfCrowding;

    Eviction(Settings settings, SolveScheduler solves) {
        this.solves = solves;
        idleMillis = settings.get(ServiceSettings.IDLE_AFTER).toMillis();
        int pipelines = settings.get(ServiceSettings.PIPELINES);
        maxActive = Math.max(1, settings.get(ServiceSettings.MAX_ACTIVE) / pipelines);
        maxBytes = (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / pipelines);
    }

    /** The idle streams, and past the limits the longest unused. The last one in use always stays. */
    List<ActiveStream> leaving(Collection<ActiveStream> active, long otherBytes, long now) {
        long bytes = otherBytes;
        boolean anyIdle = false;
        for (ActiveStream stream : active) {
            bytes += stream.heapBytes();
            anyIdle |= now - stream.usedAt() >= idleMillis;
        }
        int count = active.size();
        if (!anyIdle && count <= maxActive && bytes <= maxBytes) {
            return List.of();
        }
        if (!warnedOfCrowding && (count > maxActive || bytes > maxBytes)) {
            warnedOfCrowding = true;
            LOG.warn(
                    "{} streams of about {} MiB pass streams.max-active or 60% of the heap, so the longest idle are"
                            + " evicted; that is slow if they are in use",
                    count, bytes >> 20);
        }
        List<ActiveStream> oldestFirst = new ArrayList<>(active);
        oldestFirst.sort(Comparator.comparingLong(ActiveStream::usedAt));
        List<ActiveStream> leaving = new ArrayList<>();
        for (ActiveStream stream : oldestFirst) {
            boolean crowded = count > maxActive || (bytes > maxBytes && count > 1);
            if (crowded || (now - stream.usedAt() >= idleMillis && !solves.isPending(stream))) {
                leaving.add(stream);
                bytes -= stream.heapBytes();
                count--;
            }
        }
        return leaving;
    }
}
