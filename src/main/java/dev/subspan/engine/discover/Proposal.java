package dev.subspan.engine.discover;

import dev.subspan.engine.Solve;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Space;
import dev.subspan.engine.regime.Lifecycle;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a solve would change.
 *
 * @param epoch see {@link Schedule#epoch}
 * @param hops copies with the labels that the solve gave them
 * @param reviewed the regimes whose samples were searched for hidden regimes
 */
public record Proposal(
        Solve.Summary summary, long epoch, List<Hop> hops, Changes changes, List<Integer> reviewed, Order order)
        implements Solve.Result {

    public static final Proposal NOTHING = new Proposal(
            new Solve.Summary(Solve.Summary.NO_METHOD, 0, 0, 0, true),
            -1,
            List.of(),
            new Changes(List.of(), List.of(), List.of(), false),
            List.of(),
            new Order(false, 0, null, Map.of()));

    private static final int FEWEST_TURNS = 6;
    private static final double NEARLY_ALL = 0.9;

    /** A fit takes no more samples than this. */
    public static final int MOST_MEMBERS = 600;

    /**
     * What a solve found of the stream's time order.
     *
     * @param uncorrelated whether a sample tells nothing of the next but its regime
     * @param visit the usual length of a visit where each sample is a point, and else 0
     * @param space null unless the points are windows
     * @param centres each regime's point in that space
     */
    public record Order(
            boolean uncorrelated, int visit, @Nullable Space space, Map<Integer, double[]> centres) {
        public boolean isOrdered() {
            return visit > 0 || space != null;
        }
    }

    /** The regimes that are rebuilt are fitted anew, with their cells clipped or not. */
    public record Changes(List<Birth> births, List<Merge> merges, List<Integer> rebuilt, boolean clips) {

        public boolean touchIds() {
            return !births.isEmpty() || !merges.isEmpty();
        }

        /** Says what they are, and that so many of the window's samples are now in another regime. */
        public String words(int moved) {
            String words = Stream.of(
                            count(births.size(), "new regime"),
                            count(merges.size(), "merge"),
                            moved == 0 ? "" : count(moved, "sample") + " in another regime")
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(", "));
            return words.isEmpty() ? "nothing changed" : words;
        }

        private static String count(int count, String thing) {
            return count == 0 ? "" : count + " " + thing + (count == 1 ? "" : "s");
        }
    }

    /** The id is what the hops call it so far. */
    public record Birth(int id, @Nullable Integer parent) {}

    public record Merge(int stays, int goes) {}

    /**
     * Makes the changes, and returns how many samples they move. The stream may have gone on meanwhile.
     *
     * @param current the window and the recent hops as they are now
     */
    public int apply(Roster roster, Lifecycle lifecycle, List<Hop> current, RandomGenerator random) {
        roster.clip(changes.clips());
        for (Regime regime : roster.regimes()) {
            regime.moveCentre(order.centres().get(regime.id()));
            if (reviewed.contains(regime.id())) {
                regime.reviewed();
            }
        }
        for (Merge merge : changes.merges()) {
            Regime stays = roster.find(merge.stays());
            Regime goes = roster.find(merge.goes());
            if (stays != null && goes != null) {
                lifecycle.merge(stays, goes);
                current.forEach(hop -> hop.rename(merge.goes(), merge.stays()));
            }
        }
        List<List<Member>> newborn =
                changes.births().stream().map(birth -> members(birth.id())).toList();
        roster.rescale(newborn.stream().filter(members -> !members.isEmpty()).toList(), List.of());
        for (int id : changes.rebuilt()) {
            Regime regime = roster.find(id);
            List<Member> members = members(id);
            if (regime != null
                    && members.size() >= (order.isOrdered() ? 2 * Draft.FEWEST_MEMBERS : Draft.FEWEST_UNRELATED)) {
                lifecycle.rebuild(regime, members, random);
            }
        }
        for (int b = 0; b < newborn.size(); b++) {
            Birth birth = changes.births().get(b);
            if (newborn.get(b).size() >= Draft.FEWEST_UNRELATED) {
                Regime born = lifecycle.create(
                        newborn.get(b), birth.parent() == null ? null : roster.find(birth.parent()), random);
                born.moveCentre(order.centres().get(birth.id()));
                hops.forEach(hop -> hop.rename(birth.id(), born.id()));
            }
        }
        IntPredicate stands = id -> roster.indexOf(id) >= 0;
        int at = 0;
        int moved = 0;
        for (Hop hop : current) {
            while (at < hops.size() && hops.get(at).position() < hop.position()) {
                at++;
            }
            if (at < hops.size() && hops.get(at).position() == hop.position()) {
                moved += hop.follow(hops.get(at), stands);
            }
        }
        return moved;
    }

    /** Whether regimes take turns in it, and no one of them has nearly all of the samples. */
    public boolean showsTurns() {
        int[] labels = Piece.regimes(Piece.keptSamples(hops));
        long changes = IntStream.range(1, labels.length)
                .filter(i -> labels[i] != labels[i - 1])
                .count();
        if (!order.isOrdered() || changes < FEWEST_TURNS) {
            return false;
        }
        int usual = Partitions.usual(labels);
        return Arrays.stream(labels).filter(label -> label == usual).count() < NEARLY_ALL * labels.length;
    }

    /** The same, with every standing regime fitted anew. */
    public Proposal rebuilding(List<Regime> regimes) {
        Changes all = new Changes(
                changes.births(),
                changes.merges(),
                regimes.stream().map(Regime::id).toList(),
                changes.clips());
        return new Proposal(summary, epoch, hops, all, reviewed, order);
    }

    /** A regime's samples to fit. The hops at the ends of its stretches may hold another's, and are left out if they can be. */
    private List<Member> members(int id) {
        List<Hop> inner = new ArrayList<>();
        for (int h = 0; h < hops.size(); h++) {
            if (hops.get(Math.max(0, h - 1)).regime() == id
                    && hops.get(Math.min(hops.size() - 1, h + 1)).regime() == id) {
                inner.add(hops.get(h));
            }
        }
        Hop.Filter own = (hop, i) -> hop.regime(i) == id && !hop.isOutlier(i);
        List<Member> all = Hop.members(hops, own);
        List<Member> sure = Hop.members(inner, own);
        List<Member> members =
                order.space() != null && 2 * sure.size() > all.size() && sure.size() >= 4 * Draft.FEWEST_MEMBERS
                        ? sure
                        : all;
        return Member.spaced(members, MOST_MEMBERS);
    }
}
