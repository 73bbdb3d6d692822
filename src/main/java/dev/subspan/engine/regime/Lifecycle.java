package dev.subspan.engine.regime;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.channel.Member;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Everything that gives, ends or revives an id, each with its event. What deserves an id is the solve's to say. */
public final class Lifecycle {
    /** The {@link Separation} from its drift origin at which a regime is said to have drifted. */
    private static final double DRIFTED = 0.5;

    /** A regime that has learned fewer samples than this is still taking shape, which is not drift. */
    private static final int YOUNG = 500;

    /** By then its subspace is as good as forgotten elsewhere. */
    private static final int HALF_LIVES_TO_RETIRE = 10;

    private static final int FEWEST_TO_RETIRE = 5000;

    private final ModelOptions options;
    private final Journal journal;
    private final Roster roster;

    public Lifecycle(ModelOptions options, Journal journal, Roster roster) {
        this.options = options;
        this.journal = journal;
        this.roster = roster;
    }

    /**
     * Makes a regime of the samples. At the limit on regimes they go to the overflow.
     *
     * @param parent the regime that has long answered for them, if one has
     */
    public Regime create(List<Member> members, @Nullable Regime parent, RandomGenerator random) {
        Group group = Group.of(members, roster.units().place(), random);
        boolean room = makeRoom();
        int id = room ? journal.takeId() : Regime.OVERFLOW;
        Regime born = new Regime(id, group, roster.units().motionOf(group.members(), random), journal.position());
        Regime overflow = room ? null : roster.find(Regime.OVERFLOW);
        if (overflow != null) {
            overflow.absorb(born);
            roster.changed();
            return overflow;
        }
        roster.add(born);
        if (room && parent != null && parent.id() != Regime.OVERFLOW) {
            parent.usage().add(-Math.min(members.size(), parent.usage().size()));
            journal.announce(Event.Type.SPLIT, List.of(parent.id(), id), "it held 2 regimes");
        } else if (room) {
            journal.announce(Event.Type.BORN, List.of(id), "a new regime, from " + group.size() + " samples");
        }
        return born;
    }

    /** Whether there is room for another regime, once the longest retired has been forgotten if need be. */
    public boolean makeRoom() {
        return !isFull() || forgetRetired();
    }

    /** Fits a regime to these samples alone. */
    public void rebuild(Regime regime, List<Member> members, RandomGenerator random) {
        Group group = Group.of(members, roster.units().place(), random);
        regime.become(group, roster.units().motionOf(group.members(), random));
        roster.changed();
    }

    public void merge(Regime stays, Regime goes) {
        if (stays.usage().retired() && !goes.usage().retired()) {
            revive(stays);
        }
        stays.absorb(goes);
        roster.remove(goes);
        journal.announce(Event.Type.MERGED, List.of(stays.id(), goes.id()), "they are one regime");
    }

    /** Ends a regime that was taught. No other regime changes. */
    public void remove(Regime regime) {
        roster.remove(regime);
        journal.announce(Event.Type.RETIRED, List.of(regime.id()), "its teaching was undone");
    }

    /**
     * Brings the subspaces up to date, retires the regimes that have long been away, and revives those that are back.
     *
     * @param samples how many have come since the last call
     */
    public void age(int samples, IntFunction<String> channelNames, RandomGenerator random) {
        long patience = Math.max(FEWEST_TO_RETIRE, (long) HALF_LIVES_TO_RETIRE * options.halfLife());
        for (Regime regime : roster.regimes()) {
            if (regime.wantsRefit(journal.position())) {
                refit(regime, channelNames, random);
            }
            Usage usage = regime.usage();
            long away = journal.position() - usage.lastSeen();
            if (usage.wantsToReturn()) {
                revive(regime);
            } else if (!usage.retired() && away > patience && options.k() == 0 && regime.id() != Regime.OVERFLOW) {
                usage.retire();
                roster.changed();
                journal.announce(Event.Type.RETIRED, List.of(regime.id()), "not seen for " + away + " samples");
            }
            usage.fade(samples);
        }
        Regime overflow = roster.find(Regime.OVERFLOW);
        if (overflow != null && makeRoom()) {
            // Its regimes are then found afresh, each under an id of its own.
            roster.remove(overflow);
        }
    }

    private void refit(Regime regime, IntFunction<String> channelNames, RandomGenerator random) {
        regime.refit(roster.units(), options.halfLife(), random);
        roster.changed();
        if (regime.learned() < YOUNG || regime.id() == Regime.OVERFLOW) {
            regime.resetDriftOrigin();
        } else if (Separation.between(regime.driftOrigin(), regime.place()) > DRIFTED) {
            List<Deviation> moved = Profiles.moved(
                    regime.driftOrigin().shape(),
                    regime.place().shape(),
                    roster.units().place(),
                    channelNames);
            regime.resetDriftOrigin();
            journal.announce(
                    Event.Type.DRIFTED,
                    List.of(regime.id()),
                    "it has changed slowly, and the model has followed",
                    moved);
        }
    }

    private void revive(Regime regime) {
        regime.usage().revive(journal.position());
        roster.changed();
        journal.announce(Event.Type.RETURNED, List.of(regime.id()), "seen again");
    }

    private boolean forgetRetired() {
        Optional<Regime> stalest = roster.regimes().stream()
                .filter(regime -> regime.usage().retired() && regime.name() == null)
                .min(Comparator.comparingLong(regime -> regime.usage().lastSeen()));
        stalest.ifPresent(roster::remove);
        return stalest.isPresent();
    }

    private boolean isFull() {
        int count = roster.regimes().size() - (roster.find(Regime.OVERFLOW) == null ? 0 : 1);
        return count >= Math.max(options.k(), options.maxClusters());
    }
}
