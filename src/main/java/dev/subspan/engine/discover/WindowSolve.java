package dev.subspan.engine.discover;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Solve;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Describer;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.Jumps;
import dev.subspan.engine.describe.LevelDrift;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.describe.Whiteness;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.recipe.Corruption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A solve of a snapshot of the window. Births, splits and merges are its outcome, and come about in no other way. */
public final class WindowSolve implements Solve {

    static final int FEWEST_HOPS = 4;

    /** An early solve gives ids only to groups that reach into so many of the latest hops. Earlier solves have judged the older ones. */
    private static final int RECENT = 24;

    /** At this signal-to-noise ratio an uncorrelated stream plainly comes in stretches, whose loud and quiet samples must not pass for regimes. */
    private static final double IN_STRETCHES = 2.5;

    /** Up to this size a regime is fitted anew at each review, to shed the strays that it was born with. */
    private static final int UNSETTLED = 1000;

    /** Enough samples to tell whether their cells are often wrong. */
    private static final int QUICK_SAMPLES = 600;

    private final Draft draft;
    private final ModelOptions options;
    private final Plan plan;
    private final double[] leastSpreads;
    private final Occasion occasion;
    private final boolean asksSolver;

    /** Takes the snapshot. */
    public WindowSolve(List<Hop> hops, Roster roster, Describer describer, ModelOptions options, Occasion occasion) {
        List<Draft.Standing> standing = roster.regimes().stream()
                .map(each -> new Draft.Standing(
                        each.id(),
                        each.name() != null,
                        each.usage().size(),
                        each.usage().lastSeen(),
                        each.isDueForReview(),
                        each.place(),
                        each.calibration()))
                .toList();
        Random random = new Random(options.seed() + 31 * occasion.position());
        List<Hop> copies = new ArrayList<>(hops);
        copies.replaceAll(Hop::copy);
        draft = new Draft(copies, standing, roster.units(), random);
        this.options = options;
        plan = describer.plan();
        leastSpreads = describer.leastSpreads();
        this.occasion = occasion;
        asksSolver = occasion.full();
    }

    @Override
    public Proposal run(Progress progress) {
        List<Hop> hops = Hop.where(draft.hops(), hop -> hop.size() == Hop.LENGTH);
        if (hops.size() < FEWEST_HOPS && !occasion.whole()) {
            return Proposal.NOTHING;
        }
        boolean uncorrelated = hops.size() >= FEWEST_HOPS && isUncorrelated(hops);
        int visit = uncorrelated && occasion.ordered() && options.preset() == Preset.SENSORS
                ? Turns.usualVisit(draft, occasion.scale().isSamples())
                : 0;
        boolean ordered = !uncorrelated || (occasion.ordered() && visit == 0);
        if (isMovement() || (ordered && (occasion.triesSamples() || hasBriefRun(hops)))) {
            LevelSolve levels = levels();
            if (isMovement() || levels.suits()) {
                levels.apply();
                new SampleSolve(draft).mergeDown(0, 1, most());
                var summary = new Solve.Summary(
                        "lrs", draft.samples(), draft.regimes().size(), levels.steps(), true);
                return proposal(
                        summary, List.of(), new Proposal.Order(uncorrelated, levels.usualVisit(), null, Map.of()));
            }
            levels.createBriefLevels();
        }
        return hops.size() < FEWEST_HOPS
                ? Proposal.NOTHING
                : solve(hops, uncorrelated, visit, new FullSolver(options, draft, progress));
    }

    /** Ways of moving are levels by construction, so that scale always suits them. */
    private boolean isMovement() {
        return options.preset() == Preset.MOVEMENT;
    }

    /** Whether a run of outliers that is too short for windows has ended since the last solve. */
    private boolean hasBriefRun(List<Hop> hops) {
        for (int h = hops.size() - 1; h > StretchSolve.SHORTEST && hops.get(h).position() >= occasion.last(); h--) {
            boolean ended = hops.get(h).outliers() == 0
                    && (hops.get(h - 1).isMostlyOutliers() || hops.get(h - 2).isMostlyOutliers());
            if (ended && hops.get(h - StretchSolve.SHORTEST).outliers() == 0) {
                return true;
            }
        }
        return false;
    }

    /** A stream that goes by windows is mostly right to, which its latest samples show at a fraction of the cost. */
    private LevelSolve levels() {
        List<Hop> all = draft.hops();
        boolean atSamples = isMovement() || occasion.scale().isSamples();
        if (!atSamples && !occasion.whole() && !occasion.wish().afresh() && all.size() > 2 * Window.UNTHINNED) {
            List<Hop> latest = all.subList(all.size() - Window.UNTHINNED, all.size());
            LevelSolve rough = new LevelSolve(draft, latest, plan, leastSpreads, occasion, 0, most(), false);
            if (!rough.maySuit()) {
                return rough;
            }
        }
        return new LevelSolve(
                draft,
                all,
                plan,
                leastSpreads,
                occasion,
                atSamples ? fewest() - unseen() : 0,
                most() - unseen(),
                isMovement());
    }

