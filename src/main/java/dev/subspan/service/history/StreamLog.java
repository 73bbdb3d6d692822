package dev.subspan.service.history;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.Deviation;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.view.Signal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the topics have said of one stream. Any thread may use it. */
final class StreamLog {

    private static final int MOST_EVENTS = 200;

    /** A stream is quiet after so many of its usual pauses, or a minute if that is longer, beyond a digest's wait. */
    private static final int QUIET_PAUSES = 3;

    /** An outage is soon forgotten as a pause, while one that recurs is not. */
    private static final double PAUSE_MEMORY = 0.9;

    /** Outliers are counted over about so many of the latest samples, and a tenth of them is many. */
    private static final double RECENT_SAMPLES = 500;

    private static final double MANY_OUTLIERS = 0.1;

    private final List<Span> spans = new ArrayList<>();
    private final Deque<Signal.Mark> events = new ArrayDeque<>();
    private final Map<Integer, Integer> merged = new HashMap<>();
    private final Map<Integer, String> names = new HashMap<>();
    private List<Deviation> blamed = List.of();
    private boolean trimmed;
    private boolean digested;
    private boolean baseline;
    private Digest.@Nullable Block block;
    private long heard;
    private long written;
    private long bornAt;
    private long lead;
    private double pause;
    private double outlierShare;

    /** Returns how many more segments it holds. The time, here and below, is the record's. */
    synchronized int segment(JsonNode record, long time) {
        int before = spans.size();
        Span span = Span.of(record);
        if (span != null) {
            span.addTo(spans);
            if (!digested && record.path("name").isTextual()) {
                names.put(span.cluster(), record.path("name").asText());
            }
        }
        written = Math.max(written, time);
        return spans.size() - before;
    }

    synchronized void event(JsonNode record, long time) {
        String type = record.path("type").asText();
        if (!Signal.MARKED.contains(type)) {
            return;
        }
        List<Integer> ids =
                record.path("clusters").valueStream().map(JsonNode::asInt).toList();
        List<Deviation> channels = record.path("channels")
                .valueStream()
                .map(each -> new Deviation(
                        each.path("name").asText(),
                        each.path("expected").asDouble(),
                        each.path("actual").asDouble()))
                .toList();
        if (type.equals("merged")) {
            ids.stream().skip(1).forEach(id -> merged.put(id, ids.get(0)));
        }
        blamed = type.equals("departed") ? channels : blamed;
        bornAt = type.equals("born") ? time : bornAt;
        if (events.size() == MOST_EVENTS) {
            events.removeFirst();
        }
        events.add(new Signal.Mark(
                record.path("sampleTime").asLong(time),
                type,
                ids,
                record.path("detail").asText(),
                channels));
    }

    synchronized void digest(Digest digest, long time) {
        digested = true;
        baseline = digest.baseline();
        names.clear();
        digest.names().forEach(each -> names.put(each.cluster(), each.name()));
        Digest.Block next = digest.block();
        if (next != null) {
            long at = next.latest().heard();
            pause = heard == 0 ? 0 : Math.max(PAUSE_MEMORY * pause, (double) at - heard);
            heard = Math.max(heard, at);
            lead = Math.max(lead, next.end() - time);
            double weight = -Math.expm1(-next.samples() / RECENT_SAMPLES);
            outlierShare += weight * ((double) next.outliers() / next.samples() - outlierShare);
            block = next;
        }
    }

    /** Drops the oldest segments, and returns how many it still holds. */
    synchronized int trim(int most) {
        if (spans.size() > most) {
            spans.subList(0, spans.size() - most).clear();
            trimmed = true;
        }
        return spans.size();
    }

    /** Whether the topic may hold segments from this time on that are no longer here. */
    synchronized boolean lacks(long from) {
        return trimmed && (spans.isEmpty() || from < spans.get(0).start());
    }

    synchronized Past past() {
        return with(List.copyOf(spans));
    }

    synchronized Past with(List<Span> others) {
        return new Past(others, Objects.requireNonNullElse(last(), Long.MIN_VALUE), Map.copyOf(merged));
    }

    synchronized Map<Integer, String> names() {
        return Map.copyOf(names);
    }

    synchronized List<Signal.Mark> events(HistoryApi.Range range) {
        return events.stream()
                .filter(event -> range.overlaps(event.time(), event.time()))
                .toList();
    }

    /** How far its samples' times have been ahead of the service's clock. */
    synchronized long lead() {
        return lead;
    }

    synchronized Digest.@Nullable Block latestBlock() {
        return block;
    }

    synchronized @Nullable Long first() {
        return spans.isEmpty() ? null : spans.get(0).start();
    }

    synchronized @Nullable Long last() {
        if (spans.isEmpty()) {
            return block == null ? null : block.end();
        }
        return Math.max(spans.get(spans.size() - 1).end(), block == null ? Long.MIN_VALUE : block.end());
    }

    /** Without a strip. Only digests tell that a stream is quiet, so {@code hasDigests} says whether any are written. */
    synchronized HistoryApi.Machine machine(String name, long now, boolean hasDigests) {
        Digest.Latest latest = block == null ? null : block.latest();
        Span span = spans.isEmpty() ? null : spans.get(spans.size() - 1);
        boolean settled = span != null
                && (latest == null || latest.cluster() < 0 || (latest.cluster() == span.cluster() && !span.ended()));
        Integer cluster = null;
        Long since = null;
        if (span != null && settled) {
            cluster = span.cluster();
            since = span.start();
        } else if (latest != null && latest.cluster() >= 0) {
            cluster = latest.cluster();
            since = latest.since();
        }
        cluster = cluster == null ? null : merged.getOrDefault(cluster, cluster);
        long seen = heard > 0 ? heard : written;
        boolean quiet = hasDigests
                && seen > 0
                && now - seen > Digester.WAIT_MILLIS + Math.max(Digester.WAIT_MILLIS, QUIET_PAUSES * pause);
        boolean departed = baseline && latest != null && latest.departed();
        Double departure =
                baseline && latest != null && Double.isFinite(latest.departure()) ? latest.departure() : null;
        return new HistoryApi.Machine(
                name,
                health(departed, quiet),
                cluster,
                cluster == null ? null : names.get(cluster),
                since,
                first(),
                last(),
                seen == 0 ? null : seen,
                quiet,
                departure,
                departed ? blamed : List.of(),
                bornAt == 0 ? null : bornAt,
                List.of());
    }

    private HistoryApi.Health health(boolean departed, boolean quiet) {
        if (departed) {
            return HistoryApi.Health.DEPARTED;
        } else if (quiet) {
            return HistoryApi.Health.QUIET;
        } else if (outlierShare > MANY_OUTLIERS) {
            return HistoryApi.Health.OUTLIERS;
        }
        return baseline ? HistoryApi.Health.HEALTHY : HistoryApi.Health.UNWATCHED;
    }
}
