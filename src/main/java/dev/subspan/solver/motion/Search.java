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

    /** Bodies that are this distinct are apart. Below it, they may be the near and far halves of one. */
    private static final double DISTINCT = 5.5;

    /** Faintly distinct bodies are apart too if one cut more is far less distinct, for then the scene has no such halves. */
    private static final double FAINT = 3;

    private static final double CLIFF = 2.8;

    /** How many more bodies are tried after the last count that was not too faint. */
    private static final int LOOK_AHEAD = 2;

    /** By how much a standing partition must be beaten: in nats a track, and in distinctness for another count. */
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
        Matrix whole = complete(trajectories);
        int pooled = Tempo.of(whole);
        completed = Tempo.pool(whole, whole, pooled);
        rowSpace = Svd.leading(completed.withConstantRow(Math.sqrt(completed.rows() / 2.0)), Integer.MAX_VALUE)
                .v();
        votes = Votes.affinity(completed, random);
        voteCuts = Spectral.of(votes, 5);
        judge = new Judge(Tempo.pool(trajectories, whole, pooled), votes);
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

    /** The partition into the most bodies, up to a limit, that all move differently. */
    Verdict bestUpTo(int maxK) {
        Verdict best = best(1);
        Verdict previous = best;
        double previousDistinctness = 0;
        int promising = Math.max(1, standingCount);
        for (int k = 2; k <= Math.min(maxK + 1, promising + LOOK_AHEAD) && maxK > 1; k++) {
            Verdict next = best(k);
            double distinctness = next.clusters() < k ? 0 : judge.distinctness(next.labels());
            if (k > 2 && areApart(k - 1, previousDistinctness, distinctness)) {
                best = previous;
            }
            if (next.clusters() < k) {
                break;
            }
            promising = distinctness > FAINT + COUNT_LOYALTY ? Math.max(promising, k) : promising;
            previous = next;
            previousDistinctness = distinctness;
        }
        return best;
    }

    private boolean areApart(int k, double distinctness, double withOneMore) {
        double favoured = distinctness + (standingCount == 0 ? 0 : k <= standingCount ? COUNT_LOYALTY : -COUNT_LOYALTY);
        return favoured > Math.min(DISTINCT, Math.max(FAINT, withOneMore + CLIFF));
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
