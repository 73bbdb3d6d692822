package dev.subspan.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What most cycles are like, by medians and majorities, so that the odd ones do not shape it. */
final class UsualCycle {

    /** Fewer cycles than this have no majority. */
    static final int FEWEST = 3;

    /** A length is unusual past so many robust standard deviations, on a logarithmic scale. */
    private static final double DEVIATIONS = 4;

    private static final double MAD_TO_DEVIATION = 1.4826;

    /** However steady the machine, a phase must be this much longer or shorter to be unusual. */
    private static final double LEAST_RATIO = 1.25;

    /** This share of a cycle is added to both lengths before they are compared, since borders are not exact. */
    private static final double SLACK = 0.02;

    /** What this share of the cycles have in common is a habit, and a break with it scores above 1. */
    private static final double HABIT = 0.75;

    /** The score of a phase that is skipped, added or out of order, where no other cycle has that. */
    private static final double BROKEN_HABIT = 4;

    /** An added phase counts in full from this share of a cycle; a shorter one may be a misjudged moment. */
    private static final double FULL_PHASE = 0.15;

    private static final int MOST_REASONS = 3;

    record Verdict(double unusual, @Nullable String why) {}

    private record Finding(double score, String words) {}

    /**
     * @param visits how many a cycle most often has
     * @param agreement the share of cycles that have so many
     * @param median of its time in the cycles that have it
     * @param limit the logarithm of the ratio to that which scores 1
     */
    private record Habit(int visits, double agreement, long median, double limit) {}

    private final LongFunction<String> lengthInWords;
    private final double length;
    private final Map<Regime, Habit> habits = new LinkedHashMap<>();
    private final List<Regime> order;
    private final double orderAgreement;

    UsualCycle(List<List<Visit>> cycles, LongFunction<String> lengthInWords) {
        this.lengthInWords = lengthInWords;
        length = Pace.median(cycles.stream().mapToLong(Visit::millis).toArray());
        Map<Regime, List<List<Visit>>> byRegime = new LinkedHashMap<>();
        for (List<Visit> cycle : cycles) {
            byRegime(cycle)
                    .forEach((regime, visits) -> byRegime.computeIfAbsent(regime, key -> new ArrayList<>())
                            .add(visits));
        }
        byRegime.forEach((regime, stays) -> habits.put(regime, habit(stays, cycles.size())));
        order = commonest(cycles.stream().map(this::orderOf).toList());
        orderAgreement = cycles.stream().filter(this::keepsOrder).count() / (double) cycles.size();
    }

    /** A cycle that is not complete is not blamed for what may still come. */
    Verdict judge(List<Visit> cycle, boolean complete) {
        Map<Regime, List<Visit>> own = byRegime(cycle);
        List<Finding> findings = new ArrayList<>();
        own.forEach((regime, visits) -> {
            Habit habit = habits.getOrDefault(regime, new Habit(0, 1, 0, 1));
            if (visits.size() > habit.visits()) {
                findings.add(added(regime, visits, habit));
            }
            if (habit.visits() > 0) {
                boolean whole =
                        visits.stream().noneMatch(Visit::partial) && (complete || visits.size() >= habit.visits());
                findings.add(lasted(regime, Visit.millis(visits), habit, whole));
            }
        });
        int reached = own.keySet().stream().mapToInt(order::indexOf).max().orElse(0);
        habits.forEach((regime, habit) -> {
            int visits = own.getOrDefault(regime, List.of()).size();
            boolean passed = visits == 0 && order.contains(regime) && order.indexOf(regime) < reached;
            if (visits < habit.visits() && (complete || passed)) {
                String words = visits == 0 ? " was skipped" : cameSoOften(visits, habit);
                findings.add(new Finding(broken(habit.agreement(), 1), regime.words() + words));
            }
        });
        if (!keepsOrder(cycle)) {
            findings.add(new Finding(
                    broken(orderAgreement, 1), "the order was " + words(orderOf(cycle)) + ", usually " + words(order)));
        }
        findings.sort(Comparator.comparingDouble(finding -> -finding.score()));
        String why = findings.stream()
                .filter(finding -> finding.score() > 1)
                .limit(MOST_REASONS)
                .map(Finding::words)
                .collect(Collectors.joining("; "));
        double score = findings.isEmpty() ? 0 : Math.ceil(100 * findings.get(0).score()) / 100;
        return new Verdict(score, why.isEmpty() ? null : why);
    }

