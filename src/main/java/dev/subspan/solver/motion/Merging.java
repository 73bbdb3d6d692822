package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Joins the pieces of too fine a cut. A graph ties only what lies close, so it would sooner cut a deep background in
 * two than cut out a small car; but the pieces of the background fit one body, and the car does not.
 */
final class Merging {

    /** A piece is tried with so many of those that it is most tied to. */
    private static final int PARTNERS = 2;

    private static final double TIE_WEIGHT = 2;

    private final PartitionScorer scorer;
    private final IntFunction<int[]> cuts;
    /** For each number of pieces, the partitions on the way down from it. */
    private final Map<Integer, List<int[]>> descents = new HashMap<>();

    Merging(PartitionScorer scorer, IntFunction<int[]> cuts) {
        this.scorer = scorer;
        this.cuts = cuts;
    }

    /** At most k parts, made from a cut into at least so many pieces. Nearby numbers of pieces share one cut. */
    int[] from(int pieces, int k) {
        int power = Integer.highestOneBit(pieces - 1);
        int rung = pieces <= power * 3 / 2 ? power * 3 / 2 : 2 * power;
        List<int[]> descent = descents.computeIfAbsent(rung, key -> new ArrayList<>(List.of(cuts.apply(rung))));
        for (int step = 0; ; step++) {
            if (step == descent.size()) {
                descent.add(joinTwo(descent.get(step - 1)));
            }
            if (Partitions.count(descent.get(step)) <= k) {
                return descent.get(step);
            }
        }
    }

    /** The partition with its two most alike parts joined. */
    private int[] joinTwo(int[] labels) {
        List<Part> parts = scorer.parts(labels);
        Matrix shares = scorer.shares(labels);
        double least = Double.POSITIVE_INFINITY;
        int[] pair = {0, 1};
        for (int a = 0; a < parts.size(); a++) {
            for (int b : partners(shares, a)) {
                Part one = parts.get(a);
                Part other = parts.get(b);
                double loss = scorer.joined(one, other).length() - one.length() - other.length();
                double tie = Math.max(shares.get(a, b), shares.get(b, a));
                double cost = loss / Math.min(one.size(), other.size()) - TIE_WEIGHT * Math.log(1e-4 + tie);
                if (cost < least) {
                    least = cost;
                    pair = new int[] {a, b};
                }
            }
        }
        int kept = pair[0];
        int lost = pair[1];
        return Partitions.compact(
                Arrays.stream(labels).map(label -> label == lost ? kept : label).toArray());
    }

    private static List<Integer> partners(Matrix shares, int part) {
        return IntStream.range(0, shares.columns())
                .filter(other -> other != part)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> -shares.get(part, other)))
                .limit(PARTNERS)
                .toList();
    }
}
