package dev.subspan.service.history;

import dev.subspan.service.api.HistoryApi;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stream's segments at one moment, and the sums over them.
 *
 * @param last the latest sample time that is known, where an open segment is taken to end
 * @param merged for each id that was merged away, the one that took it in
 */
record Past(List<Span> spans, long last, Map<Integer, Integer> merged) {

    /** A stretch is called one regime's when that has so much of it; a stretch picked by hand has ragged ends. */
    private static final double NEARLY_ALL = 0.8;

    private record Visit(long start, long end) {
        long length() {
            return end - start;
        }
    }

    /** The id that a regime goes by today. */
    int survivor(int cluster) {
        int id = cluster;
        for (int steps = 0; steps <= merged.size(); steps++) {
            Integer next = merged.get(id);
            if (next == null) {
                break;
            }
            id = next;
        }
        return id;
    }

    List<HistoryApi.Stretch> stretches(HistoryApi.Range range, Map<Integer, String> names) {
        return spans.stream()
                .filter(span -> range.overlaps(span.start(), span.ended() ? span.end() : Math.max(last, span.start())))
                .map(span -> {
                    int id = survivor(span.cluster());
                    return new HistoryApi.Stretch(
                            span.cluster(),
                            names.get(id),
                            span.previous() < 0 ? null : span.previous(),
                            span.position(),
                            span.samples(),
                            span.start(),
                            span.ended() ? span.end() : null,
                            id == span.cluster() ? null : id);
                })
                .toList();
    }

    List<HistoryApi.Usage> usage(HistoryApi.Range range, Map<Integer, String> names) {
        Map<Integer, List<Visit>> visits = new TreeMap<>();
        int before = -1;
        for (int i = 0; i < spans.size(); i++) {
            int id = survivor(spans.get(i).cluster());
            var visit = new Visit(Math.max(range.start(), spans.get(i).start()), Math.min(range.end(), until(i)));
            if (visit.end() <= visit.start()) {
                continue;
            }
            List<Visit> own = visits.computeIfAbsent(id, key -> new ArrayList<>());
            if (id == before && own.get(own.size() - 1).end() == visit.start()) {
                visit = new Visit(own.remove(own.size() - 1).start(), visit.end());
            }
            own.add(visit);
            before = id;
        }
        double all = visits.values().stream()
                .flatMap(List::stream)
                .mapToLong(Visit::length)
                .sum();
        return visits.entrySet().stream()
                .map(each -> usage(each.getKey(), names.get(each.getKey()), each.getValue(), all))
                .sorted(Comparator.comparingLong(usage -> -usage.totalMillis()))
                .toList();
    }

    /** The regime that has nearly all of the range's segments, or -1. */
    int regimeOf(HistoryApi.Range range) {
        List<HistoryApi.Usage> usage = usage(range, Map.of());
        return !usage.isEmpty() && usage.get(0).share() >= NEARLY_ALL
                ? usage.get(0).cluster()
                : -1;
    }

    /** The regime with most time in each of so many steps, or -1. */
    List<Integer> strip(long from, long to, int cells) {
        double width = Math.max(1, to - from) / (double) cells;
        List<Map<Integer, Double>> times =
                Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(cells).toList();
        for (int i = 0; i < spans.size(); i++) {
            double left = (spans.get(i).start() - from) / width;
            double right = Math.min(cells, (until(i) - from) / width);
            for (int cell = (int) Math.max(0, left); cell < right; cell++) {
                times.get(cell)
                        .merge(
                                survivor(spans.get(i).cluster()),
                                Math.min(right, cell + 1) - Math.max(left, cell),
                                Double::sum);
            }
        }
        return times.stream()
                .map(cell -> cell.isEmpty()
                        ? -1
                        : Collections.max(cell.entrySet(), Map.Entry.comparingByValue())
                                .getKey())
                .toList();
    }

    /** A segment lasts until the next starts, unless the stream fell silent between them. */
    private long until(int index) {
        Span span = spans.get(index);
        if (!span.ended()) {
            return Math.max(span.start(), last);
        }
        long step = (span.end() - span.start()) / Math.max(1, span.samples() - 1);
        long next = index + 1 < spans.size() ? spans.get(index + 1).start() : Long.MAX_VALUE;
        return next >= span.end() && next <= span.end() + 2 * step + 1 ? next : span.end() + step;
    }

    private static HistoryApi.Usage usage(int id, @Nullable String name, List<Visit> visits, double all) {
        visits.sort(Comparator.comparingLong(Visit::length));
        long total = visits.stream().mapToLong(Visit::length).sum();
        Visit typical = visits.get(visits.size() / 2);
        long median = (typical.length() + visits.get((visits.size() - 1) / 2).length()) / 2;
        return new HistoryApi.Usage(
                id, name, total, total / all, visits.size(), median, typical.start(), typical.end());
    }
}
