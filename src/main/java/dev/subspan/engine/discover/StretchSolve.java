package dev.subspan.engine.discover;

import dev.subspan.engine.Detail;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.Scale;
import dev.subspan.engine.describe.Steps;
import dev.subspan.engine.segment.Cuts;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.sequence.Visits;
import dev.subspan.solver.sequence.Viterbi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the regimes of a stream with a time order: cuts its hops into stretches, and joins those that are alike. */
final class StretchSolve {
    /** In steps: two brief windows. */
    static final int SHORTEST = 4;

    private final List<Hop> hops;
    private final double[][] points;
    private final Steps steps;
    private final double signalToNoise;
    private final Scale scale;
    private final Occasion occasion;
    private final boolean uncorrelated;

    StretchSolve(List<Hop> hops, Embedding embedding, Occasion occasion, boolean uncorrelated) {
        this.occasion = occasion;
        this.uncorrelated = uncorrelated;
        steps = embedding.steps();
        this.hops = new ArrayList<>(steps.count());
        for (int step = 0; step < steps.count(); step++) {
            this.hops.add(hops.get(steps.hop(step)));
        }
        points = embedding.points();
        // Nothing wanders in an uncorrelated stream, so its large differences are no reason to overlook smaller ones.
        signalToNoise = uncorrelated && occasion.detail() != Detail.COARSE ? 1 : embedding.signalToNoise();
        scale = embedding.space().scale();
    }

    /**
     * @param places each hop's place, numbered from 0: a set of stretches that are alike
     * @param groups the same, but places that a user gave one name are one
     */
    record Cut(int[] places, int[] groups) {}

    /** @param solver null where there is no time to ask it */
    Cut cut(int fewest, int most, @Nullable FullSolver solver) {
        int[] bounds = bounds();
        List<Stretches> regimes =
                new Agglomeration(stretches(bounds), signalToNoise, occasion.detail()).regimes(fewest, most);
        Viterbi cheapest = cheapestPath(regimes);
        if (solver != null && regimes.size() > 1) {
            List<Stretches> rivals =
                    joined(bounds, uncorrelated ? solver.ofHops(hops) : solver.ofPoints(points, regimes.size()));
            Viterbi rival = cheapestPath(rivals.isEmpty() ? regimes : rivals);
            if (rival.cost() < cheapest.cost() && rivals.size() == regimes.size()) {
                regimes = rivals;
                cheapest = rival;
            }
        }
        int[] path = cheapest.path();
        Visits.absorbShort(path, new BitSet(), occasion.shortest() / (Hop.LENGTH * steps.length()));
        List<Integer> taughtIds = regimes.stream().map(Stretches::taught).toList();
        int[] places = new int[steps.hops()];
        int[] groups = new int[steps.hops()];
        for (int h = 0; h < places.length; h++) {
            places[h] = path[steps.of(h)];
            Integer taughtId = taughtIds.get(places[h]);
            groups[h] = taughtId == Stretches.NONE ? places[h] : taughtIds.indexOf(taughtId);
        }
        return new Cut(places, Partitions.compact(groups));
    }

    private Viterbi cheapestPath(List<Stretches> found) {
        Stretches[] regimes = found.toArray(Stretches[]::new);
        Viterbi viterbi = new Viterbi(regimes.length, points.length, scale.changeCost(), -1);
        double[] costs = new double[regimes.length];
        for (int h = 0; h < points.length; h++) {
            int taughtId = taughtId(h);
            for (int j = 0; j < regimes.length; j++) {
                costs[j] = taughtId != Stretches.NONE
                        ? (regimes[j].taught() == taughtId ? 0 : 3 * scale.changeCost())
                        : Math.sqrt(Rows.squaredGap(points[h], 0, regimes[j].mean(), 0, points[h].length));
            }
            viterbi.step(costs);
        }
        return viterbi;
    }

    /** What a user taught is a stretch of its own. */
    private int[] bounds() {
        BitSet bounds = Cuts.of(points, scale.cutCost(), SHORTEST);
        for (int h = 1; h < hops.size(); h++) {
            if (taughtId(h) != taughtId(h - 1)) {
                bounds.set(h);
            }
        }
        return bounds.stream().toArray();
    }

    private List<Stretches> stretches(int[] bounds) {
        return IntStream.range(1, bounds.length)
                .mapToObj(b -> Stretches.of(
                        Arrays.copyOfRange(points, bounds[b - 1], bounds[b]),
                        hops.subList(bounds[b - 1], bounds[b]),
                        taughtIdOf(bounds[b - 1], bounds[b])))
                .toList();
    }

    /** The stretches, joined by the label that most of each one's points have. */
    private List<Stretches> joined(int[] bounds, int[] labels) {
        List<Stretches> stretches = stretches(bounds);
        Map<Integer, Stretches> byLabel = new TreeMap<>();
        for (int b = 1; b < bounds.length; b++) {
            int[] own = Arrays.stream(labels, bounds[b - 1], bounds[b])
                    .filter(label -> label >= 0)
                    .toArray();
            if (own.length > 0) {
                byLabel.merge(Partitions.usual(own), stretches.get(b - 1), Stretches::plus);
            }
        }
        return List.copyOf(byLabel.values());
    }

    /** The brief end of a long taught range may have been meant for the regime beside it, and must not claim all of that. */
    private int taughtIdOf(int from, int to) {
        int taughtId = taughtId(from);
        boolean goesOn = (from > 0 && taughtId(from - 1) == taughtId) || (to < hops.size() && taughtId(to) == taughtId);
        return to - from < SHORTEST && goesOn ? Stretches.NONE : taughtId;
    }

    private int taughtId(int hop) {
        return hops.get(hop).isTaught() ? hops.get(hop).regime() : Stretches.NONE;
    }
}
