package dev.subspan.engine.discover;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.LevelDrift;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A young group may be chance, a known regime that has only just returned, or the passage from one regime to the next,
 * which windows show as a place of its own. Unless the windows leave no doubt, it stands only if each half of it predicts
 * the other better than its rivals do.
 */
final class HoldoutTest {
    /** A fit of few samples loses about this many nats a sample, times its width over their number. Channels that do not drift are allowed that loss. */
    private static final double ALLOWANCE = 1.5;

    /** The windows leave no doubt if a group's length, times its squared distance from the nearest rival beyond chance, is above this. */
    private static final double PLAIN = 26;

    private static final double CHANCE = 1;

    /** A stretch of more hops than this is no better evidence, or slow wander would pass. */
    private static final int LONG_ENOUGH = 28;

    /** New samples of a regime lie up to so many times as far from it as those that it was fitted to. */
    private static final double AS_NEAR = 1.5;

    /** Not all, or among many passages one that looks like a brief visit would give them all an id. */
    private static final double PASSAGE_SHARE = 0.75;

    /** Enough samples for a subspace. */
    private static final int MOST_MEMBERS = 250;

    /** A group of more hops has shown itself for long enough. */
    private static final int MATURE = 36;

    private final Draft draft;
    private final List<Hop> hops;
    private final int[] labels;
    private final boolean uncorrelated;
    private final Embedding embedding;
    private final List<LevelDrift> drifts;
    private final Map<Integer, Integer> holders = new HashMap<>();
    private final Map<Integer, Optional<Subspace>> fitted = new HashMap<>();

    /** @param labels each hop's group, which this changes */
    HoldoutTest(Draft draft, List<Hop> hops, int[] labels, boolean uncorrelated, Embedding embedding) {
        this.draft = draft;
        this.hops = hops;
        this.labels = labels;
        this.uncorrelated = uncorrelated;
        this.embedding = embedding;
        drifts = embedding.drifts();
    }

    /** Gives the group's hops to its neighbours unless it passes. */
    void hold(int group) {
        int[] own = hopsOf(group);
        int[] rivals = rivals(group, own);
        if (Arrays.stream(own).anyMatch(h -> hops.get(h).isTaught())
                || rivals.length == 0
                || (own.length > MATURE && !isPassage(own))) {
            return;
        }
        List<Member> members = members(own);

        if (members.size() < 3 * Draft.FEWEST_MEMBERS || isPassage(own)) {
            int[] homes = Arrays.stream(own).map(this::neighbour).toArray();
            IntStream.range(0, own.length).forEach(o -> labels[own[o]] = homes[o]);
        } else if (mayBeReturn(own) && (hasArrived(own) || isExplained(members, rivals))) {
            dismiss(group);
        } else if ((squaredGap(group, rivals) - CHANCE) * length(own) < PLAIN) {
            compare(
                    own,
                    members,
                    Arrays.stream(rivals)
                            .filter(rival -> subspace(rival).isPresent())
                            .toArray());
        }
    }

    /** Gives the group's hops back to the groups of the regimes that they are in now. */
    void dismiss(int group) {
        for (int h : hopsOf(group)) {
            labels[h] = holders.computeIfAbsent(hops.get(h).regime(), this::holder);
        }
    }

    /** The groups that border on it, and those that hold the regimes that its hops are in now. */
    private int[] rivals(int group, int[] own) {
        BitSet rivals = new BitSet();
        for (int h : own) {
            rivals.set(labels[Math.max(0, h - 1)]);
            rivals.set(labels[Math.min(labels.length - 1, h + 1)]);
            rivals.set(holders.computeIfAbsent(hops.get(h).regime(), this::holder));
        }
        return rivals.stream()
                .filter(rival -> rival != group && hopsOf(rival).length > 0)
                .toArray();
    }

