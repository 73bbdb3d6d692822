package dev.subspan.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a range of time was spent. The regimes' time and {@code noDataMillis} add up to it exactly.
 *
 * @param regimes the most used first
 */
public record Usage(long start, long end, List<Row> regimes, long noDataMillis) {

    /**
     * One regime's part, counting only what lies in the range.
     *
     * @param share of the time that has data
     * @param typicalStart with {@code typicalEnd}, a visit of the median length
     * @param distance how far an object came in the regime; null for other streams
     */
    public record Row(
            int cluster,
            @Nullable String name,
            long totalMillis,
            double share,
            int visits,
            long medianMillis,
            long typicalStart,
            long typicalEnd,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Double distance) {}

    public static Usage of(Intervals intervals, long from, long to) {
        Map<Regime, List<Interval>> visits = new LinkedHashMap<>();
        long accounted = 0;
        for (Interval visit : intervals.within(from, to)) {
            visits.computeIfAbsent(Regime.of(visit), regime -> new ArrayList<>())
                    .add(visit);
            accounted += visit.millis();
        }
        List<Row> rows = new ArrayList<>();
        for (List<Interval> own : visits.values()) {
            rows.add(row(own, accounted));
        }
        rows.sort(Comparator.comparingLong((Row row) -> -row.totalMillis()).thenComparingInt(Row::cluster));
        return new Usage(from, to, rows, to - from - accounted);
    }

    private static Row row(List<Interval> visits, long accounted) {
        visits.sort(Comparator.comparingLong(Interval::millis));
        long total = 0;
        Double distance = null;
        for (Interval visit : visits) {
            distance = Distances.sum(distance, visit.distance());
            total += visit.millis();
        }
        Interval typical = visits.get(visits.size() / 2);
        long median = (typical.millis() + visits.get((visits.size() - 1) / 2).millis()) / 2;
        return new Row(
                typical.cluster(),
                typical.name(),
                total,
                (double) total / accounted,
                visits.size(),
                median,
                typical.start(),
                typical.end(),
                Distances.rounded(distance));
    }
}
