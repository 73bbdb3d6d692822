package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.motion.Judge.Verdict;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Cuts several graphs of the tracks, and keeps the partition that the {@link Judge} likes best. */
final class Search {

    private static final int COMPLETION_RANK = 12;
    private static final int SHAPE_POWER = 8;
    private static final int LOOK_AHEAD = 2;
    private static final double SHARE_POWER = 0;

    /** Nats a track that one more body must save, and how much more for each unit of cut. */
    private static final double BODY_COST = 1.8;

    private static final double CUT_COST = 20;

    /** By how much a standing partition must be beaten: by one with as many parts, and for each part more or less. */
    private static final double LOYALTY = 0.15;

    private static final double COUNT_LOYALTY = 0.4;

    private final Matrix completed;
    private final Matrix rowSpace;
    private final Matrix votes;
    private final Judge judge;
    private final Random random;
    private final Progress progress;
    private final List<Verdict> rivals = new ArrayList<>();
    private Spectral voteCuts;
    private int standingCount;
    private int tried;

    Search(Matrix trajectories, Random random, Progress progress) {
        this.random = random;
        this.progress = progress;
        progress.step("motions", 0);
        completed = complete(trajectories);
        rowSpace = Svd.leading(completed.withConstantRow(Math.sqrt(completed.rows() / 2.0)), Integer.MAX_VALUE)
                .v();
        votes = Votes.affinity(completed, random);
        voteCuts = Spectral.of(votes, 5);
        judge = new Judge(trajectories, votes);
    }

    private static Matrix complete(Matrix trajectories) {
        if (Steps.observed(trajectories.data()) == trajectories.data().length) {
            return trajectories;
        }
        Body scene = Body.fit(trajectories, COMPLETION_RANK);
        double[][] tracks = new double[trajectories.columns()][];
        Arrays.setAll(tracks, trajectories::column);
        Arrays.setAll(tracks, j -> scene.complete(tracks[j], scene.match(tracks[j])));
        return Matrix.ofColumns(tracks);
    }

    /** Enters the partition in use, which stays unless it is clearly beaten. */
    void defend(int[] labels) {
        Verdict standing = judge.judge(labels, "the standing groups");
        rivals.add(new Verdict(standing.labels(), standing.source(), standing.length() - LOYALTY, standing.cut()));
        standingCount = standing.clusters();
    }

    void enter(int[] labels, String source) {
        rivals.add(judge.judge(labels, source));
    }

    /** The best partition into k parts, or into fewer if fewer tracks differ. */
    Verdict best(int k) {
        List<Verdict> verdicts = new ArrayList<>(
                rivals.stream().filter(rival -> rival.clusters() == k).toList());
        if (k == 1) {
            verdicts.add(judge.judge(new int[completed.columns()], "one body"));
        } else {
            if (voteCuts.eigen().values().length < k) {
                voteCuts = Spectral.of(votes, 2 * k);
            }
            verdicts.add(cut(voteCuts, k, "shared votes"));
            Arrays.stream(new int[] {2 * k + 1, 3 * k, 4 * k + 2})
                    .map(rank -> Math.min(rank, rowSpace.columns()))
                    .distinct()
                    .forEach(rank -> verdicts.add(cut(shapeCuts(rank, k), k, "shape interaction of rank " + rank)));
        }
        return verdicts.stream()
                .min(Comparator.comparingInt((Verdict verdict) -> -verdict.clusters())
                        .thenComparingDouble(Verdict::badness))
                .orElseThrow();
    }

    /** Adds bodies, up to a limit, while they pay for themselves. */
    Verdict bestUpTo(int maxK) {
        Verdict best = best(1);
        Verdict previous = best;
        double balance = 0;
        for (int k = 2; k <= maxK && k <= Math.max(best.clusters() + LOOK_AHEAD, standingCount); k++) {
            Verdict next = best(k);
            if (next.clusters() < k) {
                break;
            }
            double loyalty = standingCount == 0 ? 0 : k <= standingCount ? -COUNT_LOYALTY : COUNT_LOYALTY;
            double price = (BODY_COST + loyalty) * Math.pow(splitShare(previous, next), SHARE_POWER);
            balance += previous.length() - next.length() - price - CUT_COST * (next.cut() - previous.cut());
            if (balance > 0) {
                best = next;
                balance = 0;
            }
            previous = next;
        }
        return best;
    }

    /** The share of all tracks that lie in the part of one partition that the next cuts up most. */
    private static double splitShare(Verdict coarse, Verdict fine) {
        int mostMoved = -1;
        int size = 0;
        for (int[] members : Partitions.members(coarse.labels())) {
            int[] pieces = Partitions.sizes(Partitions.select(fine.labels(), members));
            int moved = members.length - Arrays.stream(pieces).max().orElse(0);
            if (moved > mostMoved) {
                mostMoved = moved;
                size = members.length;
            }
        }
        return (double) size / coarse.labels().length;
    }

    private Spectral shapeCuts(int rank, int k) {
        return Spectral.of(Affinity.ofAngles(rowSpace.firstColumns(rank).transpose(), SHAPE_POWER), k);
    }

    private Verdict cut(Spectral graph, int k, String source) {
        tried++;
        progress.step("motions", tried / (tried + 2.0));
        return judge.judge(graph.labels(k, random), source);
    }

    Judge judge() {
        return judge;
    }

    /** How many cuts were judged. */
    int tried() {
        return tried;
    }
}
