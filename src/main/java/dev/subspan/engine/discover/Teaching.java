package dev.subspan.engine.discover;

import dev.subspan.engine.Stretch;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Lifecycle;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.segment.Hop;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a user says about the regimes. It is marked on the window's samples, where no solve may undo it. */
public final class Teaching {
    /** A stream this young has shown only the regime that the user is naming. */
    private static final int YOUNG = 128;

    /** A regime that has answered for fewer samples is fitted anew with each hop of a taught range. */
    private static final int UNFORMED = 1000;

    private final Roster roster;
    private final Lifecycle lifecycle;
    private final List<Hop> hops;

    /** Works on the hops of the window and the recent hops. */
    public Teaching(Roster roster, Lifecycle lifecycle, List<Hop> hops) {
        this.roster = roster;
        this.lifecycle = lifecycle;
        this.hops = hops;
    }

    /**
     * Gives some samples to the regime of this name. If there is none, the regime that they are in takes the name, unless
     * it has another or they are too few to tell; then one is born.
     *
     * @param from the first hop that may hold any of them
     * @return null if there is no such sample
     */
    public @Nullable Regime teach(String name, int from, Hop.Filter taught, RandomGenerator random) {
        List<Hop> concerned = hops.subList(from, hops.size()).stream()
                .filter(hop -> IntStream.range(0, hop.size()).anyMatch(i -> taught.takes(hop, i)))
                .toList();
        if (concerned.isEmpty()) {
            return null;
        }
        Regime named = roster.named(name);
        Regime regime = named == null ? first(concerned, taught, random) : named;
        regime.rename(name);
        Set<Integer> losers = new TreeSet<>();
        boolean endsHop = false;
        for (Hop hop : concerned) {
            for (int i = 0; i < hop.size(); i++) {
                if (taught.takes(hop, i)) {
                    losers.add(hop.regime(i));
                    hop.teach(i, regime.id());
                    endsHop |= i == Hop.LENGTH - 1;
                }
            }
        }
        boolean stretch = concerned.size() > 1 && !losers.equals(Set.of(regime.id()));
        if (stretch || (endsHop && regime.usage().size() < UNFORMED)) {
            refit(regime, random);
        }
        if (stretch) {
            losers.stream()
                    .filter(id -> id != regime.id())
                    .map(roster::find)
                    .filter(Objects::nonNull)
                    .forEach(loser -> refit(loser, random));
        }
        return regime;
    }

    /** Compares some samples with the others of the regimes that they are in, and changes nothing. */
    public Stretch study(Hop.Filter within) {
        Map<Integer, Integer> sizes = new TreeMap<>();
        for (Hop hop : hops) {
            IntStream.range(0, hop.size())
                    .filter(i -> within.takes(hop, i) && hop.regime(i) >= 0)
                    .forEach(i -> sizes.merge(hop.regime(i), 1, Integer::sum));
        }
        if (sizes.isEmpty()) {
            return Stretch.UNKNOWN;
        }
        int usual =
                Collections.max(sizes.entrySet(), Map.Entry.comparingByValue()).getKey();
        boolean learnable = Hop.members(hops, within).size() >= Draft.FEWEST_MEMBERS;
        int samples = sizes.values().stream().mapToInt(Integer::intValue).sum();
        return new Stretch(usual, samples, learnable, Contrast.within(usual, hops, within));
    }

    /** Makes a new regime of some samples. No other regime is fitted anew, so that {@link #forget} leaves them as they were. */
    public Regime learn(Hop.Filter taught, RandomGenerator random) {
        Regime born = create(Hop.members(hops, taught), random);
        for (Hop hop : hops) {
            IntStream.range(0, hop.size()).filter(i -> taught.takes(hop, i)).forEach(i -> hop.teach(i, born.id()));
        }
        return born;
    }

    /** Removes a regime that was learned, and gives its samples back to another. */
    public void forget(Regime learned, Regime former) {
        for (Hop hop : hops) {
            IntStream.range(0, hop.size())
                    .filter(i -> hop.regime(i) == learned.id())
                    .forEach(i -> hop.release(i, former.id()));
        }
        lifecycle.remove(learned);
    }

    private Regime first(List<Hop> concerned, Hop.Filter taught, RandomGenerator random) {
        Regime usual = roster.find(Hop.usualRegime(concerned));
        boolean sure = concerned.size() > 1 || hops.size() * Hop.LENGTH <= YOUNG;
        if (usual != null && usual.name() == null && usual.id() != Regime.OVERFLOW && sure) {
            return usual;
        }
        List<Member> members = Hop.members(concerned, taught);
        if (members.size() < 2 * Draft.FEWEST_MEMBERS) {
            // Its neighbours in time stand in until more has been taught.
            int last = hops.indexOf(concerned.get(concerned.size() - 1));
            members = Hop.members(hops.subList(0, last + 1), (hop, i) -> true);
            members = members.subList(Math.max(0, members.size() - 2 * Draft.FEWEST_MEMBERS), members.size());
        }
        return create(members, random);
    }

    private Regime create(List<Member> members, RandomGenerator random) {
        if (members.isEmpty() || !lifecycle.makeRoom()) {
            throw new IllegalArgumentException(
                    members.isEmpty()
                            ? "the model keeps no samples from then to learn a new regime from"
                            : "the stream is at its limit on regimes: raise model.max-clusters");
        }
        List<Member> some = Member.spaced(members, Proposal.MOST_MEMBERS);
        roster.rescale(List.of(some), List.of());
        return lifecycle.create(some, null, random);
    }

    /** Fits a regime to what the window holds of it. */
    public void refit(Regime regime, RandomGenerator random) {
        List<Member> members = Hop.members(hops, (hop, i) -> hop.regime(i) == regime.id() && !hop.isOutlier(i));
        if (members.size() >= 2 * Draft.FEWEST_MEMBERS) {
            lifecycle.rebuild(regime, Member.spaced(members, Proposal.MOST_MEMBERS), random);
        }
    }
}
