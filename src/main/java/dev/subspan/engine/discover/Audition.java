package dev.subspan.engine.discover;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A group of hops earns an id only if its own subspace explains its samples better than those of the groups around it.
 * That rules out chance, and the passage from one regime to the next, which windows show as a place of its own.
 */
final class Audition {
    /** The nats a sample that it must gain. White samples each bring fresh evidence, so their gain is the whole story. */
    private static final double WHITE_GAIN = 0.3;

    private static final double GAIN = -1;

    private static final double GAIN_EACH = 0.1;

    /** Enough samples for a subspace. */
    private static final int MOST_MEMBERS = 250;

    private final Draft draft;
    private final List<Hop> hops;
    private final int[] labels;
    private final boolean white;
    private final Map<Integer, Optional<Subspace>> fitted = new HashMap<>();

    /** @param labels each hop's group, which this changes */
    Audition(Draft draft, List<Hop> hops, int[] labels, boolean white) {
        this.draft = draft;
        this.hops = hops;
        this.labels = labels;
        this.white = white;
    }

    /** Gives the group's hops to its neighbours unless it passes. */
    void hold(int group) {
        int[] own = IntStream.range(0, labels.length)
                .filter(h -> labels[h] == group)
                .toArray();
        int[] rivals = Arrays.stream(own)
                .flatMap(h -> IntStream.of(labels[Math.max(0, h - 1)], labels[Math.min(labels.length - 1, h + 1)]))
                .filter(label -> label != group)
                .distinct()
                .filter(label -> subspace(label).isPresent())
                .toArray();
        List<Member> members = members(group);
        if (rivals.length == 0 || members.size() < Draft.FEWEST_MEMBERS) {
            return;
        }
        Matrix rows = Matrix.ofColumns(rows(members));
        double[][] costs = Arrays.stream(rivals)
                .mapToObj(rival -> costs(subspace(rival).orElseThrow(), rows, false))
                .toArray(double[][]::new);
        double gain = -Arrays.stream(costs(new Subspace(Shape.of(rows.toColumns())), rows, true))
                .sum();
        int[] homes = new int[own.length];
        int next = 0;
        for (int o = 0; o < own.length; o++) {
            double[] sums = new double[rivals.length];
            long end = hops.get(own[o]).position() + Hop.LENGTH;
            int first = next;
            for (; next < members.size() && members.get(next).position() < end; next++) {
                for (int r = 0; r < rivals.length; r++) {
                    sums[r] += costs[r][next];
                }
            }
            homes[o] = next == first && o > 0 ? homes[o - 1] : Rows.least(sums);
            gain += sums[homes[o]];
        }
        if (gain
                < members.size()
                        * ((white ? WHITE_GAIN : GAIN)
                                + GAIN_EACH * draft.scales().width())) {
            for (int o = 0; o < own.length; o++) {
                labels[own[o]] = rivals[homes[o]];
            }
        }
    }

    private Optional<Subspace> subspace(int group) {
        return fitted.computeIfAbsent(
                group,
                key -> Optional.of(members(key))
                        .filter(members -> members.size() >= Draft.FEWEST_MEMBERS)
                        .map(members -> new Subspace(Shape.of(rows(members)))));
    }

    private List<Member> members(int group) {
        List<Hop> own = IntStream.range(0, labels.length)
                .filter(h -> labels[h] == group)
                .mapToObj(hops::get)
                .toList();
        return Member.spaced(
                Hop.members(own, (hop, i) -> !hop.isOutlier(i) || 2 * hop.outliers() > hop.size()), MOST_MEMBERS);
    }

    private double[][] rows(List<Member> members) {
        ChannelScales motion = draft.units().motion();
        return Group.completed(
                white || motion == null
                        ? draft.scales().standardize(Member.rows(members))
                        : motion.standardize(Member.laggedRows(members)),
                draft.random());
    }

    /** @param own whether the rows made the subspace, so that each must be judged by a fit without itself */
    private static double[] costs(Subspace subspace, Matrix rows, boolean own) {
        boolean[] member = new boolean[rows.columns()];
        Arrays.fill(member, own);
        return Arrays.stream(subspace.distances(rows, member))
                .map(subspace::cost)
                .toArray();
    }
}
