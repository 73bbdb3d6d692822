package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Solution;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.sequence.Visits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The full solver's partition of the window's samples, each taken alone, and the objective that decides whether to adopt it. */
final class ClusterSolve {
    /** The nats a sample that it must save, so that ids do not change for nothing. */
    private static final double MARGIN = 0.15;

    private static final int MOST_SAMPLES = 3000;

    private final Draft draft;
    private final List<Piece> pieces;

    private final int[] standing;
    private final int[] labels;

    ClusterSolve(Draft draft, FullSolver solver) {
        this.draft = draft;
        List<Piece> kept = Piece.keptSamples(draft.hops());
        List<Piece> some = Arrays.stream(Rows.spaced(kept.size(), MOST_SAMPLES))
                .mapToObj(kept::get)
                .toList();
        Solution solution = solver.ofSamples(
                Member.rows(Piece.members(some)).toArray(double[][]::new), Partitions.compact(Piece.regimes(some)));
        // What both take for an outlier stays one.
        double[] scores = solution.scores();
        int[] inliers = IntStream.range(0, scores.length)
                .filter(i -> !(scores[i] > 1 && some.get(i).isOutlier()))
                .toArray();
        pieces = Arrays.stream(inliers).mapToObj(some::get).toList();
        standing = Partitions.compact(Piece.regimes(pieces));
        labels = Partitions.compact(Partitions.select(solution.labels(), inliers));
    }

    /** Whether it describes the samples more briefly than the standing regimes do. */
    boolean isBetter() {
        double[][] rows =
                Group.completed(draft.scales().standardize(Member.rows(Piece.members(pieces))), draft.random());
        return cost(rows, labels) < cost(rows, standing) - MARGIN;
    }

    /** Whether its clusters take turns, and so are not the parts of a drifting regime. */
    boolean takeTurns() {
        return !pieces.isEmpty() && (Visits.areInterleaved(labels) || Turns.recur(labels));
    }

    /** Passes the ids on to its clusters, of which there may be so many at most. */
    void apply(int most) {
        passIds();
        if (draft.regimes().size() > most) {
            mergeClusterless(most);
            passIds();
        }
        pieces.forEach(piece -> piece.assign(piece.regime()));
        Arrays.stream(Piece.regimes(pieces)).distinct().forEach(draft::rebuild);
    }

    private void passIds() {
        new IdMatching(draft, pieces, labels).apply((first, second) -> false, (own, rest) -> true);
    }

    /** A regime of the window's time that has lost its samples to others would keep a true one from its place among the k. */
    private void mergeClusterless(int most) {
        int[] regimes = Piece.regimes(pieces);
        List<Integer> holders = Arrays.stream(Partitions.members(labels))
                .map(members -> Partitions.usual(Partitions.select(regimes, members)))
                .toList();
        int largest = Partitions.usual(regimes);
        for (Draft.Standing regime : draft.regimes()) {
            if (draft.regimes().size() > most
                    && !holders.contains(regime.id())
                    && regime.id() != largest
                    && regime.lastSeen() > draft.hops().get(0).position()
                    && !regime.named()
                    && draft.mayMerge(largest, regime.id())) {
                largest = draft.merge(largest, regime.id());
            }
        }
    }

    /** LRS's objective in its limit p → 0, in nats a sample. Each sample is judged by a fit of its cluster without it. */
    private static double cost(double[][] rows, int[] labels) {
        double total = 0;
        for (int[] members : Partitions.members(labels)) {
            double[][] own = Rows.select(rows, members);
            Subspace subspace = new Subspace(Shape.of(own));
            boolean[] inside = new boolean[own.length];
            Arrays.fill(inside, true);
            total += Arrays.stream(subspace.distances(Matrix.ofColumns(own), inside))
                            .map(subspace::cost)
                            .sum()
                    + own.length * Math.log((double) rows.length / own.length);
        }
        return total / rows.length;
    }
}
