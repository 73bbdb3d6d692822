package dev.subspan.engine.discover;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Solve;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Colour;
import dev.subspan.engine.describe.Embedding;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Progress;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A solve of a snapshot of the window. Births, splits and merges are its outcome, and come about in no other way. */
public final class WindowSolve implements Solve {

    static final int FEWEST_HOPS = 4;

    /** An early solve gives ids only to groups that reach into so many of the latest hops. Older ones have had their hearing. */
    private static final int RECENT = 24;

    /** At this clarity a white stream plainly comes in stretches, whose loud and quiet samples must not pass for regimes. */
    private static final double IN_STRETCHES = 2.5;

    /** Up to this size a regime is fitted anew at each review, to shed the strays that it was born with. */
    private static final int UNSETTLED = 1000;

    private final Draft draft;
    private final ModelOptions options;
    private final Plan plan;
    private final Occasion occasion;

    /**
     * When and why a solve runs.
     *
     * @param scale the length of the brief window, or 0 to choose it afresh
     * @param full whether it is one of the scheduled solves, which may take their time
     * @param mustReachK whether a k was given that the stream has had time to reach
     */
    public record Occasion(long position, long epoch, boolean ordered, int scale, boolean full, boolean mustReachK) {}

    /** Takes the snapshot. */
    public WindowSolve(List<Hop> hops, Roster roster, Plan plan, ModelOptions options, Occasion occasion) {
        List<Draft.Standing> standing = roster.regimes().stream()
                .map(each -> new Draft.Standing(
                        each.id(),
                        each.name() != null,
                        each.usage().size(),
                        each.isDueForReview(),
                        each.place(),
                        each.calibration()))
                .toList();
        Random random = new Random(options.seed() + 31 * occasion.position());
        List<Hop> copies = new ArrayList<>(hops);
        copies.replaceAll(Hop::copy);
        draft = new Draft(copies, standing, roster.units(), random);
        this.options = options;
        this.plan = plan;
        this.occasion = occasion;
    }

    @Override
    public Proposal run(Progress progress) {
        List<Hop> hops = Hop.where(draft.hops(), hop -> hop.size() == Hop.LENGTH);
        if (hops.size() < FEWEST_HOPS) {
            return Proposal.NOTHING;
        }
        boolean white = isWhite(hops);
        Proposer proposer = new Proposer(options, draft, progress);
        SampleSolve samples = new SampleSolve(draft);
        Embedding embedding = null;

        if (!white || occasion.ordered()) {
            Outlook.View view = new Outlook(plan, occasion, white).on(hops);
            hops = view.hops();
            embedding = view.embedding();
        } else {
            draft.forget(options.halfLife());
        }
        samples.searchRun();
        List<Integer> reviewed = white ? searchSamples(samples, proposer, embedding) : List.of();
        embedding = samples.foundInterleaved() ? null : embedding;
        progress.step("stretches", 0.5);
        int[] places = embedding == null ? new int[0] : regroup(hops, embedding, white, samples, proposer);
        if (occasion.mustReachK() && draft.regimes().size() < options.k()) {
            samples.splitUpTo(options.k());
        }
        if (white || draft.regimes().size() > most()) {
            samples.mergeDown(white ? SampleSolve.SAME : 0, Math.max(1, options.k()), most());
        }
        return new Proposal(
                occasion.full() ? proposer.summary() : Proposal.NOTHING.summary(),
                occasion.epoch(),
                draft.hops(),
                draft.changes(),
                reviewed,
                white,
                embedding == null ? null : embedding.space(),
                embedding == null ? Map.of() : centres(hops, embedding, places));
    }

    /** Finds the regimes among the stretches, and passes the ids on to them. Returns each hop's place. */
    private int[] regroup(List<Hop> hops, Embedding embedding, boolean white, SampleSolve samples, Proposer proposer) {
        int standing = draft.regimes().size();
        int unseen = standing
                - (int) Arrays.stream(Hop.regimes(hops)).filter(draft::stands).count();
        int fewest = occasion.mustReachK() ? options.k() : Math.min(options.k(), standing);
        StretchSolve.Cut cut = new StretchSolve(hops, embedding)
                .cut(fewest - unseen, most() - unseen, occasion.full() ? proposer : null);
        int[] groups = cut.groups();
        if (!occasion.mustReachK()) {
            Audition audition = new Audition(draft, hops, groups, white, embedding);
            Inheritance before = new Inheritance(draft, hops, groups);
            int recent = occasion.full() ? 0 : hops.size() - RECENT;
            before.newcomers(0, recent).forEach(audition::dismiss);
            before.newcomers(recent, hops.size()).forEach(audition::hold);
        }
        new Inheritance(draft, hops, Partitions.compact(groups))
                .apply(
                        this::differ,
                        own -> occasion.mustReachK() || (white ? samples.isNew(own) : !samples.areShocks(own)));
        return cut.places();
    }

    /** A slow regime and a fast one may add up to white, so each is judged alone too. */
    private boolean isWhite(List<Hop> hops) {
        double gapShare = draft.gapShare();
        return Colour.isWhite(plan, Hop.statistics(hops), gapShare)
                && Arrays.stream(Hop.regimes(hops))
                        .mapToObj(id -> Hop.where(hops, hop -> hop.regime() == id))
                        .noneMatch(own -> Colour.isStrong(plan, Hop.statistics(own), gapShare));
    }

    private boolean differ(int first, int second) {
        return draft.regimes().size() <= options.k()
                || Separation.between(
                                draft.regime(first).place(),
                                draft.regime(second).place())
                        >= 1;
    }

    private int most() {
        return options.k() > 0 ? options.k() : Integer.MAX_VALUE;
    }

    /** Returns the regimes that it has reviewed. */
    private List<Integer> searchSamples(SampleSolve samples, Proposer proposer, @Nullable Embedding embedding) {
        Set<Integer> taught =
                draft.hops().stream().filter(Hop::isTaught).map(Hop::regime).collect(Collectors.toSet());
        List<Integer> due = draft.regimes().stream()
                .filter(regime -> (occasion.full() || regime.dueForReview())
                        && !regime.named()
                        && !taught.contains(regime.id())
                        && regime.id() != Regime.OVERFLOW)
                .map(Draft.Standing::id)
                .toList();

        boolean inStretches = occasion.ordered() && draft.regimes().size() > 1;
        boolean plain = embedding != null && embedding.clarity() > IN_STRETCHES && !(occasion.full() && inStretches);
        for (int id : due) {
            if (!plain) {
                samples.review(id, splitter -> occasion.full() ? proposer.cuts(splitter) : List.of(), inStretches);
            }
            if (occasion.ordered() && draft.regime(id).size() < UNSETTLED) {
                draft.rebuild(id);
            }
        }
        samples.searchOutliers();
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
