package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Says, without labels, how good a partition of tracks is. It asks three things, which err in different ways: how well
 * a rigid {@link Body} explains each part, which favours cutting a deep background in two; how few {@link Votes} the cut
 * goes through, which favours cutting off any far clump; and how far apart the two most alike parts are.
 */
final class Judge {

    private static final double CUT_WEIGHT = 0.3;
    private static final double SEPARATION_WEIGHT = 0.7;
    /** Cuts far below this are all clean. */
    private static final double CLEAN_CUT = 0.01;

    private static final int MAX_ROUNDS = 4;

    /**
     * @param length nats a track to code the trajectories as rigid bodies
     * @param cut the normalised cut of the votes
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

    /**
     * The body of some members.
     *
     * @param costs of every track in it
     * @param affineLength the sum of the members' costs
     * @param length that, less what {@link Perspective} explains
     */
    record Part(Body body, double[] costs, double affineLength, double length) {}

    private final Matrix trajectories;
    private final Matrix votes;
    /** Rival partitions have most of their parts in common. */
    private final Map<List<Integer>, Part> parts = new HashMap<>();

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
            length += part(members[c]).length();
            double inside = 0;
            double volume = 0;
            for (int j : members[c]) {
                inside += ties.get(j, c);
                volume += all[j];
            }
            cut += volume > 0 ? Math.max(0, 1 - inside / volume) : 0;
        }
        double separation = members.length < 2
                ? 1
                : Arrays.stream(members)
                        .mapToDouble(part -> separation(part, closest(part, members)))
                        .min()
                        .orElseThrow();
        return new Verdict(labels, source, length / labels.length, cut, Math.max(1, separation));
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

    /** The other part whose body is most like this one's. */
    int[] closest(int[] part, int[][] members) {
        return Arrays.stream(members)
                .filter(other -> other[0] != part[0])
                .min(Comparator.comparingDouble(other -> separation(part, other)))
                .orElseThrow();
    }

    /** What a usual track would lose in the other part's body, in the direction in which that is less. */
    private double separation(int[] a, int[] b) {
        double[] inA = part(a).costs();
        double[] inB = part(b).costs();
        return Math.min(
                Picture.median(
                        Arrays.stream(a).mapToDouble(j -> inB[j] - inA[j]).toArray()),
                Picture.median(
                        Arrays.stream(b).mapToDouble(j -> inA[j] - inB[j]).toArray()));
    }

    private int[] reassign(int[] labels) {
        int[][] members = Partitions.members(labels);
        Matrix ties = ties(labels);
        double[] all = totals(ties);
        int[] moved = labels.clone();
        double[] least = new double[labels.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int c = 0; c < members.length; c++) {
            double[] inBody = part(members[c]).costs();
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

    /** The body of some tracks, given in rising order. */
    Part part(int[] members) {
        return parts.computeIfAbsent(Arrays.stream(members).boxed().toList(), key -> {
            Matrix own = trajectories.selectColumns(members);
            Body body = Body.fit(own);
            double rarity = Math.log((double) trajectories.columns() / members.length);
            double[] costs = new double[trajectories.columns()];
            Arrays.setAll(costs, j -> body.match(trajectories.column(j)).cost() + rarity);
            double length = Arrays.stream(members).mapToDouble(j -> costs[j]).sum();
            return new Part(body, costs, length, length - Perspective.saving(body, own));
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
