package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.motion.Judge.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Cuts several graphs of the tracks, and keeps the partition that the {@link Judge} likes best. */
final class Search {

    private static final int COMPLETION_RANK = 12;
    private static final int SHAPE_POWER = 8;

    /** Counts are tried until so many in a row have fallen short by more than so much. */
    private static final int LOOK_AHEAD = 2;

    private static final double NEAR_MISS = 0.5;

    /** By how much a standing partition must be beaten: in nats a track, and in evidence for another count. */
    private static final double LOYALTY = 0.2;

    private static final double COUNT_LOYALTY = 0.25;

    private final Matrix completed;
    private final Matrix rowSpace;
    private final Matrix votes;
    private final Judge judge;
    private final Evidence evidence;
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
        Matrix whole = complete(trajectories);
        int pooled = Tempo.of(whole);
        completed = Tempo.pool(whole, whole, pooled);
        rowSpace = Svd.leading(completed.withConstantRow(Math.sqrt(completed.rows() / 2.0)), Integer.MAX_VALUE)
                .v();
        votes = Votes.affinity(completed, random);
        voteCuts = Spectral.of(votes, 5);
        Matrix seen = Tempo.pool(trajectories, whole, pooled);
        judge = new Judge(seen, votes);
        evidence = new Evidence(seen, judge);
    }

    private static Matrix complete(Matrix trajectories) {
        if (Steps.observed(trajectories.data()) == trajectories.data().length) {
            return trajectories;
        }
        Body scene = BodyFit.of(trajectories, COMPLETION_RANK);
        double[][] tracks = new double[trajectories.columns()][];
        Arrays.setAll(tracks, trajectories::column);
        Arrays.setAll(tracks, j -> scene.complete(tracks[j], scene.match(tracks[j])));
        return Matrix.ofColumns(tracks);
    }

    /** Enters the partition in use, which stays unless it is clearly beaten. */
    void defend(int[] labels) {
        Verdict standing = judge.judge(labels, "the standing groups");
        rivals.add(standing.shortenedBy(LOYALTY));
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

    /** The partition into the most bodies, up to a limit, that all move differently. */
    Verdict bestUpTo(int maxK) {
        Verdict best = best(1);
        int promising = Math.max(1, standingCount);
        for (int k = 2; k <= Math.min(maxK, promising + LOOK_AHEAD); k++) {
            Verdict next = best(k);
            if (next.clusters() < k) {
                break;
            }
            double loyalty = standingCount == 0 ? 0 : k <= standingCount ? COUNT_LOYALTY : -COUNT_LOYALTY;
            double margin = evidence.margin(next.labels());
            best = margin + loyalty > 0 ? next : best;
            promising = margin > -NEAR_MISS ? Math.max(promising, k) : promising;
        }
        return best;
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