    /** @param visit see {@link Turns#usualVisit} */
    private Proposal solve(List<Hop> hops, boolean uncorrelated, int visit, FullSolver solver) {
        SampleSolve samples = new SampleSolve(draft);
        Embedding embedding = null;
        if (!uncorrelated || (occasion.ordered() && visit == 0)) {
            embedding = embed(hops, uncorrelated);
        } else {
            draft.forget(options.halfLife());
        }
        boolean plain = embedding != null && embedding.signalToNoise() > IN_STRETCHES;
        if (uncorrelated && asksSolver) {

            draft.clip(!plain
                    && options.preset() == Preset.SENSORS
                    && Corruption.isIn(Matrix.ofColumns(
                            Member.rows(draft.latest(QUICK_SAMPLES)).toArray(double[][]::new))));
            // The quick search notices interleaved regimes in sound samples of sensors. Elsewhere the full solver must.
            boolean doubtful =
                    options.preset() != Preset.SENSORS || draft.scales().clips() || draft.gapShare() > 0;
            ClusterSolve clusters = !plain && (embedding == null || doubtful) ? new ClusterSolve(draft, solver) : null;
            if (clusters != null && clusters.takeTurns() && (occasion.mustReachK() || clusters.isBetter())) {
                clusters.apply(most());
                samples.mergeDown(0, 1, most());
                return proposal(summary(solver), List.of(), new Proposal.Order(true, visit, null, Map.of()));
            }
        }
        if (uncorrelated && !plain && options.preset() != Preset.SENSORS) {
            // The quick search below knows sensors alone.
            return proposal(summary(solver), List.of(), new Proposal.Order(true, 0, null, Map.of()));
        }
        samples.searchRun(occasion.shortest());
        List<Integer> reviewed =
                uncorrelated && options.preset() == Preset.SENSORS ? searchSamples(samples, plain) : List.of();
        embedding = samples.foundInterleaved() ? null : embedding;
        int[] places = embedding == null ? new int[0] : regroup(hops, embedding, uncorrelated, samples, solver);
        if (occasion.mustReachK() && draft.regimes().size() < options.k()) {
            samples.splitUpTo(options.k());
        }
        if (uncorrelated || draft.regimes().size() > most()) {
            if (!draft.changes().births().isEmpty()) {
                draft.refit();
            }
            samples.mergeDown(uncorrelated ? SampleSolve.SAME : 0, Math.max(1, options.k()), most());
        }
        return proposal(
                summary(solver),
                reviewed,
                new Proposal.Order(
                        uncorrelated,
                        visit,
                        embedding == null ? null : embedding.space(),
                        embedding == null ? Map.of() : centres(hops, embedding, places)));
    }

    private Embedding embed(List<Hop> hops, boolean uncorrelated) {
        Jumps jumps = new Jumps(plan, Hop.statistics(hops), leastSpreads, uncorrelated);
        List<LevelDrift> drifts =
                LevelDrift.of(jumps, h -> h > 0 && !hops.get(h).follows(hops.get(h - 1)));
        return occasion.choosesWindows()
                ? Embedding.of(jumps, drifts, uncorrelated)
                : Embedding.at(occasion.scale(), jumps, drifts);
    }

    private Proposal proposal(Solve.Summary summary, List<Integer> reviewed, Proposal.Order order) {
        return new Proposal(summary, occasion.epoch(), draft.hops(), draft.changes(), reviewed, order);
    }

    private Solve.Summary summary(FullSolver solver) {
        Solution solution = solver.last();
        int regimes = draft.regimes().size();
        return solution == null
                ? new Solve.Summary(Solve.Summary.NO_METHOD, draft.samples(), regimes, 0, true)
                : new Solve.Summary(
                        solution.method().name().toLowerCase(Locale.ROOT),
                        draft.samples(),
                        regimes,
                        solution.steps(),
                        solution.converged());
    }