    private void compare(int[] own, List<Member> members, int[] rivals) {
        if (rivals.length == 0) {
            return;
        }
        double[][] rows = rows(members);
        double[] costs = heldOutCosts(rows);
        double[][] others = Arrays.stream(rivals)
                .mapToObj(rival -> costs(subspace(rival).orElseThrow(), rows))
                .toArray(double[][]::new);
        int[] homes = new int[own.length];
        double allowance = ALLOWANCE
                * rows[0].length
                / (rows.length / 2.0)
                * drifts.stream().filter(LevelDrift.NONE::equals).count()
                / drifts.size();
        int votes = 0;
        for (int o = 0, next = 0; o < own.length; o++) {
            double[] gains = new double[rivals.length];
            long end = hops.get(own[o]).position() + Hop.LENGTH;
            int first = next;
            for (; next < rows.length && members.get(next).position() < end; next++) {
                for (int r = 0; r < rivals.length; r++) {
                    gains[r] += others[r][next] - costs[next] + allowance;
                }
            }
            homes[o] = next == first && o > 0 ? homes[o - 1] : Rows.least(gains);
            votes += (int) Math.signum(gains[homes[o]]);
        }
        for (int o = 0; votes <= 0 && o < own.length; o++) {
            labels[own[o]] = rivals[homes[o]];
        }
    }

    private int[] hopsOf(int group) {
        int[] own = new int[labels.length];
        int count = 0;
        for (int h = 0; h < labels.length; h++) {
            if (labels[h] == group) {
                own[count++] = h;
            }
        }
        return Arrays.copyOf(own, count);
    }

    private double squaredGap(int group, int[] rivals) {
        double[] centre = centre(group);
        return Arrays.stream(rivals)
                .mapToDouble(rival -> Rows.squaredGap(centre, 0, centre(rival), 0, centre.length))
                .min()
                .orElseThrow();
    }

    /** How many hops its longest stretch counts for. The windows of the first reach back into the regime before. */
    private int length(int[] own) {
        int longest = 0;
        for (int o = 0, run = 0; o < own.length; o++) {
            run = o > 0 && own[o] == own[o - 1] + 1 ? run + 1 : 1;
            longest = Math.max(longest, run);
        }
        return Math.min(longest - embedding.space().brief().lead(), LONG_ENOUGH);
    }

    /** Whether it is no more than a blur, over which the first answers have passed from one known regime to another. */
    private boolean mayBeReturn(int[] own) {
        int last = own[own.length - 1];
        return own.length <= blur() + embedding.steps().length()
                && Hop.regimes(hops.subList(Math.max(0, last - 2 * blur()), last + 1)).length > 1;
    }

    /** Whether it is mostly in stretches that lie between two other groups, and last no longer than windows blur a change. The latest may be unfinished. */
    private boolean isPassage(int[] own) {
        IntPredicate inPassage = h -> {
            int before = edge(h, -1);
            int after = edge(h, 1);
            boolean inside = before >= 0 && after < labels.length;
            boolean between = inside ? labels[before] != labels[after] : before > own[0];
            // Windows also blur a gap, such as that between two blocks of a long recording.
            boolean spansGap = inside
                    && hops.get(after).position() - hops.get(before).position() > (long) (after - before) * Hop.LENGTH;
            return after - before - 1 <= blur()
                    && (spansGap || (between && !(inside && liesBetweenJumps(before, after))));
        };
        return Arrays.stream(own).filter(inPassage).count() > PASSAGE_SHARE * own.length;
    }

    /** Whether channels jump at about both ends of the hops between these two. Windows do not blur that. */
    private boolean liesBetweenJumps(int before, int after) {
        int step = embedding.steps().length();
        return embedding.jumps().isBetween(before - step, Math.min(before + 1 + step, (before + after) / 2 - 1))
                && embedding.jumps().isBetween(Math.max(after - 1 - step, (before + after) / 2 + 1), after + step);
    }

    /** Whether the levels have just moved, and have come to rest where a known regime lies. */
    private boolean hasArrived(int[] own) {
        int last = own[own.length - 1];
        int first = Math.max(0, own[0] - embedding.space().brief().hops());
        boolean moved = embedding.jumps().isBetween(first, last)
                || hops.subList(first, last).stream().anyMatch(hop -> 2 * hop.outliers() > hop.size());
        return moved && 4 * hops.get(last).outliers() <= Hop.LENGTH;
    }

