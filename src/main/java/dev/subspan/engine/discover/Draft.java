package dev.subspan.engine.discover;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Calibration;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.regime.Units;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A solve's own copy of the window and of the standing regimes, and the changes that it has made to them. */
final class Draft {
    /** A subspace of fewer samples says little. */
    static final int FEWEST_MEMBERS = 12;

    /** Where the full solver has found them to be a cluster, fewer will do. */
    static final int FEWEST_UNRELATED = 3;

    /** However short the half-life, a regime keeps enough samples to be searched. */
    private static final int FEWEST_KEPT = 600;

    /** Enough hops to tell a share of gaps. */
    private static final int QUICK_SAMPLES = 64;

    private final List<Hop> hops;
    private final Map<Integer, Standing> standing = new LinkedHashMap<>();
    private final List<Proposal.Birth> births = new ArrayList<>();
    private final List<Proposal.Merge> merges = new ArrayList<>();
    private final Set<Integer> rebuilt = new TreeSet<>();
    private Units units;
    private final Random random;

    /**
     * A regime as the solve knows it.
     *
     * @param size how many samples it has answered for
     * @param lastSeen the position at which it was last in use
     * @param dueForReview whether it has learned enough since it was last searched for hidden regimes
     */
    record Standing(
            int id,
            boolean named,
            long size,
            long lastSeen,
            boolean dueForReview,
            Subspace place,
            Calibration calibration) {}

    Draft(List<Hop> hops, List<Standing> regimes, Units units, Random random) {
        this.hops = hops;
        regimes.forEach(regime -> standing.put(regime.id(), regime));
        this.units = units;
        this.random = random;
    }

    List<Hop> hops() {
        return hops;
    }

    int samples() {
        return hops.stream().mapToInt(Hop::size).sum();
    }

    /** Leaves the other hops as they are in the stream. */
    void keepOnly(List<Hop> some) {
        hops.clear();
        hops.addAll(some);
    }

    List<Standing> regimes() {
        return List.copyOf(standing.values());
    }

    Standing regime(int id) {
        return Objects.requireNonNull(standing.get(id));
    }

    boolean stands(int id) {
        return standing.containsKey(id);
    }

    ChannelScales scales() {
        return units.place();
    }

    Units units() {
        return units;
    }

    Random random() {
        return random;
    }

    List<Member> members(int id) {
        return Hop.members(hops, (hop, i) -> hop.regime(i) == id && !hop.isOutlier(i));
    }

    List<Member> latest(int count) {
        return Hop.members(hops.subList(Math.max(0, hops.size() - count / Hop.LENGTH), hops.size()), (hop, i) -> true);
    }

    /** The latest outliers, oldest first. */
    List<Member> outliers() {
        List<Member> all = Hop.members(hops, Hop::isOutlier);
        return all.subList(Math.max(0, all.size() - Window.MOST_OUTLIERS), all.size());
    }

    /**
     * Adds a regime, under an id that holds until the proposal is adopted. Nothing is assigned to it yet.
     *
     * @param parent the regime that has long answered for its samples, if one has
     */
    int create(Group group, @Nullable Integer parent) {

        int id = Regime.OVERFLOW - 1 - births.size();
        births.add(new Proposal.Birth(id, parent));
        if (parent != null) {
            rebuild(parent);
        }
        standing.put(id, new Standing(id, false, -1, Long.MAX_VALUE, false, group.subspace(), group.calibration()));
        return id;
    }

    /** Every regime is fitted anew if this changes. */
    void clip(boolean on) {
        if (on != scales().clips()) {
            units = new Units(scales().clipping(on), units.motion());
            rebuilt.addAll(standing.keySet());
        }
    }

