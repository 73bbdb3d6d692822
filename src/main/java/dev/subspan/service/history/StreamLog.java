package dev.subspan.service.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.HealthStatus;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.edits.Corrections;
import dev.subspan.service.health.HealthDigest;
import dev.subspan.service.health.HealthLog;
import dev.subspan.service.health.Peers;
import dev.subspan.view.Signal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the topics have said of one stream. Any thread may use it. Its methods take each record with its time. */
final class StreamLog {

    static final int SPAN_BYTES = 88;

    /** What is kept of every stream, whatever the room: how it stands now. */
    private static final int ROW_BYTES = 900;

    private static final int EVENT_BYTES = 320;
    private static final int DEVIATION_BYTES = 100;
    private static final int PART_BYTES = 56;

    private static final int MOST_EVENTS = 200;

    /** A stream is quiet after so many of its usual pauses, or a minute if that is longer, beyond a digest's wait. */
    private static final int QUIET_PAUSES = 3;

    /** An outage is soon forgotten as a pause, while one that recurs is not. */
    private static final double PAUSE_MEMORY = 0.9;

    /** Outliers are counted over about so many of the latest samples, and a tenth of them is many. */
    private static final double RECENT_SAMPLES = 500;

    private static final double MANY_OUTLIERS = 0.1;

    /** What a machine's row needs from elsewhere. */
    record Context(String name, @Nullable String fleet, Peers.@Nullable Standing peers, Corrections corrections) {}

    /** What the digests have said. */
    private static final class Digested {
        final HealthLog health = new HealthLog();
        Digest.@Nullable Block block;
        Digest.@Nullable Tail tail;
        boolean hasHealth;
        boolean baseline;
        long writtenAt;
        long heard;
        double pause;
        double outlierShare;
    }

    private final ArrayList<Span> spans = new ArrayList<>();
    private final Deque<HistoryApi.PastEvent> events = new ArrayDeque<>(0);
    private Digested digested = new Digested();
    private List<Deviation> blamed = List.of();
    private long first = Long.MAX_VALUE;
    private long trimmedUntil = Long.MIN_VALUE;
    private long eventsTrimmedUntil = Long.MIN_VALUE;
    private long eventBytes;
    private long deletedAt;
    private long bornAt;
    private long lead;

    synchronized void segment(JsonNode record, long time) {
        Span span = time <= deletedAt ? null : Span.of(record, time);
        if (span != null) {
            span.addTo(spans);
            first = spans.size() == 1 && span.position() == 0 ? span.from() : Math.min(first, span.from());
            lead = Math.max(lead, span.end() - time);
        }
    }

    synchronized void event(JsonNode record, long time) {
        lead = Math.max(lead, record.path("sampleTime").asLong(time) - time);
        if (time <= deletedAt || !Signal.MARKED.contains(record.path("type").asText())) {
            return;
        }
        HistoryApi.PastEvent event = EventQuery.parse(record, time);
        blamed = event.type().equals("departed") ? event.channels() : blamed;
        bornAt = event.type().equals("born") ? time : bornAt;
        if (events.size() == MOST_EVENTS) {
            eventBytes -= bytesOf(events.removeFirst());
        }
        events.add(event);
        eventBytes += bytesOf(event);
    }

    /** Digests with samples may come after newer ones without. */
    synchronized void digest(Digest digest, long time) {
        if (time <= deletedAt) {
            return;
        }
        Digested d = digested;
        Digest.Block next = digest.block();
        if (d.block != null || time >= d.writtenAt) {
            d.baseline = digest.baseline();
            HealthDigest health = digest.health();
            d.hasHealth = health != null;
            if (health != null) {
                d.health.add(health);
            }
        }
        d.writtenAt = Math.max(d.writtenAt, time);
        d.tail = digest.tail() == null ? d.tail : digest.tail();
        if (next != null) {
            long at = next.latest().heard();
            d.pause = d.heard == 0 ? 0 : Math.max(PAUSE_MEMORY * d.pause, (double) at - d.heard);
            d.heard = Math.max(d.heard, at);
            lead = Math.max(lead, next.end() - time);
            double weight = -Math.expm1(-next.samples() / RECENT_SAMPLES);
            d.outlierShare += weight * ((double) next.outliers() / next.samples() - d.outlierShare);
            d.block = next.outline();
        }
    }

