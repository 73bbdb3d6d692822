package dev.subspan.engine;

import dev.subspan.engine.assign.Assigner;
import dev.subspan.engine.assign.Path;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.describe.Scale;
import dev.subspan.engine.describe.Space;
import dev.subspan.engine.discover.Occasion;
import dev.subspan.engine.discover.Proposal;
import dev.subspan.engine.discover.Schedule;
import dev.subspan.engine.discover.Teaching;
import dev.subspan.engine.discover.Window;
import dev.subspan.engine.discover.WindowSolve;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.regime.Lifecycle;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.regime.Units;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.segment.RecentHops;
import dev.subspan.engine.segment.WakingChannels;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.SensorState;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A stream past its warm-up. It runs on three clocks: each sample is answered at once, each hop is described and learned
 * from, and now and then a solve regroups the hops.
 */
final class Learner {
    /** The fewest recent hops that are kept, which is as far back as smoothing reaches. */
    private static final int LEAST_RECENT = 33;

    /** Smoothing runs after so many hops. Those that then have as many behind them are learned from. */
    private static final int REVIEW = 8;

    /** The window is trimmed, and the units are checked, after so many hops. */
    private static final int TRIM = 64;

    /** Samples are dropped from it after so many. */
    private static final int THIN = 32;

    private final ModelOptions options;
    private final Journal journal;
    private final ChannelLayout layout;
    private final Roster roster;
    private final Lifecycle lifecycle;
    private final Assigner assigner;
    private final Path path;
    private final RecentHops recent;
    private final Window window;
    private final Schedule schedule;
    private Describer describer;
    private long lastBirth;
    private @Nullable PendingSolve pending;

    /** @param more null for a model of format 1, whose regimes learn how they move as each comes again */
    Learner(SensorState.Learned state, DynamicsState.@Nullable Learned more, ModelOptions options, Journal journal) {
        this.options = options;
        this.journal = journal;
        layout = new ChannelLayout(state.layout());
        DynamicsState.Learned dynamics = more == null
                ? LearnerStates.blank(layout.width(), state.clusters().size(), journal.position())
                : more;
        describer = new Describer(dynamics.describer(), layout.width());

        DynamicsState.Scales motion = dynamics.motion();
        Units units = new Units(
                new ChannelScales(state.centre(), state.unit()).clipping(dynamics.clips()),
                motion == null ? null : new ChannelScales(motion.centre(), motion.unit()));
        roster = new Roster(journal, units, state.clusters(), dynamics.regimes(), () -> describer.leastSpreads());
        lifecycle = new Lifecycle(options, journal, roster);
        assigner = new Assigner(roster, layout, journal, options.maxClusters());
        path = new Path(dynamics.path());
        Space space = dynamics.space() == null ? null : Space.of(dynamics.space(), describer.plan());
        recent = new RecentHops(
                roster, assigner, path, dynamics.trail().stream().map(Hop::new).toList(), space, options.shortest());
        window = new Window(dynamics.window().stream().map(Hop::new).toList());
        window.hops().forEach(hop -> hop.pack(describer.plan()));
        schedule = new Schedule(dynamics.schedule());
        lastBirth = state.lastBirth();
    }

    /** Starts with the latest samples as one regime. If they are several, a solve soon splits it. */
    static Learner from(ChannelLayout layout, List<double[]> rows, ModelOptions options, Journal journal) {
        ChannelScales unknown = ChannelScales.unknown(layout.width());
        long start = journal.position() - rows.size();
        Learner learner = new Learner(
                LearnerStates.learned(layout, unknown, List.of(), 0),
                LearnerStates.blank(layout.width(), 1, start),
                options,
                journal);
        learner.describer.prime(rows, start);
        Describer preview = new Describer(learner.describer.state(), layout.width());
        List<Member> members = IntStream.range(0, rows.size())
                .mapToObj(i -> preview.add(rows.get(i), start + i))
                .toList();
        List<Member> some = Member.spaced(members, Proposal.MOST_MEMBERS);
        learner.roster.rescale(List.of(some), List.of());
        learner.lifecycle.create(some, null, journal.random(options.seed()));
        for (int from = 0; from < rows.size(); from += Hop.LENGTH) {
            long[] times = new long[Hop.LENGTH];
            Arrays.fill(times, Hop.NO_TIME);
            learner.describe(
                    rows.subList(from, Math.min(rows.size(), from + Hop.LENGTH)),
                    start + from,
                    times,
                    false,
                    answer -> {});
            if (learner.recent.room() == Hop.LENGTH) {
                learner.recent.finish(learner.describer.endHop(Hop.LENGTH));
            }
        }
        return learner;
    }

