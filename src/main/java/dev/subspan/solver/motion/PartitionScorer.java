package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Says, without labels, how good a partition of tracks is. It asks three things, which err in different ways: how well
 * a rigid body explains each {@link Part}, which favours cutting a large body in two; how few ties of the {@link
 * MotionAffinity} the cut goes through, which favours cutting off any far clump; and how far apart the two most alike
 * parts are.
 */
final class PartitionScorer {

    private static final double CUT_WEIGHT = 0.7;
    private static final double SEPARATION_WEIGHT = 0.7;
    /** Cuts far below this are all clean. */
    private static final double CLEAN_CUT = 0.01;

    private static final int MAX_ROUNDS = 4;

    /**
     * @param length nats a track to code the trajectories as rigid bodies
     * @param cut the normalised cut of the ties
     * @param separation the nats that a usual track would lose in the closest other part, where that is least
     */
    record Verdict(int[] labels, String source, double length, double cut, double separation) {

        int clusters() {
            return Partitions.count(labels);
        }

        /** For partitions with equally many parts: lower is better. */
        double badness() {
            return length + CUT_WEIGHT * Math.log(CLEAN_CUT + cut) - SEPARATION_WEIGHT * Math.log(separation);
        }

        Verdict shortenedBy(double nats) {
            return new Verdict(labels, source, length - nats, cut, separation);
        }
    }

    private final double[][] tracks;
    private final Matrix affinity;
    /** Rival partitions have most of their parts in common. */
    private final Map<List<Integer>, Part> parts = new HashMap<>();

    PartitionScorer(Matrix trajectories, Matrix affinity) {
        tracks = trajectories.toColumns();
        this.affinity = affinity;
    }

    Verdict score(int[] partition, String source) {
        int[] labels = Partitions.compact(partition);
        List<Part> all = parts(labels);
        Matrix shares = shares(labels);
        double length = 0;
        double cut = 0;
        double separation = all.size() < 2 ? 1 : Double.POSITIVE_INFINITY;
        for (int a = 0; a < all.size(); a++) {
            length += all.get(a).length();
            for (int b = 0; b < all.size(); b++) {
                if (b != a) {
                    cut += shares.get(a, b);
                    separation = Math.min(separation, separation(all.get(a), all.get(b)));
                }
            }
        }
        return new Verdict(labels, source, length / labels.length, cut, Math.max(1, separation));
    }

    /** What a usual track of one part would lose in another. */
    private static double separation(Part from, Part to) {
        return Quantiles.median(from.losses(to));
    }

    /** Moves each track to the part whose body and ties suit it best, until none moves. No part is emptied. */
    int[] refine(int[] start) {
        int[] labels = start;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            int[] moved = reassign(labels);
            if (Arrays.equals(moved, labels)
                    || Partitions.count(Partitions.compact(moved)) < Partitions.count(labels)) {
                break;
            }
            labels = moved;
        }
        return labels;
    }

    private int[] reassign(int[] labels) {
        List<Part> all = parts(labels);
        Matrix ties = affinity.times(indicators(labels));
        double[] totals = totals(ties);
        int[] moved = labels.clone();
        double[] least = new double[labels.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int c = 0; c < all.size(); c++) {
            for (int j = 0; j < labels.length; j++) {
                double cost = all.get(c).cost(j) - Math.log(1e-3 + ties.get(j, c) / totals[j]);
                if (cost < least[j]) {
                    least[j] = cost;
                    moved[j] = c;
                }
            }
        }
        return moved;
    }

    List<Part> parts(int[] labels) {
        return Arrays.stream(Partitions.members(labels)).map(this::part).toList();
    }

    /** Two parts as one body. */
    Part joined(Part a, Part b) {
        return part(IntStream.concat(Arrays.stream(a.members()), Arrays.stream(b.members()))
                .sorted()
                .toArray());
    }

    private Part part(int[] members) {
        return parts.computeIfAbsent(Arrays.stream(members).boxed().toList(), key -> new Part(tracks, members));
    }

    /** In each row, the share of one part's ties that go to each part. */
    Matrix shares(int[] labels) {
        Matrix indicators = indicators(labels);
        Matrix ties = indicators.transposeTimes(affinity.times(indicators));
        return ties.scaleRows(
                Arrays.stream(totals(ties)).map(total -> 1 / total).toArray());
    }

    private static Matrix indicators(int[] labels) {
        Matrix indicators = Matrix.zeros(labels.length, Partitions.count(labels));
        for (int j = 0; j < labels.length; j++) {
            indicators.set(j, labels[j], 1);
        }
        return indicators;
    }

    /** The sums of the rows, which are never quite 0. */
    private static double[] totals(Matrix ties) {
        return Arrays.stream(ties.meanColumn())
                .map(mean -> mean * ties.columns() + 1e-100)
                .toArray();
    }
}