    /** Fits the regimes whose members have changed, so that the rest of the solve knows them as they will be. */
    void refit() {
        for (int id : rebuilt) {
            List<Member> members = stands(id) ? Member.spaced(members(id), 2 * QUICK_SAMPLES) : List.of();
            if (members.size() >= 2 * FEWEST_MEMBERS) {
                Standing old = regime(id);
                Group group = Group.of(members, scales(), random);
                standing.put(
                        id,
                        new Standing(
                                id,
                                old.named(),
                                old.size(),
                                old.lastSeen(),
                                old.dueForReview(),
                                group.subspace(),
                                group.calibration()));
            }
        }
    }

    /** Notes that a regime's members have changed too much for a warm-started update. */
    void rebuild(int id) {
        rebuilt.add(id);
    }

    /** @param members in order */
    void assign(List<Member> members, int id) {
        int h = 0;
        for (Member member : members) {
            while (hops.get(h).position() + Hop.LENGTH <= member.position()) {
                h++;
            }
            hops.get(h).assign((int) (member.position() - hops.get(h).position()), id);
        }
    }

    /** Two regimes that a user has named are two, whatever they look like, and a name never spreads over a far larger one. */
    boolean mayMerge(int first, int second) {
        Standing named = regime(first).named() ? regime(first) : regime(second);
        Standing other = regime(first).named() ? regime(second) : regime(first);
        return !(named.named() && (other.named() || other.size() > 4 * named.size()))
                && first != Regime.OVERFLOW
                && second != Regime.OVERFLOW;
    }

    /** A named regime keeps its id, for someone relies on it; otherwise the one that has answered more does. Returns that. */
    int merge(int first, int second) {

        Standing a = regime(first);
        Standing b = regime(second);
        boolean firstStays = a.named() == b.named() ? a.size() >= b.size() : a.named();
        Standing stays = firstStays ? a : b;
        int goes = firstStays ? second : first;
        Subspace both = new Subspace(a.place().shape().plus(b.place().shape()));
        standing.put(
                stays.id(),
                new Standing(
                        stays.id(),
                        stays.named(),
                        a.size() + b.size(),
                        Math.max(a.lastSeen(), b.lastSeen()),
                        false,
                        both,
                        stays.calibration()));
        standing.remove(goes);
        hops.forEach(hop -> hop.rename(goes, stays.id()));
        merges.add(new Proposal.Merge(stays.id(), goes));
        if (goes < Regime.OVERFLOW) {
            // It has no subspace in the stream yet that could be added.
            rebuild(stays.id());
        }
        return stays.id();
    }

    Proposal.Changes changes() {
        return new Proposal.Changes(
                births.stream().filter(birth -> stands(birth.id())).toList(),
                merges.stream().filter(merge -> merge.goes() >= 0).toList(),
                rebuilt.stream()
                        .filter(id -> id >= Regime.OVERFLOW && stands(id))
                        .toList(),
                scales().clips());
    }

    /** The share of the kept samples' values that are missing, in channels that have been heard from. */
    double gapShare() {
        List<double[]> some = rough();
        double gaps = 0;
        for (double[] row : some) {
            gaps += scales().gaps(row);
        }
        return gaps / Math.max(1, some.size()) / scales().width();
    }

    /** Leaves out the samples that their regimes have all but forgotten, so that a regime's past is not taken for another. */
    void forget(int halfLife) {
        Map<Integer, Long> later = new HashMap<>();
        for (int h = hops.size() - 1; h >= 0; h--) {
            Hop hop = hops.get(h);
            for (int i = 0; i < hop.size(); i++) {
                if (later.merge(hop.regime(i), 1L, Long::sum) > Math.max(FEWEST_KEPT, 2L * halfLife)) {
                    hop.drop(i);
                }
            }
        }
    }

    /** A few samples from all over the window. */
    private List<double[]> rough() {
        List<double[]> some = new ArrayList<>();
        for (int h : Rows.spaced(hops.size(), QUICK_SAMPLES)) {
            int kept = hops.get(h).nextKept(0);
            if (kept < Hop.LENGTH) {
                some.add(Objects.requireNonNull(hops.get(h).row(kept)));
            }
        }
        return some;
    }
}
