package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Calibration;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.partition.Quantiles;
import dev.subspan.solver.sequence.Visits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Finds regimes among single samples. That is all there is to go by with no time order, and the quickest way with no lags. */
final class SampleSolve {
    /** The {@link Separation} below which two regimes are one. It is below 1 so that a split and a merge do not take turns. */
    static final double SAME = 0.55;

    private static final int FEWEST_FOR_BIRTH = 50;

    /** Outliers that are this much noisier than every regime are noise. */
    private static final double NOISIER = 10;

    /** A regime's own tail lies just past its limit; a regime of its own lies this many limits out. */
    private static final double FAR = 1.5;

    /** Samples that make up less than this share of their stretch of the stream are rare. */
    private static final double RARE_SHARE = 0.08;

    /** Enough of a regime's members to tell whether a group of outliers is a haze around it. */
    private static final int ENVELOPE_SAMPLES = 16;

    /** A search for hidden regimes takes no more samples than this; its time grows with their square. */
    private static final int MOST_SPLIT = 600;

    /** The samples on either side of a change that tell whether it is abrupt, and the {@link Separation} at which it is. */
    private static final int EDGE = 100;

    private static final double ABRUPT = 0.2;

    /** Windows may misplace a change, so up to this many are tried. */
    private static final int MOST_BORDERS = 8;

    /** A run of outliers needs no stretch to show if it is this separate, and starts this many limits out. */
    private static final double SUDDEN = 2;

    private static final double JUMP = 4;

    /** Three hops, less a few that pass for members. */
    private static final int SHORTEST_RUN = 44;

    /** With fewer channels there is no telling noise from shape. */
    private static final int FEWEST_SHOCKED = 4;

    /** Rarer shocks are not what sets a stretch apart. */
    private static final double SHOCKED_SHARE = 0.08;

    private final Draft draft;
    private boolean foundInterleaved;

    SampleSolve(Draft draft) {
        this.draft = draft;
    }

    /** Whether it has found a regime whose samples come scattered among others, or in visits too short for windows. */
    boolean foundInterleaved() {
        return foundInterleaved;
    }

    /** @param shortest the fewest samples in a visit that the user asks for, or 0 */
    void searchOutliers(int shortest) {
        List<Member> outliers = draft.outliers();
        if (outliers.size() >= FEWEST_FOR_BIRTH) {
            for (Group piece : splitter(outliers).pieces()) {
                if (piece.size() >= FEWEST_FOR_BIRTH) {
                    place(piece, shortest);
                }
            }
        }
    }

    /**
     * Splits a regime that hides several.
     *
     * @param inStretches whether the stream plainly comes in stretches, so that interleaved pieces are one regime's loud and quiet samples
     */
    void review(int id, boolean inStretches) {
        Splitter splitter = splitter(draft.members(id));
        List<Group> pieces = splitter.pieces();
        int smallest = pieces.stream().mapToInt(Group::size).min().orElse(0);
        boolean tail = draft.scales().width() < FEWEST_SHOCKED
                && smallest < RARE_SHARE * pieces.stream().mapToInt(Group::size).sum();
        if (pieces.size() > 1 && !tail && takeTurns(pieces, inStretches)) {
            foundInterleaved |= !inStretches;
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
            Draft.Standing newest = draft.regimes().get(draft.regimes().size() - 1);
            if (second.separation() >= 1 && newest.id() < Regime.OVERFLOW) {
                // A newcomer gives way before two regimes that are distinct lose an id.
                first = newest;
                second = Objects.requireNonNullElse(nearest(newest.place(), other -> other != newest.id()), second);
            }
            draft.merge(first.id(), second.regime().id());
        }
    }

    private record Neighbour(Draft.Standing regime, double separation) {}

    /**
     * Whether some hops are unlike every regime, and one of their visits began or ended abruptly. What came about slowly is drift.
     *
     * @param rest the samples that stay in the regime which the hops are in now
     */
    boolean isNew(List<Hop> hops, List<Member> rest) {
        List<Member> members = Hop.members(hops, (hop, i) -> true);
        Set<Long> own = hops.stream().map(Hop::position).collect(Collectors.toSet());
        LongStream borders = hops.stream()
                .mapToLong(Hop::position)
                .flatMap(start -> LongStream.of(start, start + Hop.LENGTH))
                .filter(at -> !own.contains(at) || !own.contains(at - Hop.LENGTH));
        if (borders.limit(MOST_BORDERS).noneMatch(this::isAbrupt)) {
            return false;
        }
        // The regime that they are in now has learned from them, so they are compared with the rest of it.
        int parent = Hop.usualRegime(hops);

        boolean hasRest = rest.size() >= EDGE;
        Subspace subspace = fit(Member.spaced(members, 2 * EDGE));
        Neighbour nearest = nearest(subspace, id -> id != parent || !hasRest);
        return (nearest == null || nearest.separation() >= SAME)
                && (!hasRest || Separation.between(subspace, fit(Member.spaced(rest, 2 * EDGE))) >= SAME);
    }

    /** Gives the latest hops an id at once if they began with a jump and are far from every regime. */
    void searchRun(int shortest) {
        List<Hop> hops = draft.hops();
        int from = hops.size();
        while (from > 0 && hops.get(from - 1).isMostlyOutliers()) {
            from--;
        }
        List<Member> run = Hop.members(hops.subList(from, hops.size()), Hop::isOutlier);
        if (run.size() >= Math.max(SHORTEST_RUN, shortest)) {
            Group group = Group.of(run, draft.scales(), draft.random());
            Neighbour nearest = Objects.requireNonNull(nearest(group.subspace(), any -> true));
            double excess = excess(
                    run.subList(0, Hop.LENGTH),
                    nearest.regime().place(),
                    nearest.regime().calibration(),
                    0.5);
            if (nearest.separation() >= SUDDEN && excess > JUMP * Calibration.LIMIT) {
                draft.assign(run, draft.create(group, null));
            }
        }
    }