    SensorState.Learned state() {
        return LearnerStates.learned(layout, roster.units().place(), roster.state(), lastBirth);
    }

    DynamicsState.Learned dynamics(boolean withSamples) {
        ChannelScales motion = roster.units().motion();
        Space space = recent.space();
        return new DynamicsState.Learned(
                describer.state(),
                motion == null ? null : new DynamicsState.Scales(motion.centre(), motion.unit()),
                roster.dynamics(withSamples),
                space == null ? null : space.state(),
                path.state(),
                schedule.state(),
                recent.hops().stream().map(hop -> hop.state(withSamples)).toList(),
                withSamples ? window.hops().stream().map(hop -> hop.state(true)).toList() : List.of(),
                roster.units().place().clips());
    }

    ChannelLayout layout() {
        return layout;
    }

    Roster roster() {
        return roster;
    }

    Assigner assigner() {
        return assigner;
    }

    RecentHops recent() {
        return recent;
    }

    /** The regime that the sample at a position is now thought to be in. */
    @Nullable
    Regime regimeAt(long position) {
        return recent.hops().isEmpty() ? null : roster.find(recent.regimeAt(position));
    }

    void reconsider() {
        schedule.reconsider();
    }

    int settleDelay() {
        int shortest = recent.shortestAsked();
        return shortest == 0 ? options.settle() : Math.max(options.settle(), shortest + 2 * REVIEW * Hop.LENGTH);
    }

    boolean hidesFinerRegimes() {
        Occasion fine =
                occasion(Occasion.Kind.EARLY, false, new Occasion.Wish(Detail.FINE, recent.shortestAsked(), true));
        return new WindowSolve(hops(), roster, describer, options, fine)
                .run(Progress.NONE)
                .showsTurns();
    }

    /** From now on each sample is judged alone, until the stream shows an order. */
    void dropTimeOrder(boolean corrupt) {
        path.learn(true, false, 0);
        if (corrupt) {
            roster.clip(true);
            Teaching teaching = new Teaching(roster, lifecycle, hops());
            roster.regimes().forEach(regime -> teaching.refit(regime, journal.random(options.seed())));
        }
    }

    boolean isOrdered() {
        return path.isOrdered();
    }

    boolean lacksRegimes() {
        return roster.byId().size() < options.k();
    }

    /** Answers rows that fit in the current hop. */
    void accept(List<double[]> rows, long[] times, boolean learning, Consumer<Answer> answers) {
        describe(rows, journal.position(), times, learning, answers);
        journal.advance(rows.size(), times[rows.size() - 1]);
    }

    /** To be called once a hop is full. If an early solve is due, the rest waits for {@link #finishSolve}. */
    void endHop(boolean learning) {
        double distance = recent.finish(describer.endHop(Hop.LENGTH));
        if (learning) {
            reviseChannels();
            recent.hops()
                    .get(recent.hops().size() - 1)
                    .round(describer.plan(), roster.units().place());
            double signalToNoise = Schedule.signalToNoise(roster.regimes(), recent.space());
            schedule.note(recent.hops().get(recent.hops().size() - 1), distance, signalToNoise);
            if (schedule.isDue(journal.position(), journal.stagger(), !path.usesLags(), signalToNoise)) {
                pending = new PendingSolve(solve(Occasion.Kind.EARLY, false));
                return;
            }
        }
        closeHop(learning);
    }

