package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Says, without labels, how good a partition of tracks is. It asks two things, which err in different ways: how well a
 * rigid {@link Body} explains each part, which favours cutting a deep background in two; and how few {@link Votes} the
 * cut goes through, which favours cutting off any far clump.
 */
final class Judge {

    private static final double CUT_WEIGHT = 0.6;
    /** Cuts far below this are all clean. */
    private static final double CLEAN_CUT = 0.01;

    private static final double SIZE_POWER = 0.3;
    private static final double SHARE_POWER = 0.5;
    private static final double NEGLIGIBLE = 0.05;
    private static final int MAX_ROUNDS = 4;

    /**
     * @param length nats a track to code the trajectories as rigid bodies
     * @param cut the normalised cut of the votes
     */
    record Verdict(int[] labels, String source, double length, double cut) {

        int clusters() {
            return Partitions.count(labels);
        }

        /** For partitions with equally many parts: lower is better. */
        double badness() {
            return length + CUT_WEIGHT * Math.log(CLEAN_CUT + cut);
        }
    }

    private final Matrix trajectories;
    private final Matrix votes;
    /** Each track's cost in the body of some members. Rival partitions have most of their parts in common. */
    private final Map<List<Integer>, double[]> costs = new HashMap<>();

    Judge(Matrix trajectories, Matrix votes) {
        this.trajectories = trajectories;
        this.votes = votes;
    }

    Verdict judge(int[] partition, String source) {
        int[] labels = Partitions.compact(partition);
        int[][] members = Partitions.members(labels);
        Matrix ties = ties(labels);
        double[] all = totals(ties);
        double length = 0;
        double cut = 0;
        for (int c = 0; c < members.length; c++) {
            double[] inBody = costsIn(members[c]);
            double inside = 0;
            double volume = 0;
            for (int j : members[c]) {
                length += inBody[j];
                inside += ties.get(j, c);
                volume += all[j];
            }
            cut += volume > 0 ? Math.max(0, 1 - inside / volume) : 0;
        }
        return new Verdict(labels, source, length / labels.length, cut);
    }

    /** Moves each track to the part whose body and votes suit it best, until none moves. No part is emptied. */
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

    /** How differently the two most alike of at least two parts move, on a logarithmic scale. */
    double distinctness(int[] labels) {
        int[][] members = Partitions.members(labels);
        double least = Double.POSITIVE_INFINITY;
        for (int[] part : members) {
            int[] closest = Arrays.stream(members)
                    .filter(other -> other[0] != part[0])
                    .min(Comparator.comparingDouble(other -> separation(part, other)))
                    .orElseThrow();
            least = Math.min(least, distinctness(part, closest));
        }
        return least;
    }

    /** The nats that a second body saves, times the parts' separation, with a discount where few tracks attest it. */
    private double distinctness(int[] a, int[] b) {
        int[] both =
                IntStream.concat(Arrays.stream(a), Arrays.stream(b)).sorted().toArray();
        double saving = (total(both) - total(a) - total(b)) / both.length;
        return Math.log(Math.max(NEGLIGIBLE, saving) * Math.max(NEGLIGIBLE, separation(a, b)))
                + SIZE_POWER * Math.log(Math.min(a.length, b.length))
                + SHARE_POWER * Math.log((double) both.length / trajectories.columns());
    }

    /** What a usual track would lose in the other part's body, in the direction in which that is less. */
    private double separation(int[] a, int[] b) {
        double[] inA = costsIn(a);
        double[] inB = costsIn(b);
        return Math.min(
                Picture.median(
                        Arrays.stream(a).mapToDouble(j -> inB[j] - inA[j]).toArray()),
                Picture.median(
                        Arrays.stream(b).mapToDouble(j -> inA[j] - inB[j]).toArray()));
    }

    private double total(int[] members) {
        double[] inBody = costsIn(members);
        return Arrays.stream(members).mapToDouble(j -> inBody[j]).sum();
    }

    private int[] reassign(int[] labels) {
        int[][] members = Partitions.members(labels);
        Matrix ties = ties(labels);
        double[] all = totals(ties);
        int[] moved = labels.clone();
        double[] least = new double[labels.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int c = 0; c < members.length; c++) {
            double[] inBody = costsIn(members[c]);
            for (int j = 0; j < labels.length; j++) {
                double cost = inBody[j] - Math.log(1e-3 + (all[j] > 0 ? ties.get(j, c) / all[j] : 0));
                if (cost < least[j]) {
                    least[j] = cost;
                    moved[j] = c;
                }
            }
        }
        return moved;
    }

    private double[] costsIn(int[] members) {
        return costs.computeIfAbsent(Arrays.stream(members).boxed().toList(), key -> {
            Body body = Body.fit(trajectories.selectColumns(members));
            double rarity = Math.log((double) trajectories.columns() / members.length);
            double[] inBody = new double[trajectories.columns()];
            Arrays.setAll(inBody, j -> body.match(trajectories.column(j)).cost() + rarity);
            return inBody;
        });
    }

    /** Each track's ties to each part. */
    private Matrix ties(int[] labels) {
        Matrix indicators = Matrix.zeros(labels.length, Partitions.count(labels));
        for (int j = 0; j < labels.length; j++) {
            indicators.set(j, labels[j], 1);
        }
        return votes.times(indicators);
    }

    private static double[] totals(Matrix ties) {
        return Arrays.stream(ties.meanColumn())
                .map(mean -> mean * ties.columns())
                .toArray();
    }
}
