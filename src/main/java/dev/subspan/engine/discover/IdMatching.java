package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.segment.Hop;
import dev.subspan.score.Matching;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Passes the standing ids to a solve's groups of hops by overlap. Births, splits and merges are what is left over. */
final class IdMatching {
    /** An id passes only to a group that shares this much of the smaller of the two. */
    private static final double LEAST_OVERLAP = 0.3;

    /** A regime that gains or loses this share of its hops is fitted anew. */
    private static final double REFIT_SHARE = 0.2;

    /** A group that has been under another id for this many hops splits from it. A younger one is simply born. */
    private static final int LONG_HELD = 40;

    /** So many samples fit any regime well. */
    private static final int AMPLE = 400;

    /** Enough samples for the rest of the solve to know a new regime by. It is fitted in full when it is adopted. */
    private static final int QUICK_SAMPLES = 100;

    private final Draft draft;
    private final List<Piece> pieces;
    private final int[][] groups;
    private final int[] ids;
    private final int[] sizes;
    private final int[] longestVisits;
    private final int[][] overlap;

    /** @param labels each hop's group */
    IdMatching(Draft draft, List<Piece> pieces, int[] labels) {
        this.draft = draft;
        this.pieces = pieces;
        groups = Partitions.members(labels);
        int[] regimes = Piece.regimes(pieces);
        ids = IntStream.range(0, regimes.length)
                .filter(h -> h == 0 || regimes[h] != regimes[h - 1])
                .map(h -> regimes[h])
                .sorted()
                .distinct()
                .filter(draft::stands)
                .toArray();
        sizes = new int[ids.length];
        overlap = new int[groups.length][ids.length];
        longestVisits = new int[ids.length];
        for (int h = 0, run = 0; h < labels.length; h++) {
            run = h > 0 && regimes[h] == regimes[h - 1] ? run + 1 : 1;
            int s = Arrays.binarySearch(ids, regimes[h]);
            if (s >= 0) {
                overlap[labels[h]][s]++;
                sizes[s]++;
                longestVisits[s] = Math.max(longestVisits[s], run);
            }
        }
    }

    /**
     * Makes the changes in the draft.
     *
     * @param differ whether two standing regimes are known to be two, whatever their hops are like
     * @param isNew whether a group with no id deserves one, given the group that keeps the id which most of it has now
     */
    void apply(BiPredicate<Integer, Integer> differ, BiPredicate<List<Piece>, List<Piece>> isNew) {
        int[] matchedIds = matchedIds();
        Set<Integer> spared = new HashSet<>();
        for (int s = 0; s < ids.length; s++) {
            int id = ids[s];
            int home = home(s);
            if (draft.stands(id) && Arrays.stream(matchedIds).noneMatch(matched -> matched == id)) {
                // A regime that has too few hops here to be a stretch cannot be judged, so it is not merged.
                boolean seenEnough = samples(s) >= StretchSolve.SHORTEST * Hop.LENGTH || (areSamples() && isInView(s));
                if (matchedIds[home] == Stretches.NONE && isInView(s)) {
                    matchedIds[home] = id;
                } else if (seenEnough
                        && matchedIds[home] != Stretches.NONE
                        && draft.mayMerge(matchedIds[home], id)
                        && (isTaught(home) || !differ.test(matchedIds[home], id))) {
                    matchedIds[home] = draft.merge(matchedIds[home], id);
                } else {
                    spared.add(id);
                }
            }
        }
        Map<Integer, Integer> moved = new HashMap<>();
        for (int g = 0; g < groups.length; g++) {
            List<Piece> own = new ArrayList<>(groups[g].length);
            for (int h : groups[g]) {
                if (spared.isEmpty() || !spared.contains(pieces.get(h).regime())) {
                    own.add(pieces.get(h));
                }
            }
            int id = matchedIds[g] == Stretches.NONE ? create(own, matchedIds, isNew) : matchedIds[g];
            for (Piece piece : own) {
                if (id != Stretches.NONE && piece.regime() != id) {
                    moved.merge(piece.regime(), 1, Integer::sum);
                    moved.merge(id, 1, Integer::sum);
                    piece.assign(id);
                }
            }
        }
        for (int s = 0; s < ids.length; s++) {
            if (moved.getOrDefault(ids[s], 0) > REFIT_SHARE * sizes[s] && isInView(s)) {
                draft.rebuild(ids[s]);
            }
        }
    }

