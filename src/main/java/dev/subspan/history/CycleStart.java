package dev.subspan.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the regime that recurs most regularly. */
final class CycleStart {

    /** Regimes of one cycle recur about equally well, and differ by chance within these margins. */
    private static final double TIE_RATIO = 1.3;

    private static final double TIE_MARGIN = 0.03;

    /** {@code irregularity} is about the mean relative difference of a cycle's length from the median. */
    private record Candidate(Regime regime, double irregularity) {}

    private CycleStart() {}

    /** Null if no regime comes twice. Of equally regular ones it takes the first, with which the first cycle began. */
    static @Nullable Regime of(List<Visit> visits) {
        Map<Regime, List<Long>> starts = new LinkedHashMap<>();
        long elapsed = 0;
        for (Visit visit : visits) {
            starts.computeIfAbsent(visit.regime(), regime -> new ArrayList<>()).add(elapsed);
            elapsed += visit.millis();
        }
        long total = elapsed;
        List<Candidate> candidates = starts.entrySet().stream()
                .filter(each -> each.getValue().size() > 1)
                .map(each -> candidate(each.getKey(), each.getValue(), total))
                .toList();
        double best =
                candidates.stream().mapToDouble(Candidate::irregularity).min().orElse(0);
        List<Regime> tied = candidates.stream()
                .filter(each -> each.irregularity() <= TIE_RATIO * best + TIE_MARGIN)
                .map(Candidate::regime)
                .toList();
        return tied.stream()
                .min(Comparator.comparingInt(regime -> miscounted(regime, tied, visits)))
                .orElse(null);
    }

    /** In how many of its cycles most of the equally regular regimes do not come once: these are two cycles, or half of one. */
    private static int miscounted(Regime start, List<Regime> tied, List<Visit> visits) {
        int miscounted = 0;
        Map<Regime, Integer> counts = new HashMap<>();
        for (Visit visit : visits) {
            if (visit.regime().equals(start)) {
                long odd = tied.stream()
                        .filter(other -> counts.getOrDefault(other, 0) != 1)
                        .count();
                miscounted += counts.containsKey(start) && 2 * odd > tied.size() - 1 ? 1 : 0;
                counts.clear();
            }
            counts.merge(visit.regime(), 1, Integer::sum);
        }
        return miscounted;
    }

    /** Times leave out gaps, so that a night without data does not make a batch irregular. */
    private static Candidate candidate(Regime regime, List<Long> starts, long total) {
        long[] lengths = new long[starts.size() - 1];
        Arrays.setAll(lengths, i -> starts.get(i + 1) - starts.get(i));
        double median = Pace.median(lengths);
        double[] differences = Arrays.stream(lengths)
                .mapToDouble(length -> Math.abs(Math.log(length / median)))
                .toArray();
        // A regime that comes in only a part of the range does not mark its cycles, however regular it is there.
        double unexplained =
                Math.max(0, starts.get(0) - median) + Math.max(0, total - starts.get(starts.size() - 1) - median);
        // A few cycles can agree by chance, so each regime is charged one that is wholly irregular.
        double irregularity = (Arrays.stream(differences).sum() + 1) / lengths.length + unexplained / total;
        return new Candidate(regime, irregularity);
    }
}