    private int blur() {
        return embedding.space().scale().blur();
    }

    /** Whether most of the samples lie about as near one rival or another as that rival's own do. */
    private boolean isExplained(List<Member> members, int[] rivals) {
        Matrix rows = Matrix.ofColumns(rows(members));
        double[] nearest = new double[members.size()];
        Arrays.fill(nearest, Double.POSITIVE_INFINITY);
        for (int rival : rivals) {
            subspace(rival).ifPresent(fit -> {
                double[] distances = fit.distances(rows, new boolean[nearest.length]);
                double usual = fit.usualDistance();
                Arrays.setAll(nearest, i -> Math.min(nearest[i], distances[i] / usual));
            });
        }
        return Quantiles.at(nearest, 0.5) < AS_NEAR;
    }

    /** The other group that is nearest in time. */
    private int neighbour(int hop) {
        int before = edge(hop, -1);
        int after = edge(hop, 1);
        return labels[after == labels.length || (before >= 0 && hop - before <= after - hop) ? before : after];
    }

    /** The first hop in this direction that is in another group, or the place past the end. */
    private int edge(int hop, int direction) {
        int h = hop;
        while (h >= 0 && h < labels.length && labels[h] == labels[hop]) {
            h += direction;
        }
        return h;
    }

    private double[] centre(int group) {
        return Rows.mean(
                Arrays.stream(hopsOf(group)).mapToObj(embedding::pointOf).toArray(double[][]::new));
    }

    /** The group that holds most of a standing regime. */
    private int holder(int regime) {
        int[] sizes = Partitions.sizes(IntStream.range(0, labels.length)
                .filter(h -> hops.get(h).regime() == regime)
                .map(h -> labels[h])
                .toArray());
        return IntStream.range(0, sizes.length).reduce(0, (a, b) -> sizes[b] > sizes[a] ? b : a);
    }

    private Optional<Subspace> subspace(int group) {
        return fitted.computeIfAbsent(
                group,
                key -> Optional.of(members(hopsOf(key)))
                        .filter(members -> members.size() >= Draft.FEWEST_MEMBERS)
                        .map(members -> new Subspace(Shape.of(rows(members)))));
    }

    private List<Member> members(int[] own) {
        List<Hop> some = Arrays.stream(own).mapToObj(hops::get).toList();
        return Member.spaced(
                Hop.members(some, (hop, i) -> !hop.isOutlier(i) || 2 * hop.outliers() > hop.size()), MOST_MEMBERS);
    }

    private double[][] rows(List<Member> members) {
        ChannelScales motion = draft.units().motion();
        double[][] rows = uncorrelated || motion == null
                ? draft.scales().standardize(Member.rows(members))
                : Member.laggedRows(members, motion);
        // A drifting channel predicts itself well in any regime, so it is left out of this test.
        int each = rows[0].length / drifts.size();
        for (double[] row : rows) {
            for (int c = 0; c < drifts.size(); c++) {
                if (drifts.get(c) != LevelDrift.NONE) {
                    row[c * each] = 0;
                }
                if (drifts.get(c) == LevelDrift.LONG) {
                    Arrays.fill(row, c * each + Math.min(each, 2), (c + 1) * each, 0);
                }
            }
        }
        return Group.completed(rows, draft.random());
    }

    /** Each row's cost by a fit of the other half. Leaving out one row would not do, since its neighbours are much like it. */
    private static double[] heldOutCosts(double[][] rows) {
        double[][] early = Arrays.copyOf(rows, rows.length / 2);
        double[][] late = Arrays.copyOfRange(rows, early.length, rows.length);
        return DoubleStream.concat(
                        Arrays.stream(costs(new Subspace(Shape.of(late)), early)),
                        Arrays.stream(costs(new Subspace(Shape.of(early)), late)))
                .toArray();
    }

    private static double[] costs(Subspace subspace, double[][] rows) {
        return Arrays.stream(subspace.distances(Matrix.ofColumns(rows), new boolean[rows.length]))
                .map(subspace::cost)
                .toArray();
    }
}
