package dev.subspan.solver.partition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Partitions as arrays of labels from 0. A negative label is a sample in no cluster. */
public final class Partitions {

    private static final int LOW_LABELS = 128;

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
        // One more than the number of each low label that has been seen, which spares most look-ups in the map.
        int[] known = new int[LOW_LABELS];
        int[] compact = new int[labels.length];
        for (int i = 0; i < labels.length; i++) {
            int label = labels[i];
            if (label < 0) {
                compact[i] = -1;
            } else if (label < known.length && known[label] > 0) {
                compact[i] = known[label] - 1;
            } else {
                compact[i] = numbers.computeIfAbsent(label, unseen -> numbers.size());
                if (label < known.length) {
                    known[label] = compact[i] + 1;
                }
            }
        }
        return compact;
    }

    /** The same partition, numbered from 0 by falling size. */
    public static int[] largestFirst(int[] labels) {
        int[] compact = compact(labels);
        int[] sizes = sizes(compact);
        List<Integer> order = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(cluster -> -sizes[cluster]))
                .toList();
        int[] ranks = new int[sizes.length];
        for (int rank = 0; rank < ranks.length; rank++) {
            ranks[order.get(rank)] = rank;
        }
        return Arrays.stream(compact)
                .map(label -> label < 0 ? -1 : ranks[label])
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

    /** The labels of some samples among all {@code size}, of which the others get -1. */
    public static int[] spread(int[] labels, int[] indices, int size) {
        int[] all = new int[size];
        Arrays.fill(all, -1);
        for (int i = 0; i < indices.length; i++) {
            all[indices[i]] = labels[i];
        }
        return all;
    }

    /** The values at some indices. */
    public static int[] select(int[] values, int[] indices) {
        return Arrays.stream(indices).map(i -> values[i]).toArray();
    }

    /** The commonest of at least one label, and the least of those that tie. */
    public static int usual(int[] labels) {
        int[] sorted = labels.clone();
        Arrays.sort(sorted);
        int usual = sorted[0];
        for (int from = 0, most = 0, i = 1; i <= sorted.length; i++) {
            if (i == sorted.length || sorted[i] != sorted[from]) {
                usual = i - from > most ? sorted[from] : usual;
                most = Math.max(most, i - from);
                from = i;
            }
        }
        return usual;
    }
}
