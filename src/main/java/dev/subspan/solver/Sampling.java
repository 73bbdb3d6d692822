package dev.subspan.solver;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** Picks and orders rows by a hash of their values, so that their order in the input changes nothing. */
final class Sampling {

    private Sampling() {}

    /** All the rows if there are no more than {@code limit}, and otherwise at most that many, none of them alike. */
    static int[] choose(double[][] samples, int limit, long seed) {
        long[] hashes =
                Arrays.stream(samples).mapToLong(sample -> hash(sample, seed)).toArray();
        IntStream rows = IntStream.range(0, samples.length);
        if (samples.length > limit) {
            long last = lastOfSmallest(hashes, limit);
            Set<Long> seen = new HashSet<>();
            rows = rows.filter(row -> hashes[row] <= last && seen.add(hashes[row]));
        }
        return rows.boxed()
                .sorted(Comparator.comparingLong(row -> hashes[row]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Some rows, each as a column. */
    static Matrix columns(double[][] samples, int[] rows) {
        return Matrix.ofColumns(
                Arrays.stream(rows).mapToObj(row -> samples[row]).toArray(double[][]::new));
    }

    private static long lastOfSmallest(long[] hashes, int count) {
        long[] sorted = hashes.clone();
        Arrays.sort(sorted);
        int at = 0;
        for (int distinct = 1; at + 1 < sorted.length && distinct < count; at++) {
            distinct += sorted[at + 1] == sorted[at] ? 0 : 1;
        }
        return sorted[at];
    }

    private static long hash(double[] sample, long seed) {
        long hash = seed * 0x9E3779B97F4A7C15L + 1;
        for (double value : sample) {
            hash = (hash ^ Double.doubleToLongBits(value)) * 0xBF58476D1CE4E5B9L;
            hash ^= hash >>> 29;
        }
        return hash * 0x94D049BB133111EBL;
    }
}