    /** Forgets what was written up to the time at which a stream of this name was deleted. */
    synchronized void deletedAt(long time) {
        if (time <= deletedAt) {
            return;
        }
        deletedAt = time;
        if (spans.removeIf(span -> span.writtenAt() <= time)) {
            first = spans.stream().mapToLong(Span::from).min().orElse(Long.MAX_VALUE);
            trimmedUntil = Long.MIN_VALUE;
        }
        events.removeIf(event -> event.timestamp() <= time);
        eventBytes = events.stream().mapToLong(StreamLog::bytesOf).sum();
        bornAt = bornAt <= time ? 0 : bornAt;
        digested = digested.writtenAt <= time ? new Digested() : digested;
    }

    synchronized long heapBytes() {
        return ROW_BYTES
                + (long) SPAN_BYTES * spans.size()
                + eventBytes
                + digested.health.heapBytes()
                + (digested.tail == null
                        ? 0
                        : (long) PART_BYTES * digested.tail.parts().size());
    }

    /** Drops its oldest events, snapshots and segments until it holds so many bytes, or only how it stands now. */
    synchronized void trim(long most) {
        if (heapBytes() <= most) {
            return;
        }
        long room = Math.max(0, most - ROW_BYTES - SPAN_BYTES);
        while (eventBytes > room / 4) {
            HistoryApi.PastEvent oldest = events.removeFirst();
            eventBytes -= bytesOf(oldest);
            eventsTrimmedUntil = Math.max(eventsTrimmedUntil, oldest.time());
        }
        digested.health.trim(room / 2);
        long excess = Math.floorDiv(heapBytes() - most + SPAN_BYTES - 1, SPAN_BYTES);
        List<Span> dropped = spans.subList(0, (int) Math.max(0, Math.min(excess, spans.size() - 1L)));
        for (int i = 0; i < dropped.size(); i++) {
            trimmedUntil = Math.max(trimmedUntil, dropped.get(i).until(spans.get(i + 1)));
        }
        dropped.clear();
        spans.trimToSize();
    }

    /** Whether events from this time on have been dropped for want of room. */
    synchronized boolean lacksEvents(long from) {
        return eventsTrimmedUntil != Long.MIN_VALUE && from <= eventsTrimmedUntil;
    }

    /** Whether the topic may hold segments from this time on that are no longer here. */
    synchronized boolean lacks(long from) {
        return from < trimmedUntil;
    }

    /** Whether no segment that the topic holds starts before this one. */
    synchronized boolean hasBegunAt(Span span) {
        return trimmedUntil == Long.MIN_VALUE || span.from() <= first;
    }

    /** {@code read} are segments from the topic, to stand in for those in memory. */
    synchronized Past past(@Nullable List<Span> read, Corrections corrections) {
        return new Past(
                read == null
                        ? new ArrayList<>(spans)
                        : read.stream()
                                .filter(span -> span.writtenAt() > deletedAt)
                                .toList(),
                digested.tail,
                Objects.requireNonNullElse(last(), Long.MIN_VALUE),
                corrections);
    }

    synchronized List<Signal.Mark> marks(HistoryApi.Range range) {
        return marks(events, range);
    }

    static List<Signal.Mark> marks(Collection<HistoryApi.PastEvent> events, HistoryApi.Range range) {
        return events.stream()
                .filter(event -> range.overlaps(event.time(), event.time()))
                .map(each -> new Signal.Mark(each.time(), each.type(), each.clusters(), each.detail(), each.channels()))
                .toList();
    }

    /** How far its samples' times have been ahead of the service's clock. */
    synchronized long lead() {
        return lead;
    }

