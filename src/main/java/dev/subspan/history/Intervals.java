package dev.subspan.history;

import java.util.ArrayList;
import java.util.List;

/**
 * A stream's visits to its regimes, in time order. No two overlap, and two that touch differ in regime.
 *
 * @param list use {@link #of} to make it
 */
public record Intervals(List<Interval> list) {

    public static final Intervals NONE = new Intervals(List.of());

    /** A time that no sample accounts for. */
    public record Gap(long start, long end) {}

    /** From intervals in the order in which they were written. */
    public static Intervals of(List<Interval> written) {
        List<Interval> visits = new ArrayList<>();
        for (Interval next : standing(written)) {
            Interval last = visits.isEmpty() ? null : visits.get(visits.size() - 1);
            if (last != null && last.end() == next.start() && last.hasRegimeOf(next)) {
                visits.set(visits.size() - 1, last.plus(next));
            } else {
                visits.add(next);
            }
        }
        return new Intervals(visits);
    }

    /** What is left of each, in time order, where the later write stands. */
    public static List<Interval> standing(List<Interval> written) {
        List<Interval> axis = new ArrayList<>(written.size());
        for (Interval next : written) {
            if (next.millis() <= 0) {
                continue;
            } else if (axis.isEmpty() || axis.get(axis.size() - 1).end() <= next.start()) {
                axis.add(next);
                continue;
            }
            List<Interval> covered = overlapping(axis, next.start(), next.end());
            List<Interval> parts = new ArrayList<>(List.of(next));
            if (!covered.isEmpty()) {
                Interval first = covered.get(0);
                Interval last = covered.get(covered.size() - 1);
                parts.add(0, first.within(Long.MIN_VALUE, Math.max(first.start(), next.start())));
                parts.add(last.within(Math.min(last.end(), next.end()), Long.MAX_VALUE));
                parts.removeIf(part -> part.millis() == 0);
            }
            covered.clear();
            covered.addAll(parts);
        }
        return axis;
    }

    public boolean isEmpty() {
        return list.isEmpty();
    }

    /** Whether they are of an object that moves. */
    public boolean hasDistances() {
        return list.stream().anyMatch(each -> each.distance() != null);
    }

    /** 0 if there are none, like {@link #end}. */
    public long start() {
        return list.isEmpty() ? 0 : list.get(0).start();
    }

    public long end() {
        return list.isEmpty() ? 0 : list.get(list.size() - 1).end();
    }

    /** Those in a range, cut at its ends. */
    public List<Interval> within(long from, long to) {
        return from >= to
                ? List.of()
                : overlapping(list, from, to).stream()
                        .map(each -> each.within(from, to))
                        .toList();
    }

    /** The rest of the range. */
    public List<Gap> gaps(long from, long to) {
        List<Gap> gaps = new ArrayList<>();
        long reached = from;
        for (Interval each : within(from, to)) {
            if (each.start() > reached) {
                gaps.add(new Gap(reached, each.start()));
            }
            reached = each.end();
        }
        if (reached < to) {
            gaps.add(new Gap(reached, to));
        }
        return gaps;
    }

    /** A view of the list. */
    private static List<Interval> overlapping(List<Interval> axis, long from, long to) {
        int first = 0;
        for (int high = axis.size(); first < high; ) {
            int middle = (first + high) >>> 1;
            if (axis.get(middle).end() <= from) {
                first = middle + 1;
            } else {
                high = middle;
            }
        }
        int last = first;
        while (last < axis.size() && axis.get(last).start() < to) {
            last++;
        }
        return axis.subList(first, last);
    }
}