    /** Finds the regimes among the stretches, and passes the ids on to them. Returns each hop's place. */
    private int[] regroup(
            List<Hop> hops, Embedding embedding, boolean uncorrelated, SampleSolve samples, FullSolver solver) {
        List<Piece> pieces = Piece.wholeHops(hops);
        StretchSolve.Cut cut = new StretchSolve(hops, embedding, occasion, uncorrelated)
                .cut(fewest() - unseen(), most() - unseen(), asksSolver ? solver : null);
        int[] groups = cut.groups();
        if (!occasion.mustReachK()) {
            HoldoutTest holdout = new HoldoutTest(draft, hops, groups, uncorrelated, embedding);
            IdMatching before = new IdMatching(draft, pieces, groups);
            int recent = occasion.full() ? 0 : hops.size() - RECENT;
            before.newcomers(0, recent).forEach(holdout::dismiss);
            before.newcomers(recent, hops.size()).forEach(holdout::hold);
        }
        new IdMatching(draft, pieces, Partitions.compact(groups))
                .apply(
                        (first, second) -> !occasion.wish().afresh()
                                && !embedding.space().scale().isSlow()
                                && differ(first, second),
                        (own, rest) -> {
                            List<Hop> ownHops = own.stream().map(Piece::hop).toList();
                            return occasion.mustReachK()
                                    || (!samples.reachBackPastAJump(ownHops)
                                            && (uncorrelated
                                                    ? samples.isNew(ownHops, Piece.members(rest))
                                                    : !samples.areShocks(ownHops)));
                        });
        return cut.places();
    }

    /** A slow regime and a fast one may add up to white noise, so each is judged alone too. */
    private boolean isUncorrelated(List<Hop> hops) {
        double gapShare = draft.gapShare();
        return Whiteness.isUncorrelated(plan, Hop.statistics(hops), gapShare)
                && Arrays.stream(Hop.regimes(hops))
                        .mapToObj(id -> Hop.where(hops, hop -> hop.regime() == id))
                        .noneMatch(own -> Whiteness.isStronglyCorrelated(plan, Hop.statistics(own), gapShare));
    }

    private boolean differ(int first, int second) {
        return draft.regimes().size() <= options.k()
                || Separation.between(
                                draft.regime(first).place(),
                                draft.regime(second).place())
                        >= 1;
    }

    /** How many regimes stand that the window does not show. */
    private int unseen() {
        return draft.regimes().size()
                - (int) Arrays.stream(Hop.regimes(draft.hops()))
                        .filter(draft::stands)
                        .count();
    }

    private int fewest() {
        return occasion.mustReachK()
                ? options.k()
                : Math.min(options.k(), draft.regimes().size());
    }

    private int most() {
        return options.k() > 0 ? options.k() : Integer.MAX_VALUE;
    }

    /** Returns the regimes that it has reviewed. */
    private List<Integer> searchSamples(SampleSolve samples, boolean plain) {
        Set<Integer> taught =
                draft.hops().stream().filter(Hop::isTaught).map(Hop::regime).collect(Collectors.toSet());
        List<Integer> due = draft.regimes().stream()
                .filter(regime -> (occasion.full() || regime.dueForReview())
                        && !regime.named()
                        && !taught.contains(regime.id())
                        && regime.id() != Regime.OVERFLOW)
                .map(Draft.Standing::id)
                .toList();

        for (int id : due) {
            // With all of a given k in use, only the full solver can trade one regime for another.
            if (draft.regimes().size() < most()) {
                samples.review(id, plain);
            }
            if (occasion.ordered() && draft.regime(id).size() < UNSETTLED) {
                draft.rebuild(id);
            }
        }
        samples.searchOutliers(occasion.shortest());
        return due;
    }

    /** The mean of each regime's points. A taught regime has one for each of its places. */
    private static Map<Integer, double[]> centres(List<Hop> hops, Embedding embedding, int[] places) {
        BitSet taught = new BitSet();
        for (int h = 0; h < places.length; h++) {
            if (hops.get(h).isTaught()) {
                taught.set(places[h]);
            }
        }
        Map<Integer, Map<Integer, List<double[]>>> byRegime = new TreeMap<>();
        List<double[]> own = new ArrayList<>();
        for (int h = 0; h < hops.size(); h++) {
            if (h == 0
                    || places[h] != places[h - 1]
                    || hops.get(h).regime() != hops.get(h - 1).regime()) {
                own = byRegime.computeIfAbsent(hops.get(h).regime(), id -> new TreeMap<>())
                        .computeIfAbsent(taught.get(places[h]) ? places[h] : -1, place -> new ArrayList<>());
            }
            own.add(embedding.pointOf(h));
        }
        Map<Integer, double[]> centres = new TreeMap<>();
        byRegime.forEach((id, byPlace) -> centres.put(
                id,
                Matrix.ofColumns(byPlace.values().stream()
                                .map(points -> Rows.mean(points.toArray(double[][]::new)))
                                .toArray(double[][]::new))
                        .data()));
        return centres;
    }
}
