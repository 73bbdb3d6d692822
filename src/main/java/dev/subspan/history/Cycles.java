package dev.subspan.history;

import dev.subspan.codec.text.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stream's cycles, oldest first.
 *
 * @param start the id of the regime with which each starts; null if there is none
 * @param note why there are none, or too few to compare
 */
public record Cycles(
        @Nullable Integer start,
        @Nullable String startName,
        List<Cycle> cycles,
        @Nullable String note) {

    /** A range with few cycles is judged with so many visits on each side of it. */
    private static final int CONTEXT_VISITS = 200;

    /** With so many visits, a range shows its own cycle and what is usual in it. */
    private static final int ENOUGH_VISITS = 100;

    public static Cycles none(@Nullable String why) {
        return new Cycles(null, null, List.of(), why);
    }

    /**
     * All that the intervals hold.
     *
     * @param start a regime's id or name; null takes the one that recurs most regularly
     * @param timed false where row numbers stand in for times
     * @throws IllegalArgumentException if the stream was never in that regime; the message says so
     */
    public static Cycles of(Intervals intervals, @Nullable String start, boolean timed) {
        return of(intervals, start, timed, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /** Those that start in a range, whole. */
    public static Cycles of(Intervals intervals, @Nullable String start, boolean timed, long from, long to) {
        List<Visit> all = Visit.of(intervals);
        int first = (int) all.stream().filter(visit -> visit.start() < from).count();
        int last = (int) all.stream().filter(visit -> visit.start() < to).count();
        int low = last - first >= ENOUGH_VISITS ? first : Math.max(0, first - CONTEXT_VISITS);
        int high = last - first >= ENOUGH_VISITS ? last : Math.min(all.size(), last + CONTEXT_VISITS);
        Regime regime = start == null ? CycleStart.of(all.subList(low, high)) : find(all, start);
        if (regime == null) {
            return none("no regime comes twice, so there are no cycles");
        }
        List<List<Visit>> split = split(all, regime, low, high);
        List<List<Visit>> whole =
                split.stream().filter(cycle -> isComplete(cycle, all)).toList();
        UsualCycle usual = whole.size() < UsualCycle.FEWEST
                ? null
                : new UsualCycle(whole, length -> timed ? duration(length) : length + " rows");
        List<Cycle> cycles = new ArrayList<>();
        for (List<Visit> visits : split) {
            if (visits.get(0).start() >= from && visits.get(0).start() < to) {
                cycles.add(cycle(visits, isComplete(visits, all), usual));
            }
        }
        // A machine that comes to rest in the regime with which its batches begin has begun no other.
        cycles.removeIf(cycle -> !cycle.complete() && cycle.phases().size() == 1 && cycle.unusual() <= 1);
        String note = null;
        if (cycles.isEmpty()) {
            note = "no cycle starts in that time";
        } else if (usual == null) {
            note = "it takes " + UsualCycle.FEWEST + " complete cycles to tell which are unusual";
        }
        return new Cycles(regime.cluster(), regime.name(), cycles, note);
    }

    /** In the unit that suits it, to about three digits. */
    static String duration(long millis) {
        if (millis < 1000) {
            return millis + " ms";
        }
        boolean seconds = millis < 120_000;
        boolean minutes = millis < 7_200_000;
        double value = millis / (seconds ? 1e3 : minutes ? 6e4 : 3.6e6);
        return String.format(Locale.ROOT, "%.1f", value).replace(".0", "") + (seconds ? " s" : minutes ? " min" : " h");
    }

    /** The cycles that start between two indexes. */
    private static List<List<Visit>> split(List<Visit> all, Regime regime, int low, int high) {
        int[] starts = IntStream.rangeClosed(low, all.size())
                .filter(i -> i == all.size() || all.get(i).regime().equals(regime))
                .toArray();
        return IntStream.range(1, starts.length)
                .filter(i -> starts[i - 1] < high)
                .mapToObj(i -> all.subList(starts[i - 1], starts[i]))
                .toList();
    }

    private static boolean isComplete(List<Visit> cycle, List<Visit> all) {
        return cycle.get(cycle.size() - 1).end() < all.get(all.size() - 1).end();
    }

    private static Cycle cycle(List<Visit> visits, boolean complete, @Nullable UsualCycle usual) {
        long start = visits.get(0).start();
        long end = visits.get(visits.size() - 1).end();
        long noData = end - start - Visit.millis(visits);
        var verdict = usual == null ? new UsualCycle.Verdict(0, null) : usual.judge(visits, complete);
        return new Cycle(
                start,
                end,
                visits.stream().mapToLong(Visit::samples).sum(),
                complete,
                noData,
                visits.stream()
                        .map(visit -> new Cycle.Phase(
                                visit.regime().cluster(), visit.regime().name(), visit.start(), visit.millis()))
                        .toList(),
                verdict.unusual(),
                verdict.why() == null || noData == 0
                        ? verdict.why()
                        : verdict.why() + "; it has no data for " + duration(noData));
    }

    /** A name comes before an id, and the latest meaning before an earlier one. */
    private static Regime find(List<Visit> visits, String asked) {
        List<Predicate<Regime>> ways = List.of(
                regime -> asked.equals(regime.name()), regime -> asked.equals(Integer.toString(regime.cluster())));
        return ways.stream()
                .flatMap(way -> visits.stream().map(Visit::regime).filter(way).reduce((older, newer) -> newer).stream())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the history has no regime " + SafeText.quoted(asked)
                        + "; it has "
                        + visits.stream()
                                .map(Visit::regime)
                                .distinct()
                                .map(each -> each.cluster()
                                        + (each.name() == null ? "" : " " + SafeText.quoted(each.name())))
                                .collect(Collectors.joining(", "))));
    }
}