    /** Whether these few hops begin in a known regime, and end far from it with the latest. Their fit would be of two regimes. */
    boolean reachBackPastAJump(List<Hop> hops) {
        Hop first = hops.get(0);
        Hop last = hops.get(hops.size() - 1);
        List<Member> latest = Hop.members(List.of(last), Hop::isOutlier);
        if (hops.size() > 2 * StretchSolve.SHORTEST
                || first.outliers() > 0
                || !draft.stands(first.regime())
                || 2 * latest.size() < Hop.LENGTH
                || last.position() + Hop.LENGTH
                        < draft.hops().get(draft.hops().size() - 1).position()) {
            return false;
        }
        Draft.Standing known = draft.regime(first.regime());
        return excess(latest, known.place(), known.calibration(), 0.5) > JUMP * Calibration.LIMIT;
    }

    private boolean isAbrupt(long position) {
        List<Member> before = between(position - 3 * EDGE, position);
        List<Member> after = between(position, position + 3 * EDGE);
        int edge = Math.min(EDGE, Math.min(before.size(), after.size()));
        return edge >= 2 * Draft.FEWEST_MEMBERS
                && Separation.between(
                                fit(before.subList(before.size() - edge, before.size())), fit(after.subList(0, edge)))
                        >= ABRUPT;
    }

    private List<Member> between(long from, long to) {
        return Hop.members(
                Hop.where(draft.hops(), hop -> hop.position() >= from && hop.position() < to), (hop, i) -> true);
    }

    /** Whether these hops are a known regime under shocks, which stay outliers so that alerts see them. */
    boolean areShocks(List<Hop> hops) {
        List<Member> shocks = Hop.members(hops, Hop::isOutlier);
        long calm = hops.stream().filter(Predicate.not(Hop::isMostlyOutliers)).count();

        if (draft.scales().width() < FEWEST_SHOCKED
                || shocks.size() < 2 * Draft.FEWEST_MEMBERS
                || 2 * calm < hops.size()
                || hops.stream().mapToInt(Hop::outliers).sum() < SHOCKED_SHARE * Hop.LENGTH * hops.size()) {
            return false;
        }

        Group group = Group.of(Member.spaced(shocks, EDGE), draft.scales(), draft.random());
        return draft.regimes().stream().allMatch(regime -> group.subspace().isNoisier(regime.place(), NOISIER));
    }

    private Subspace fit(List<Member> members) {
        return Group.of(members, draft.scales(), draft.random()).subspace();
    }

    /** A rough measure picks the few that are measured exactly. */
    private @Nullable Neighbour nearest(Subspace subspace, IntPredicate among) {
        Comparator<Neighbour> closest = Comparator.comparingDouble(Neighbour::separation);
        return draft.regimes().stream()
                .filter(regime -> among.test(regime.id()))
                .map(regime -> new Neighbour(regime, Separation.roughly(subspace, regime.place())))
                .sorted(closest)
                .limit(3)
                .map(rough -> new Neighbour(
                        rough.regime(),
                        Separation.between(subspace, rough.regime().place())))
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
                    int home = nearest != null && covered ? nearest.regime().id() : draft.create(piece, id);
                    draft.assign(piece.members(), home);
                    draft.rebuild(home);
                });
        draft.rebuild(id);
    }

    private void place(Group piece, int shortest) {
        Neighbour nearest = Objects.requireNonNull(nearest(piece.subspace(), any -> true));
        long span = piece.members().get(piece.size() - 1).position()
                - piece.members().get(0).position();
        // One rare value that comes again and again is a count of events, such as retries.
        boolean events =
                piece.size() < RARE_SHARE * span && piece.subspace().shape().totalVariance() < 1e-9;
        long visits = 1
                + IntStream.range(1, piece.size())
                        .filter(i -> piece.members().get(i).position()
                                > piece.members().get(i - 1).position() + 1)
                        .count();
        if (events || piece.size() < visits * shortest || isNoise(piece)) {
            return;
        }
        double excess = excess(
                piece.members(), nearest.regime().place(), nearest.regime().calibration(), 0.5);
        if (nearest.separation() > SAME && excess > (nearest.separation() >= 1 ? 1 : 2) * FAR * Calibration.LIMIT) {
            draft.assign(piece.members(), draft.create(piece, null));
            foundInterleaved |= 2L * piece.size() < span && piece.size() < LevelSolve.SHORTEST_USUAL * visits;
        }
    }

    private boolean isNoise(Group piece) {
        Subspace subspace = piece.subspace();
        return draft.regimes().stream().allMatch(regime -> subspace.isNoisier(regime.place(), NOISIER))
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

    /** Pieces that come only once or twice are left to the stretches' solve, which knows drift from a change. */
    private static boolean takeTurns(List<Group> pieces, boolean inStretches) {
        Map<Long, Integer> pieceAt = new TreeMap<>();
        for (int p = 0; p < pieces.size(); p++) {
            for (Member member : pieces.get(p).members()) {
                pieceAt.put(member.position(), p);
            }
        }
        int[] labels = pieceAt.values().stream().mapToInt(Integer::intValue).toArray();
        return Visits.areInterleaved(labels)
                ? !inStretches
                : Turns.recur(labels)
                        && Turns.shareALevel(
                                pieces.stream().map(Group::subspace).toList());
    }

    private Splitter splitter(List<Member> members) {
        return new Splitter(
                Member.spaced(members, MOST_SPLIT),
                draft.scales(),
                draft.regimes().size(),
                draft.random());
    }
}