    @Nullable
    PendingSolve pendingSolve() {
        return pending;
    }

    void finishSolve() {
        PendingSolve solve = pending;
        if (solve != null) {
            pending = null;
            adopt(solve.proposal());
            closeHop(true);
        }
    }

    private void closeHop(boolean learning) {
        long hops = journal.position() / Hop.LENGTH;
        if (hops % REVIEW == 0) {
            recent.review(false);
            if (learning) {
                learn(hops);
            }
        }
        shortenRecent(learning);
    }

    void shortenRecent(boolean learning) {
        List<Hop> old = recent.shorten(Math.max(LEAST_RECENT, settleDelay() / Hop.LENGTH + 2));
        if (learning) {
            old.forEach(hop -> hop.pack(describer.plan()));
            old.forEach(window::add);
        }
    }

    WindowSolve beginSolve() {
        // Regimes that come in turn need time to show, and an id that was forced before then would stand in their way.
        long patience = Math.max(2 * lastBirth, path.isOrdered() ? options.window() / 4 : 0);
        return solve(Occasion.Kind.FULL, lacksRegimes() && journal.position() > patience);
    }

    /** Returns what has changed, in words. A solve no longer applies if the ids have changed since it began. */
    String adopt(Proposal proposal) {
        if (proposal.epoch() != schedule.epoch()) {
            return proposal.hops().isEmpty() ? "nothing changed" : "not adopted, since the regimes changed meanwhile";
        }
        boolean usedLags = path.usesLags();
        int moved = proposal.apply(roster, lifecycle, hops(), journal.random(options.seed()));
        Proposal.Order order = proposal.order();
        path.learn(order.uncorrelated(), order.isOrdered(), order.visit());

        recent.moveTo(order.space());
        schedule.solved(
                journal.position(), proposal.hops().size(), proposal.changes().touchIds());
        lastBirth = proposal.changes().births().isEmpty() ? lastBirth : journal.position();
        if (proposal.changes().touchIds()) {
            schedule.idsChanged();
        }
        if (proposal.changes().touchIds() || !proposal.changes().rebuilt().isEmpty() || usedLags != path.usesLags()) {
            recent.rescore();
        } else if (moved > 0 && !path.usesLags()) {
            // A solve moves whole hops, and some of these are about to be settled or learned from.
            recent.review(false);
        }
        journal.changed();
        return proposal.changes().words(moved);
    }

    /** Takes the sample's new fields as channels. The regimes keep their ids, and learn the channels as each comes again. */
    void widen(Sample sample) {
        layout.widen(sample);
        int width = layout.width();
        describer = new Describer(describer.state(), width);
        roster.widen(width);
        hops().forEach(hop -> hop.widen(width, describer.plan()));
        recent.moveTo(null);
        schedule.idsChanged();
    }

    /** Returns the regime, or null if no sample of the window passes. */
    @Nullable
    Regime teach(String name, long earliest, Hop.Filter taught) {
        List<Hop> hops = hops();
        int from = hops.size();
        while (from > 0 && hops.get(from - 1).position() + Hop.LENGTH > earliest) {
            from--;
        }
        long edits = roster.edits();
        Regime regime = new Teaching(roster, lifecycle, hops).teach(name, from, taught, journal.random(options.seed()));
        if (regime != null) {
            learnedFromUser(edits != roster.edits());
        }
        return regime;
    }

    Stretch study(Hop.Filter within) {
        return new Teaching(roster, lifecycle, hops()).study(within);
    }

    Regime learn(Hop.Filter taught) {
        Regime born = new Teaching(roster, lifecycle, hops()).learn(taught, journal.random(options.seed()));
        learnedFromUser(true);
        return born;
    }

    void forget(Regime learned, Regime former) {
        new Teaching(roster, lifecycle, hops()).forget(learned, former);
        learnedFromUser(true);
    }

