package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.motion.PartitionScorer.Verdict;
import dev.subspan.solver.partition.Gaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Cuts several graphs of the tracks, and keeps the partition that the {@link PartitionScorer} likes best. */
final class PartitionSearch {

    private static final int COMPLETION_RANK = 12;
    private static final int SHAPE_POWER = 8;

    /** Shape interaction fails from so many bodies on, or if the tracks' spans cover less than this of the frames. */
    private static final int MANY_BODIES = 5;

    private static final double LASTING = 0.9;

    /** Counts are tried until so many in a row have fallen short by more than so much. */
    private static final int LOOK_AHEAD = 2;

    private static final double NEAR_MISS = 1.5;

    /** By how many nats a track a standing partition must be beaten. */
    private static final double LOYALTY = 0.2;

    /** In log odds: the credit of standing bodies, which tracks that fade away show less and less, and a new one's debt. */
    private static final double STANDING_CREDIT = 3;

    private static final double NEWCOMER_DEBT = 1;

    private final Matrix rowSpace;
    private final GraphCuts ties;
    private final GraphCuts strongTies;
    private final boolean lasting;
    private final PartitionScorer scorer;
    private final Merging merging;
    private final Random random;
    private final Progress progress;
    private final List<Verdict> rivals = new ArrayList<>();
    private int standingCount;
    private int tried;

    PartitionSearch(Matrix trajectories, Random random, Progress progress) {
        this.random = random;
        this.progress = progress;
        progress.step("motions", 0);
        Matrix whole = complete(trajectories);
        int pooled = FramePooling.of(whole);
        Matrix completed = FramePooling.pool(whole, whole, pooled);
        rowSpace = Svd.leading(completed.withConstantRow(Math.sqrt(completed.rows() / 2.0)), Integer.MAX_VALUE)
                .v();
        Matrix spans = Span.crop(completed, FramePooling.pool(trajectories, whole, pooled));
        lasting = Steps.observed(spans.data()) >= LASTING * spans.data().length;
        Matrix affinity = MotionAffinity.of(spans, random);
        Matrix squared = affinity.copy();
        Arrays.setAll(squared.data(), at -> affinity.data()[at] * affinity.data()[at]);
        ties = new GraphCuts(affinity);
        strongTies = new GraphCuts(squared);
        scorer = new PartitionScorer(FramePooling.thin(spans), affinity);
        merging = new Merging(scorer, pieces -> ties.labels(pieces, random));
    }

    private static Matrix complete(Matrix trajectories) {
        if (!Gaps.any(trajectories)) {
            return trajectories;
        }
        Body scene = BodyFit.of(trajectories, COMPLETION_RANK);
        double[][] tracks = trajectories.toColumns();
        Arrays.setAll(tracks, j -> scene.complete(tracks[j], scene.match(tracks[j])));
        return Matrix.ofColumns(tracks);
    }

    /** Enters the partition in use, which stays unless it is clearly beaten. */
    void defend(int[] labels) {
        Verdict standing = scorer.score(labels, "the standing groups");
        rivals.add(standing.shortenedBy(LOYALTY));
        standingCount = standing.clusters();
    }

    void enter(int[] labels, String source) {
        rivals.add(scorer.score(labels, source));
    }

    /** The best partition into k parts, or into fewer if fewer tracks differ. */
    Verdict best(int k) {
        return bestOf(candidates(k));
    }

    /** The partition into the most bodies, up to a limit, that all move differently. */
    Verdict bestUpTo(int maxK) {
        Verdict best = best(1);
        int promising = Math.max(1, standingCount);
        for (int k = 2; k <= Math.min(maxK, promising + LOOK_AHEAD); k++) {
            List<Verdict> candidates = candidates(k);
            Verdict next = bestOf(candidates);
            if (next.clusters() < k) {
                break;
            }
            double loyalty = standingCount == 0 ? 0 : k <= standingCount ? STANDING_CREDIT : -NEWCOMER_DEBT;
            double margin = BodyCount.margin(scorer, scorer.refine(next.labels()), candidates);
            best = margin + loyalty > 0 ? next : best;
            promising = margin > -NEAR_MISS ? Math.max(promising, k) : promising;
        }
        return best;
    }

    private static Verdict bestOf(List<Verdict> candidates) {
        return candidates.stream()
                .min(Comparator.comparingInt((Verdict verdict) -> -verdict.clusters())
                        .thenComparingDouble(Verdict::badness))
                .orElseThrow();
    }

    private List<Verdict> candidates(int k) {
        List<Verdict> verdicts = new ArrayList<>(
                rivals.stream().filter(rival -> rival.clusters() == k).toList());
        if (k == 1) {
            verdicts.add(scorer.score(new int[rowSpace.rows()], "one body"));
            return verdicts;
        }
        verdicts.add(score(ties.labels(k, random), "shared votes"));
        verdicts.add(score(strongTies.labels(k, random), "the most shared votes"));
        Arrays.stream(new int[] {2 * k + 1, 3 * k, 4 * k + 2})
                .map(rank -> Math.min(rank, rowSpace.columns()))
                .distinct()
                .forEach(rank -> verdicts.add(score(shapeCut(rank, k), "shape interaction of rank " + rank)));
        if (!lasting || k >= MANY_BODIES) {
            verdicts.add(score(merging.from(k + 2, k), "merged pieces"));
            verdicts.add(score(merging.from(2 * k + 4, k), "merged pieces"));
        }
        return verdicts;
    }

    private int[] shapeCut(int rank, int k) {
        Matrix affinity = Affinity.ofAngles(rowSpace.firstColumns(rank).transpose(), SHAPE_POWER);
        return Spectral.of(affinity, k).labels(k, random);
    }

    private Verdict score(int[] labels, String source) {
        tried++;
        progress.step("motions", tried / (tried + 2.0));
        return scorer.score(labels, source);
    }

    PartitionScorer scorer() {
        return scorer;
    }

    /** How many cuts were scored. */
    int tried() {
        return tried;
    }
}