    /** The groups that would be born, and whose last hop is in this range; smallest first. */
    IntStream newcomers(int from, int to) {
        int[] matchedIds = matchedIds();
        return IntStream.range(0, groups.length)
                .filter(g -> matchedIds[g] == Stretches.NONE && groups[g].length > 0)
                .filter(g -> groups[g][groups[g].length - 1] >= from && groups[g][groups[g].length - 1] < to)
                .boxed()
                .sorted(Comparator.comparingInt(g -> groups[g].length))
                .mapToInt(g -> g);
    }

    /** Each group's id, or none. A group with a taught range in it takes that id, unless another regime has far more of it. */
    private int[] matchedIds() {
        double[][] weights = new double[groups.length][ids.length];
        for (int s = 0; s < ids.length; s++) {
            boolean inView = isInView(s);
            for (int g = 0; g < groups.length; g++) {
                boolean enough = overlap[g][s]
                        >= (inView ? LEAST_OVERLAP * Math.min(groups[g].length, sizes[s]) : groups[g].length / 2.0);
                weights[g][s] = enough ? overlap[g][s] : 0;
            }
        }
        for (int g = 0; g < groups.length; g++) {
            for (int h : groups[g]) {
                int s = pieces.get(h).isTaught()
                        ? Arrays.binarySearch(ids, pieces.get(h).regime())
                        : -1;
                if (s >= 0
                        && 2 * overlap[g][s] >= Arrays.stream(overlap[g]).max().orElse(0)) {
                    weights[g][s] += pieces.size();
                }
            }
        }
        int[] match = Matching.heaviest(weights);
        return IntStream.range(0, groups.length)
                .map(g -> match[g] >= 0 && weights[g][match[g]] > 0 ? ids[match[g]] : Stretches.NONE)
                .toArray();
    }

    /** One that was learned before the window began is not known by its first few hops here, and is not fitted anew to them. Nor is one whose visits are too brief for windows. */
    private boolean isInView(int standing) {
        int id = ids[standing];
        return draft.stands(id)
                && (areSamples() || longestVisits[standing] >= StretchSolve.SHORTEST)
                && samples(standing)
                        >= Math.min(AMPLE, draft.regime(id).place().shape().weight() / 2);
    }

    private boolean areSamples() {
        return pieces.get(0).size() == 1;
    }

    private int samples(int standing) {
        return sizes[standing] * pieces.get(0).size();
    }

    private boolean isTaught(int group) {
        return Arrays.stream(groups[group]).anyMatch(h -> pieces.get(h).isTaught());
    }

    /** The group that has most of a standing regime's hops. */
    private int home(int standing) {
        return IntStream.range(0, groups.length)
                .reduce(0, (a, b) -> overlap[b][standing] > overlap[a][standing] ? b : a);
    }

    private int create(List<Piece> own, int[] matchedIds, BiPredicate<List<Piece>, List<Piece>> isNew) {
        List<Member> members = Piece.members(own);
        if (members.size() < (areSamples() ? Draft.FEWEST_UNRELATED : Draft.FEWEST_MEMBERS)) {
            return Stretches.NONE;
        }
        int parent = Partitions.usual(Piece.regimes(own));
        List<Piece> rest = IntStream.range(0, groups.length)
                .filter(g -> matchedIds[g] == parent)
                .flatMap(g -> Arrays.stream(groups[g]))
                .mapToObj(pieces::get)
                .toList();
        if (!isNew.test(own, rest)) {
            return Stretches.NONE;
        }
        boolean longHeld =
                own.get(0).position() < pieces.get(pieces.size() - 1).position() - (long) LONG_HELD * Hop.LENGTH;
        Group group = Group.of(Member.spaced(members, QUICK_SAMPLES), draft.scales(), draft.random());
        return draft.create(group, longHeld ? parent : null);
    }
}
