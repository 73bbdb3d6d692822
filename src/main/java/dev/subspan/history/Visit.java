package dev.subspan.history;

import java.util.ArrayList;
import java.util.List;

/**
 * A stay in one regime, through any gaps within it.
 *
 * @param millis without those gaps
 * @param partial whether it touches a time with no data, so that it may have been longer
 */
record Visit(Regime regime, long start, long end, long millis, long samples, boolean partial) {

    static List<Visit> of(Intervals intervals) {
        List<Interval> all = intervals.list();
        List<Visit> visits = new ArrayList<>();
        for (int first = 0, last = 0; first < all.size(); first = ++last) {
            Interval head = all.get(first);
            long millis = head.millis();
            long samples = head.samples();
            while (last + 1 < all.size() && all.get(last + 1).hasRegimeOf(head)) {
                last++;
                millis += all.get(last).millis();
                samples += all.get(last).samples();
            }
            long end = all.get(last).end();
            boolean whole = first == last
                    && first > 0
                    && last + 1 < all.size()
                    && all.get(first - 1).end() == head.start()
                    && all.get(last + 1).start() == end;
            visits.add(new Visit(Regime.of(head), head.start(), end, millis, samples, !whole));
        }
        return visits;
    }

    static long millis(List<Visit> visits) {
        return visits.stream().mapToLong(Visit::millis).sum();
    }
}