    /** A run of outliers may only show that a channel has woken, or has taken its first step in its last digit. */
    private void reviseChannels() {
        Hop last = recent.hops().get(recent.hops().size() - 1);
        if (last.outliers() == 0) {
            return;
        }
        long edits = roster.edits();
        if (last.isMostlyOutliers()) {
            WakingChannels waking = new WakingChannels(hops(), roster, assigner, describer.plan());
            if (waking.forgetStuck()) {
                recent.moveTo(null);
            } else {
                waking.meetLate();
            }
        }
        ChannelScales scales = roster.units().place();
        if (scales.atLeast(describer.leastSpreads()).differsFrom(scales)) {
            roster.rescale(List.of(), Hop.members(List.of(last), (hop, i) -> true));
        }
        if (edits != roster.edits()) {
            recent.rescore();
        }
    }

    private void learnedFromUser(boolean refitted) {
        schedule.taught();
        journal.changed();
        if (refitted) {
            recent.rescore();
        }
    }

    private void describe(
            List<double[]> rows, long position, long[] times, boolean learning, Consumer<Answer> answers) {
        List<Member> members = new ArrayList<>(rows.size());
        for (double[] row : rows) {
            members.add(describer.add(row, position + members.size()));
        }
        recent.extend(members, times, learning, answers);
    }

    private void learn(long hops) {
        boolean trimming = hops % TRIM == 0;
        int count = recent.hops().size();
        IntStream.range(Math.max(0, count - 2 * REVIEW), count - REVIEW).forEach(recent::learn);
        List<Regime> before = roster.regimes();
        lifecycle.age(REVIEW * Hop.LENGTH, layout::name, journal.random(options.seed()));
        if (trimming || roster.units().isUnsure()) {
            roster.rescale(
                    List.of(),
                    Hop.members(recent.hops().subList(Math.max(0, count - REVIEW), count), (hop, i) -> true));
        }
        if (trimming) {
            window.shorten(options.window() / Hop.LENGTH - count);
        }
        if (hops % THIN == 0) {
            window.thin(layout.width() * (1 + describer.plan().lags()), before.size(), count);
        }
        if (!before.equals(roster.regimes())) {
            schedule.idsChanged();
            recent.rescore();
        }
    }

    private WindowSolve solve(Occasion.Kind kind, boolean mustReachK) {
        List<Hop> hops = hops();
        int most = Math.max(2 * REVIEW, options.window() / Hop.LENGTH);
        if (hops.size() > most) {
            window.shorten(most - recent.hops().size());
            hops = hops();
            hops = hops.subList(Math.max(0, hops.size() - most), hops.size());
        }
        return new WindowSolve(hops, roster, describer, options, occasion(kind, mustReachK, wish()));
    }

    /** A solve of some hops of a recording. */
    WindowSolve solveOf(List<Hop> hops) {
        return new WindowSolve(
                hops, roster, describer, options, occasion(Occasion.Kind.WHOLE, options.k() > 0, wish()));
    }

    private Occasion.Wish wish() {
        return new Occasion.Wish(journal.detailOr(options.detail()), recent.shortestAsked(), schedule.isAfresh());
    }

    private Occasion occasion(Occasion.Kind kind, boolean mustReachK, Occasion.Wish wish) {
        Space space = recent.space();
        Scale scale = path.isAtSamples() ? Scale.SAMPLES : space == null ? Scale.NONE : space.scale();
        return new Occasion(
                kind,
                journal.position(),
                schedule.last(),
                journal.stagger(),
                schedule.epoch(),
                path.isOrdered(),
                scale,
                mustReachK,
                wish);
    }

    /** Those of this stream alone, and none that came with an imported model. */
    List<Member> keptSamples() {
        return Hop.members(Hop.where(hops(), hop -> hop.position() >= 0), (hop, i) -> true);
    }

    List<Hop> hops() {
        List<Hop> hops = new ArrayList<>(window.hops());
        hops.addAll(recent.hops());
        return hops;
    }
}