    private Finding lasted(Regime regime, long millis, Habit habit, boolean whole) {
        double difference = scaled(millis) - scaled(habit.median());
        return new Finding(
                (whole ? Math.abs(difference) : Math.max(0, difference)) / habit.limit(),
                regime.words() + " was " + (difference > 0 ? "longer" : "shorter") + " than usual: "
                        + lengthInWords.apply(millis) + " against " + lengthInWords.apply(habit.median()));
    }

    private Finding added(Regime regime, List<Visit> visits, Habit habit) {
        long extra = visits.stream()
                .mapToLong(Visit::millis)
                .sorted()
                .limit(visits.size() - habit.visits())
                .sum();
        String words = habit.visits() == 0
                ? " came for " + lengthInWords.apply(extra) + ", and usually does not"
                : cameSoOften(visits.size(), habit);
        return new Finding(
                broken(habit.agreement(), Math.min(1, extra / (FULL_PHASE * length))), regime.words() + words);
    }

    private static String cameSoOften(int visits, Habit habit) {
        return " came " + times(visits) + ", usually " + times(habit.visits());
    }

    private static String times(int count) {
        return count == 1 ? "once" : count + " times";
    }

    /** It rises with the share of cycles that keep the habit, and with the size of the break, from 0 to 1. */
    private static double broken(double agreement, double size) {
        double strength = (agreement - HABIT) / (1 - HABIT);
        return strength <= 0 ? agreement / HABIT : 1 + (BROKEN_HABIT - 1) * strength * size;
    }

    private Habit habit(List<List<Visit>> stays, int cycles) {
        List<Integer> counts = new ArrayList<>(stays.stream().map(List::size).toList());
        counts.addAll(Collections.nCopies(cycles - stays.size(), 0));
        int visits = commonest(counts);
        long[] times = stays.stream().mapToLong(Visit::millis).toArray();
        long median = Pace.median(times);
        double[] differences = Arrays.stream(times)
                .mapToDouble(time -> Math.abs(scaled(time) - scaled(median)))
                .sorted()
                .toArray();
        // The median deviation of a few cycles is too small more often than not.
        double deviation = MAD_TO_DEVIATION * differences[times.length / 2] * (1 + (double) FEWEST / times.length);
        return new Habit(
                visits,
                Collections.frequency(counts, visits) / (double) cycles,
                median,
                Math.max(Math.log(LEAST_RATIO), DEVIATIONS * deviation));
    }

    private double scaled(long millis) {
        return Math.log(millis + SLACK * length);
    }

    /** The usual regimes by their longest visits, so that a moment's misjudgement changes no order. */
    private List<Regime> orderOf(List<Visit> cycle) {
        return byRegime(cycle).values().stream()
                .map(visits -> hasOneVisit(visits.get(0).regime())
                        ? Collections.max(visits, Comparator.comparingLong(Visit::millis))
                        : visits.get(0))
                .filter(visit -> usualVisits(visit.regime()) > 0)
                .sorted(Comparator.comparingLong(Visit::start))
                .map(Visit::regime)
                .toList();
    }

    private boolean hasOneVisit(Regime regime) {
        return usualVisits(regime) == 1;
    }

    private int usualVisits(Regime regime) {
        Habit habit = habits.get(regime);
        return habit == null ? 0 : habit.visits();
    }

    private boolean keepsOrder(List<Visit> cycle) {
        List<Integer> places = orderOf(cycle).stream()
                .map(order::indexOf)
                .filter(place -> place >= 0)
                .toList();
        return places.equals(places.stream().sorted().toList());
    }

    private static Map<Regime, List<Visit>> byRegime(List<Visit> cycle) {
        return cycle.stream().collect(Collectors.groupingBy(Visit::regime, LinkedHashMap::new, Collectors.toList()));
    }

    private static <T> T commonest(List<T> values) {
        Map<T, Long> counts = values.stream()
                .collect(Collectors.groupingBy(value -> value, LinkedHashMap::new, Collectors.counting()));
        return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    private static String words(List<Regime> regimes) {
        return regimes.stream()
                .map(regime -> regime.name() == null ? Integer.toString(regime.cluster()) : regime.name())
                .collect(Collectors.joining(" > "));
    }
}
