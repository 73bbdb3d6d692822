package dev.subspan.solver.partition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Partitions as arrays of labels from 0. A negative label is a sample in no cluster. */
public final class Partitions {

    private Partitions() {}

    /** One more than the largest label. */
    public static int count(int[] labels) {
        int largest = -1;
        for (int label : labels) {
            largest = Math.max(largest, label);
        }
        return largest + 1;
    }

    /** The same partition, numbered from 0 in order of first appearance. */
    public static int[] compact(int[] labels) {
        Map<Integer, Integer> numbers = new HashMap<>();
        return Arrays.stream(labels)
                .map(label -> label < 0 ? -1 : numbers.computeIfAbsent(label, unseen -> numbers.size()))
                .toArray();
    }

    public static int[] sizes(int[] labels) {
        int[] sizes = new int[count(labels)];
        for (int label : labels) {
            if (label >= 0) {
                sizes[label]++;
            }
        }
        return sizes;
    }

    /** The samples of each cluster, in order. */
    public static int[][] members(int[] labels) {
        int[][] members = Arrays.stream(sizes(labels)).mapToObj(int[]::new).toArray(int[][]::new);
        int[] filled = new int[members.length];
        for (int i = 0; i < labels.length; i++) {
            if (labels[i] >= 0) {
                members[labels[i]][filled[labels[i]]++] = i;
            }
        }
        return members;
    }

    /** The values at some indices. */
    public static int[] select(int[] values, int[] indices) {
        return Arrays.stream(indices).map(i -> values[i]).toArray();
    }
}
