package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Calibration;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds regimes among single samples. That is all there is to go by with no time order, and the quickest way with no lags. */
final class SampleSolve {
    /** The {@link Separation} below which two regimes are one. It is below 1 so that a split and a merge do not take turns. */
    static final double SAME = 0.55;

    /** What it takes to split a regime whose samples have come in stretches. */
    private static final double CLEAR = 1.8;

    private static final int FEWEST_FOR_BIRTH = 50;

    /** Outliers with no shape that are this much noisier than their nearest regime are noise; so are any this noisier than all. */
    private static final double NOISIER = 4;

    private static final double FAR_NOISIER = 10;

    /** A regime's own tail lies just past its limit; a regime of its own lies this many limits out. */
    private static final double FAR = 1.5;

    /** Past this share of the stream, outliers beside a regime mean that it has moved. */
    private static final double MOVED_SHARE = 0.08;

    /** Enough of a regime's members to tell whether a group of outliers is a haze around it. */
    private static final int ENVELOPE_SAMPLES = 16;

    /** A search for hidden regimes takes no more samples than this; its time grows with their square. */
    private static final int MOST_SPLIT = 600;

    private final Draft draft;

    SampleSolve(Draft draft) {
        this.draft = draft;
    }

    void searchOutliers() {
        List<Member> outliers = draft.outliers();
        if (outliers.size() >= FEWEST_FOR_BIRTH) {
            for (Group piece : splitter(outliers).pieces(List.of())) {
                if (piece.size() >= FEWEST_FOR_BIRTH) {
                    place(piece);
                }
            }
        }
    }

    /**
     * Splits a regime that hides several.
     *
     * @param proposed first cuts to try beside the splitter's own
     */
    void review(int id, Function<Splitter, List<int[]>> proposed, boolean inStretches) {
        Splitter splitter = splitter(draft.members(id));
        List<Group> pieces = splitter.pieces(proposed.apply(splitter));
        if (pieces.size() > 1 && (Separation.least(pieces) > CLEAR || (!inStretches && areContemporary(pieces)))) {
            split(id, pieces, false);
        }
    }

    /** Halves the regimes that come apart best, as many as are lacking. */
    void splitUpTo(int count) {
        record Halves(int id, List<Group> groups) {}
        draft.regimes().stream()
                .map(regime -> new Halves(
                        regime.id(), splitter(draft.members(regime.id())).halves()))
                .filter(halves -> halves.groups().size() == 2)
                .sorted(Comparator.comparingDouble(halves -> -Separation.least(halves.groups())))
                .limit(Math.max(0, count - draft.regimes().size()))
                .toList()
                .forEach(halves -> split(halves.id(), halves.groups(), true));
    }

    /** Merges the closest two regimes while they are closer than this and more than the fewest, or are more than the most. */
    void mergeDown(double same, int fewest, int most) {
        while (draft.regimes().size() > fewest) {
            Draft.Standing first = null;
            Neighbour second = null;
            for (Draft.Standing regime : draft.regimes()) {
                Neighbour nearest =
                        nearest(regime.place(), other -> other != regime.id() && draft.mayMerge(other, regime.id()));
                if (nearest != null && (second == null || nearest.separation() < second.separation())) {
                    first = regime;
                    second = nearest;
                }
            }
            if (first == null
                    || second == null
                    || (second.separation() >= same && draft.regimes().size() <= most)) {
                return;
            }
            draft.merge(first.id(), second.regime().id());
        }
    }

    private record Neighbour(Draft.Standing regime, double separation) {}

    /** A glance picks the few that deserve a close look. */
    private @Nullable Neighbour nearest(Subspace subspace, IntPredicate among) {
        Comparator<Neighbour> closest = Comparator.comparingDouble(Neighbour::separation);
        return draft.regimes().stream()
                .filter(regime -> among.test(regime.id()))
                .map(regime -> new Neighbour(regime, Separation.roughly(subspace, regime.place())))
                .sorted(closest)
                .limit(3)
                .map(glance -> new Neighbour(
                        glance.regime(),
                        Separation.between(subspace, glance.regime().place())))
                .min(closest)
                .orElse(null);
    }

    /** The largest piece keeps the id, and a piece that another regime covers goes there. */
    private void split(int id, List<Group> pieces, boolean forced) {
        pieces.stream()
                .sorted(Comparator.comparingInt(Group::size).reversed())
                .skip(1)
                .forEachOrdered(piece -> {
                    Neighbour nearest = forced ? null : nearest(piece.subspace(), other -> other != id);
                    boolean covered = nearest != null && nearest.separation() < 1;
                    int home = nearest != null && covered ? nearest.regime().id() : draft.bear(piece, id);
                    draft.assign(piece.members(), home);
                    draft.rebuild(home);
                });
        draft.rebuild(id);
    }

    private void place(Group piece) {
        Neighbour nearest = Objects.requireNonNull(nearest(piece.subspace(), any -> true));
        if (isNoise(piece, nearest.regime())) {
            return;
        }
        long span = piece.members().get(piece.size() - 1).position()
                - piece.members().get(0).position();
        double excess = excess(
                piece.members(), nearest.regime().place(), nearest.regime().calibration(), 0.5);
        if (nearest.separation() >= 1
                ? excess > FAR * Calibration.LIMIT
                : excess > 2 * FAR * Calibration.LIMIT && nearest.separation() > SAME) {
            draft.assign(piece.members(), draft.bear(piece, null));
        } else if (nearest.separation() < 1 && piece.size() > MOVED_SHARE * span) {
            draft.assign(piece.members(), nearest.regime().id());
            draft.rebuild(nearest.regime().id());
        }
    }

    private boolean isNoise(Group piece, Draft.Standing nearest) {
        Subspace subspace = piece.subspace();
        return (piece.isShapeless() && subspace.isNoisier(nearest.place(), NOISIER))
                || draft.regimes().stream().allMatch(regime -> subspace.isNoisier(regime.place(), FAR_NOISIER))
                || draft.regimes().stream().anyMatch(regime -> envelops(piece, draft.members(regime.id())));
    }

    private boolean envelops(Group piece, List<Member> members) {
        List<Member> some = members.subList(Math.max(0, members.size() - ENVELOPE_SAMPLES), members.size());
        return !some.isEmpty() && excess(some, piece.subspace(), piece.calibration(), 0.75) < 1;
    }

    private double excess(List<Member> members, Subspace subspace, Calibration calibration, double quantile) {
        double[][] rows = draft.scales().standardize(Member.rows(members));
        return Quantiles.at(
                Arrays.stream(rows)
                        .mapToDouble(subspace::distance)
                        .map(calibration::excess)
                        .toArray(),
                quantile);
    }

    /** A drifting regime's past and present also lie apart, but one gives way to the other. */
    private static boolean areContemporary(List<Group> pieces) {
        long[] positions = pieces.stream()
                .flatMap(piece -> piece.members().stream())
                .mapToLong(Member::position)
                .sorted()
                .toArray();
        long lately = positions[positions.length * 3 / 4];
        return pieces.stream()
                        .filter(piece ->
                                piece.members().get(piece.size() * 9 / 10).position() >= lately)
                        .count()
                > 1;
    }

    private Splitter splitter(List<Member> members) {
        return new Splitter(Member.spaced(members, MOST_SPLIT), draft.scales(), draft.random());
    }
}