    synchronized HealthLog health() {
        return digested.health;
    }

    synchronized Digest.@Nullable Block latestBlock() {
        return digested.block;
    }

    synchronized @Nullable Long first() {
        return spans.isEmpty() ? null : first;
    }

    /** The time of its latest sample. A tail's is corrected, and a block's is as the sample stated it. */
    synchronized @Nullable Long last() {
        Long sampled = digested.tail != null
                ? Long.valueOf(digested.tail.last())
                : digested.block == null ? null : Long.valueOf(digested.block.end());
        if (spans.isEmpty()) {
            return sampled;
        }
        return Math.max(spans.get(spans.size() - 1).end(), sampled == null ? Long.MIN_VALUE : sampled);
    }

    /** Without a strip. Only digests tell that a stream is quiet, so {@code hasDigests} says whether any are written. */
    synchronized HistoryApi.Machine machine(Context context, long now, boolean hasDigests) {
        Digest.Latest latest = digested.block == null ? null : digested.block.latest();
        Span span = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        long time = Objects.requireNonNullElse(last(), now);
        Corrections.Regime settled =
                span == null ? null : context.corrections.at(span.cluster(), span.position(), time);
        Corrections.Regime answered = latest == null || latest.cluster() < 0
                ? null
                : context.corrections.at(latest.cluster(), Long.MAX_VALUE, time);
        boolean allSettled = digested.tail != null && digested.tail.parts().isEmpty();
        Corrections.Regime regime = answered;
        Long since = answered == null || latest == null ? null : Long.valueOf(latest.since());
        if (span != null
                && (answered == null || (span.ended() ? allSettled : answered.equals(settled) && !hasLeft(span)))) {
            regime = settled;
            since = span.start();
        }
        long seen = digested.heard > 0 ? digested.heard : span == null ? 0 : span.writtenAt();
        boolean quiet = hasDigests
                && seen > 0
                && now - seen > Digest.WAIT_MILLIS + Math.max(Digest.WAIT_MILLIS, QUIET_PAUSES * digested.pause);
        HealthStatus status = status(latest);
        return new HistoryApi.Machine(
                context.name,
                health(status.departed(), quiet),
                regime == null ? null : regime.cluster(),
                regime == null ? null : regime.name(),
                since,
                first(),
                last(),
                seen == 0 ? null : seen,
                quiet,
                Double.isFinite(status.departure()) ? status.departure() : null,
                status.channels(),
                bornAt == 0 ? null : bornAt,
                List.of(),
                context.fleet,
                status.since(),
                status.trend(),
                context.peers == null ? null : context.peers.departure(),
                context.peers == null ? List.of() : context.peers.channels());
    }

    private static long bytesOf(HistoryApi.PastEvent event) {
        return EVENT_BYTES
                + event.detail().length()
                + (long) DEVIATION_BYTES * event.channels().size();
    }

    /** Whether the unsettled samples have been in another regime since the open segment began. */
    private boolean hasLeft(Span open) {
        return digested.tail != null
                && digested.tail.parts().stream()
                        .anyMatch(part -> part.position() > open.position() && part.cluster() != open.cluster());
    }

    /** The digests of earlier releases hold less of it. */
    private HealthStatus status(Digest.@Nullable Latest latest) {
        if (digested.hasHealth) {
            return digested.health.status();
        }
        return !digested.baseline || latest == null
                ? HealthStatus.UNWATCHED
                : new HealthStatus(
                        latest.departure(), latest.departed(), null, latest.departed() ? blamed : List.of(), null);
    }

    private HistoryApi.Health health(boolean departed, boolean quiet) {
        if (departed) {
            return HistoryApi.Health.DEPARTED;
        } else if (quiet) {
            return HistoryApi.Health.QUIET;
        } else if (digested.outlierShare > MANY_OUTLIERS) {
            return HistoryApi.Health.OUTLIERS;
        }
        return digested.baseline ? HistoryApi.Health.HEALTHY : HistoryApi.Health.UNWATCHED;
    }
}
