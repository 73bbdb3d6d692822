package dev.subspan.engine.discover;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Creep;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Shape;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A young group may be chance, a known regime that has only just returned, or the passage from one regime to the next,
 * which windows show as a place of its own. It stands only if each half of it foretells the other better than its rivals do.
 */
final class Audition {
    /** A fit of few samples loses about this many nats a sample, times its width over their number. What does not creep is allowed that. */
    private static final double ALLOWANCE = 4;

    /** A stretch this many broad windows long is no passage. */
    private static final double LASTING = 1.25;

    /** The distance between centres, in usual moves, that chance does not reach. */
    private static final double PLAIN = 2.2;

    /** Up to this many channels, the windows see more than any subspace does. */
    private static final int NARROW = 2;

    /** Enough samples for a subspace. */
    private static final int MOST_MEMBERS = 250;

    private final Draft draft;
    private final List<Hop> hops;
    private final int[] labels;
    private final boolean white;
    private final Embedding embedding;
    private final List<Creep> creeps;
    private final Map<Integer, Integer> holders = new HashMap<>();
    private final Map<Integer, Optional<Subspace>> fitted = new HashMap<>();

    /**
     * @param labels each hop's group, which this changes
     *
     */
    Audition(Draft draft, List<Hop> hops, int[] labels, boolean white, Embedding embedding, List<Creep> creeps) {
        this.draft = draft;
        this.hops = hops;
        this.labels = labels;
        this.white = white;
        this.embedding = embedding;
        this.creeps = creeps;
    }

    /** Gives the group's hops to its neighbours unless it passes. */
    void hold(int group) {
        int[] own = IntStream.range(0, labels.length)
                .filter(h -> labels[h] == group)
                .toArray();
        if (Arrays.stream(own).anyMatch(h -> hops.get(h).isTaught())) {
            return;
        }
        int[] rivals = Arrays.stream(own)
                .flatMap(h -> IntStream.of(
                        labels[Math.max(0, h - 1)],
                        labels[Math.min(labels.length - 1, h + 1)],
                        holders.computeIfAbsent(hops.get(h).regime(), this::holder)))
                .distinct()
                .filter(label -> label != group && Arrays.stream(labels).anyMatch(other -> other == label))
                .filter(label -> subspace(label).isPresent())
                .toArray();
        List<Member> members = members(group);
        if (rivals.length == 0 || isPlain(own, rivals)) {
            return;
        }
        if (members.size() < 3 * Draft.FEWEST_MEMBERS || isPassage(own)) {

            int[] homes = Arrays.stream(own).map(this::neighbour).toArray();
            IntStream.range(0, own.length).forEach(o -> labels[own[o]] = homes[o]);
            return;
        }
        double[][] rows = rows(members);
        double[] costs = foretold(rows);
        double[][] others = Arrays.stream(rivals)
                .mapToObj(rival -> costs(subspace(rival).orElseThrow(), rows))
                .toArray(double[][]::new);
        int[] homes = new int[own.length];
        double allowance = ALLOWANCE
                * rows[0].length
                / (rows.length / 2.0)
                * creeps.stream().filter(Creep.NONE::equals).count()
                / creeps.size();
        int votes = 0;
        for (int o = 0, next = 0; o < own.length; o++) {
            double[] gains = new double[rivals.length];
            int first = next;
            for (;
                    next < rows.length
                            && members.get(next).position() < hops.get(own[o]).position() + Hop.LENGTH;
                    next++) {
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

    /** Whether the windows alone leave no doubt.  */
    private boolean isPlain(int[] own, int[] rivals) {
        int length = (int) (LASTING * embedding.space().broad().hops());
        double[] centre = centre(labels[own[0]]);
        return IntStream.range(length, own.length).anyMatch(o -> own[o] - own[o - length] == length)
                && (creeps.size() <= NARROW
                        || Arrays.stream(rivals)
                                .allMatch(rival ->
                                        Rows.squaredGap(centre, 0, centre(rival), 0, centre.length) > PLAIN * PLAIN));
    }

    /** Whether each of its stretches is no longer than windows blur a change, and lies between two other groups. The latest may be unfinished. */
    private boolean isPassage(int[] own) {
        int blur = embedding.space().broad().lead() + embedding.space().brief().hops();
        return Arrays.stream(own).allMatch(h -> {
            int before = edge(h, -1);
            int after = edge(h, 1);
            boolean inside = before >= 0 && after < labels.length;
            boolean between = inside ? labels[before] != labels[after] : before > own[0];
            return between && after - before - 1 <= blur;
        });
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
        return Rows.mean(Rows.select(
                embedding.points(),
                IntStream.range(0, labels.length)
                        .filter(h -> labels[h] == group)
                        .toArray()));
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
        double[][] rows = white || motion == null
                ? draft.scales().standardize(Member.rows(members))
                : motion.standardize(Member.laggedRows(members));
        // What creeps always foretells itself.
        int each = rows[0].length / creeps.size();
        for (double[] row : rows) {
            for (int c = 0; c < creeps.size(); c++) {
                if (creeps.get(c) != Creep.NONE) {
                    row[c * each] = 0;
                }
                if (creeps.get(c) == Creep.LONG) {
                    Arrays.fill(row, c * each + Math.min(each, 2), (c + 1) * each, 0);
                }
            }
        }
        return Group.completed(rows, draft.random());
    }

    /** Each row's cost by a fit of the other half. Leaving out one row would not do, since its neighbours are much like it. */
    private static double[] foretold(double[][] rows) {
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
