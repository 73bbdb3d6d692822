package dev.subspan.solver.sequence;

import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The runs of one label in a series. */
public final class Visits {

    /**
     * The points from one index to just before another.
     *
     * @param ended whether the next point follows it in time, so that its end is known
     * @param begun likewise for the point before it
     */
    public record Visit(int label, int from, int to, boolean begun, boolean ended) {
        public int length() {
            return to - from;
        }

        public boolean isWhole() {
            return begun && ended;
        }
    }

    private static final int LONGEST_DROPOUT = 12;
    private static final int DROPOUT_SHARE = 3;

    private Visits() {}

    /** The visits in order. The breaks are the points that do not follow the one before in time */
    public static List<Visit> of(int[] labels, BitSet breaks) {
        List<Visit> visits = new ArrayList<>();
        for (int from = 0, i = 1; i <= labels.length; i++) {
            boolean follows = i < labels.length && !breaks.get(i);
            if (!follows || labels[i] != labels[from]) {
                visits.add(new Visit(labels[from], from, i, from > 0 && !breaks.get(from), follows));
                from = i;
            }
        }
        return visits;
    }

    /** Gives each whole visit of fewer points to the visit before it. Shorter ones go first, so a dropout takes no neighbour along. */
    public static void absorbShort(int[] labels, BitSet breaks, int shortest) {
        for (int limit = 1; limit < shortest; ) {
            limit = Math.min(shortest, 2 * limit);
            int before = Integer.MIN_VALUE;
            for (Visit visit : of(labels, breaks)) {
                // What has just grown into its like is as long as both.
                boolean joins = visit.begun() && visit.label() == before;
                if (!joins && visit.isWhole() && visit.length() < limit) {
                    Arrays.fill(labels, visit.from(), visit.to(), before);
                } else {
                    before = visit.label();
                }
            }
        }
    }

    /** A visit of fewer points is a dropout in a series whose visits usually have so many. */
    public static int shortest(int usualLength) {
        return Math.max(2, Math.min(LONGEST_DROPOUT, usualLength / DROPOUT_SHARE));
    }

    /** Whether labels from 0 change at least half as often as they would if their order were chance. */
    public static boolean areInterleaved(int[] labels) {
        long changes = IntStream.range(1, labels.length)
                .filter(i -> labels[i] != labels[i - 1])
                .count();
        return 2 * changes
                > Arrays.stream(Partitions.sizes(labels))
                        .mapToDouble(size -> size * (1 - (double) size / labels.length))
                        .sum();
    }

    /** The length of the visit that the median point is in, of those whose end is known; 0 if there is none. */
    public static int usualLength(List<Visit> visits) {
        int[] lengths = visits.stream()
                .filter(Visit::ended)
                .mapToInt(Visit::length)
                .sorted()
                .toArray();
        long left = Arrays.stream(lengths).asLongStream().sum() / 2;
        for (int length : lengths) {
            left -= length;
            if (left < 0) {
                return length;
            }
        }
        return 0;
    }
}
