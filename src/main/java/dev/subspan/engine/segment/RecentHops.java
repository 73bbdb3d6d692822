package dev.subspan.engine.segment;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Shortest;
import dev.subspan.engine.assign.Assigner;
import dev.subspan.engine.assign.Path;
import dev.subspan.engine.assign.Scorer;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.describe.Space;
import dev.subspan.engine.regime.Regime;
import dev.subspan.engine.regime.Roster;
import dev.subspan.solver.partition.Quantiles;
import dev.subspan.solver.sequence.Visits;
import dev.subspan.solver.sequence.Viterbi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stream's latest hops, whose samples may still be given to other regimes as later ones come. */
public final class RecentHops {
    /** In smoothing, the nats that a hop's point adds for each unit of distance, in units of the cost of a change. */
    private static final double POINT_WEIGHT = 1;

    /** In smoothing, how much a sample's own cost counts. */
    private static final double SAMPLE_WEIGHT = 0.25;

    /** In smoothing, the score from which a sample leaves the path for a regime where it fits. */
    private static final double FAR = 1.5;

    /** It does so for a regime of fewer samples than this, and for any other from much further out. */
    private static final int LITTLE_SEEN = 200;

    private static final double VERY_FAR = 10;

    private static final int PACE_HOPS = 32;

    private final Roster roster;
    private final Assigner assigner;
    private final Path path;
    private final List<Hop> hops = new ArrayList<>();
    private @Nullable Space space;
    private final Shortest shortest;

    public RecentHops(
            Roster roster, Assigner assigner, Path path, List<Hop> hops, @Nullable Space space, Shortest shortest) {
        this.shortest = shortest;
        this.roster = roster;
        this.assigner = assigner;
        this.path = path;
        this.hops.addAll(hops);
        this.space = space;
    }

    /** Oldest first. The last may be unfinished. */
    public List<Hop> hops() {
        return Collections.unmodifiableList(hops);
    }

    public @Nullable Space space() {
        return space;
    }

    /** The fewest samples in a visit that the user asks for, or 0. A time is turned into samples at the pace of the latest. */
    public int shortestAsked() {
        if (shortest.millis() == 0) {
            return shortest.samples();
        }
        double[] steps = hops.subList(Math.max(0, hops.size() - PACE_HOPS), hops.size()).stream()
                .filter(hop -> hop.size() == Hop.LENGTH && hop.time(0) != Hop.NO_TIME)
                .mapToDouble(hop -> (hop.time(Hop.LENGTH - 1) - hop.time(0)) / (Hop.LENGTH - 1.0))
                .toArray();
        return steps.length == 0 ? 0 : shortest.inSamples(Quantiles.median(steps));
    }

    public void moveTo(@Nullable Space newSpace) {
        space = newSpace;
        hops.forEach(Hop::forgetParts);
    }

    /** How many more samples the current hop takes. */
    public int room() {
        return Hop.LENGTH - (hops.isEmpty() ? 0 : last().size() % Hop.LENGTH);
    }

    /** Gives each sample its first answer. They must fit in the current hop. */
    public void extend(List<Member> samples, long[] times, boolean learning, Consumer<Answer> answers) {
        List<Regime> regimes = roster.regimes();
        if (room() == Hop.LENGTH) {
            hops.add(new Hop(samples.get(0).position()));
            last().distances = new double[Hop.LENGTH];
            last().costs = new float[Hop.LENGTH * regimes.size()];
        }
        Hop hop = last();
        Scorer.Fits fits = assigner.fits(samples, hop.size(), !path.usesLags());
        for (int i = 0; i < samples.size(); i++) {
            Member sample = samples.get(i);
            int slot = hop.size();
            assigner.excesses(fits, i, hop.costs, slot * regimes.size());
            Regime regime = regimes.get(path.next(hop.costs, slot * regimes.size()));
            double[] standard = assigner.standard(fits, i, sample.row());
            double distance = regime.place().distance(standard);
            Regime home = assigner.homeAfterJump(regime, distance, standard);
            if (home != null) {
                regime = home;
                distance = home.place().distance(standard);
            }
            Answer answer = assigner.answer(regime, distance, sample.row());
            boolean outlier =
                    regime.id() == Regime.OVERFLOW ? regime.calibration().score(distance) > 1 : answer.score() > 1;
            hop.add(sample, times[i]);
            hop.judge(slot, regime.id(), distance, outlier);
            if (learning && !outlier) {
                regime.usage().hit(sample.position());
            }
            answers.accept(answer);
        }
    }

    /** Ends the current hop, and returns how far its point is from the nearest regime's centre. */
    public double finish(double[] statistics) {
        last().finish(statistics);
        double[] distances = new double[roster.regimes().size()];
        double nearest = measure(hops.size() - 1, hops.size(), distances);
        path.weigh(distances);

        return nearest;
    }

    /** Removes the oldest hops until so many are left, and returns them. */
    public List<Hop> shorten(int length) {
        List<Hop> oldest = hops.subList(0, Math.max(0, hops.size() - length));
        List<Hop> removed = List.copyOf(oldest);
        removed.forEach(Hop::leaveRecent);
        oldest.clear();
        return removed;
    }

    /** The regime that the sample at a position is now thought to be in. Earlier ones count as the oldest here. */
    public int regimeAt(long position) {
        int offset = (int) Math.max(0, position - hops.get(0).position());
        return hops.get(offset / Hop.LENGTH).regime(offset % Hop.LENGTH);
    }

    /** Lets each regime learn a hop's members. Outliers teach nothing, unless they last in a moving signal: then the regime has drifted. */
    public void learn(int index) {
        Hop hop = hops.get(index);
        boolean moved =
                path.usesLags() && hops.subList(index, hops.size()).stream().allMatch(Hop::isMostlyOutliers);
        for (int i = 0, run = 0; i < hop.size(); i++) {
            run |= hop.isKept(i) && (moved || !hop.isOutlier(i)) ? 1 << i : 0;
            if (i + 1 == hop.size() || hop.regime(i + 1) != hop.regime(i)) {
                Regime regime = roster.find(hop.regime(i));
                if (regime != null && run != 0) {
                    regime.learn(hop.packedMembers(run), hop.distances);
                }
                run = 0;
            }
        }
    }

    /** Measures every sample again, as is needed once regimes have come, gone or been fitted anew. */
    public void rescore() {
        List<Regime> regimes = roster.regimes();
        for (Hop hop : hops) {
            hop.costs = new float[Hop.LENGTH * regimes.size()];
            List<Member> members = hop.kept();
            Scorer.Fits fits = assigner.fits(members, 0, !path.usesLags());
            for (int i = 0; i < members.size(); i++) {
                assigner.excesses(
                        fits, i, hop.costs, (int) (members.get(i).position() - hop.position()) * regimes.size());
            }
        }
        int current = hops.isEmpty() ? 0 : Math.max(0, roster.indexOf(last().regime(last().size() - 1)));
        path.restart(regimes.size(), current);
        review(true);
        if (!hops.isEmpty()) {
            path.restart(regimes.size(), roster.indexOf(last().regime(last().size() - 1)));
        }
    }

    /**
     * Gives the samples the regimes of the cheapest path through them all, which knows what came after each.
     *
     * @param afresh whether to judge even the samples that stay where they are
     */
    public void review(boolean afresh) {
        List<Regime> regimes = roster.regimes();
        if (hops.isEmpty() || (!afresh && (regimes.size() == 1 || !path.isOrdered()))) {
            return;
        }
        int start = roster.indexOf(hops.get(0).regime(0));
        if (!afresh && staysIn(start)) {
            return;
        }
        int[] chosen = cheapestPath(start);
        int step = 0;
        for (Hop hop : hops) {
            for (int i = 0; i < hop.size(); i++) {
                Regime regime = regimes.get(chosen[step++]);
                if (afresh || regime.id() != hop.regime(i)) {
                    double[] row = hop.row(i);
                    double distance = row == null ? 0 : regime.place().distance(assigner.standard(row));
                    hop.judge(
                            i,
                            regime.id(),
                            distance,
                            !hop.isTaught(i) && regime.calibration().score(distance) > 1);
                }
            }
        }
    }

    /** The sample at a position, if it is here. */
    public double @Nullable [] rowAt(long position) {
        int offset = (int) (position - hops.get(0).position());
        return offset < 0 ? null : hops.get(offset / Hop.LENGTH).row(offset % Hop.LENGTH);
    }

    /** Whether all samples are in one regime, and cost so little there that no path which leaves it can be the cheapest. */
    private boolean staysIn(int index) {
        List<Regime> regimes = roster.regimes();
        if (index < 0 || regimes.stream().anyMatch(RecentHops::isLittleSeen)) {
            return false;
        }
        for (Hop hop : hops) {
            if (!hop.isAllIn(regimes.get(index).id())) {
                return false;
            }
        }
        int finished = hops.size() - (room() == Hop.LENGTH ? 0 : 1);
        double[] distances = new double[regimes.size()];
        double excess = 0;
        for (int h = 0; h < hops.size() && excess < path.changeCost(); h++) {
            Hop hop = hops.get(h);
            measure(h, finished, distances);
            excess += POINT_WEIGHT * path.changeCost() * distances[index];
            for (int i = 0; i < hop.size(); i++) {
                excess += SAMPLE_WEIGHT * hop.costs[i * distances.length + index];
            }
        }
        return excess < path.changeCost();
    }

    private int[] cheapestPath(int start) {
        int count = roster.regimes().size();
        boolean ordered = path.isOrdered();
        Viterbi viterbi = new Viterbi(count, hops.size() * Hop.LENGTH, ordered ? path.changeCost() : 0, start);
        double weight = ordered ? POINT_WEIGHT * path.changeCost() / Hop.LENGTH : 0;
        int finished = hops.size() - (room() == Hop.LENGTH ? 0 : 1);
        double[] distances = new double[count];
        double[] costs = new double[count];
        for (int h = 0; h < hops.size(); h++) {
            Hop hop = hops.get(h);
            measure(h, finished, distances);
            for (int i = 0; i < hop.size(); i++) {
                for (int j = 0; j < count; j++) {
                    costs[j] = SAMPLE_WEIGHT * hop.costs[i * count + j] + weight * distances[j];
                }
                int taught = hop.isTaught(i) ? roster.indexOf(hop.regime(i)) : -1;
                if (taught >= 0) {
                    Arrays.setAll(costs, j -> j == taught ? 0 : 3 * path.changeCost() + 1);
                }
                viterbi.step(costs);
            }
        }
        int[] chosen = viterbi.path();
        if (path.usesLags()) {
            followJumps(chosen);
        } else if (ordered && space != null) {
            new ChangePoints(hops, count).refine(chosen);
        }
        // With the regime that the recent hops start in before it, a visit at its very start is whole too.
        int[] visits = new int[1 + chosen.length];
        visits[0] = start < 0 ? chosen[0] : start;
        System.arraycopy(chosen, 0, visits, 1, chosen.length);
        int asked = shortestAsked();
        Visits.absorbShort(visits, new BitSet(), asked > 0 && ordered ? asked : path.shortestVisit());
        return Arrays.copyOfRange(visits, 1, visits.length);
    }

    /** Gives a sample that lies far from the path's regime to one where it fits, as its first answer did. */
    private void followJumps(int[] chosen) {
        List<Regime> littleSeen =
                roster.regimes().stream().filter(RecentHops::isLittleSeen).toList();
        int step = 0;
        for (Hop hop : hops) {
            for (int i = 0; i < hop.size(); i++, step++) {
                Regime regime = roster.regimes().get(chosen[step]);
                boolean inDoubt = !hop.isTaught(i) && (hop.isOutlier(i) || hop.regime(i) != regime.id());
                double[] row = inDoubt ? hop.row(i) : null;
                if (row != null) {
                    double[] standard = assigner.standard(row);
                    double score = regime.score(standard);
                    // The search of all regimes is dear, and seldom needed.
                    boolean mayLeave = score > VERY_FAR
                            || (score > FAR && littleSeen.stream().anyMatch(each -> each.score(standard) <= 1));
                    Regime home = mayLeave ? assigner.home(standard) : null;
                    // Windows and lags know the other regimes well enough.
                    if (home != null && (isLittleSeen(home) || score > VERY_FAR)) {
                        chosen[step] = roster.indexOf(home.id());
                    }
                }
            }
        }
    }

    /**
     * Writes how much further a hop's point is from each regime's centre than from the nearest, and returns the distance
     * from that one. The windows are centred on the hop as far as the finished hops allow. A regime with no centre is as
     * near as any.
     */
    private double measure(int index, int finished, double[] distances) {
        Space current = space;
        if (current == null || finished == 0) {
            return 0;
        }
        double[] brief = withParts(Math.min(index + current.brief().lead(), finished - 1), finished, current).brief;
        double[] broad = withParts(Math.min(index + current.broad().lead(), finished - 1), finished, current).broad;
        double[] point = brief.clone();
        Rows.add(point, 1, broad);
        double nearest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < distances.length; j++) {
            double[] centre = roster.regimes().get(j).centre();
            double sum = Double.POSITIVE_INFINITY;
            for (int at = 0; centre != null && at < centre.length; at += point.length) {
                sum = Math.min(sum, Rows.squaredGap(point, 0, centre, at, point.length));
            }
            distances[j] = Math.sqrt(sum);
            nearest = distances[j] < nearest ? distances[j] : nearest;
        }
        for (int j = 0; j < distances.length; j++) {
            distances[j] = Double.isFinite(distances[j]) ? distances[j] - nearest : 0;
        }
        return Double.isFinite(nearest) ? nearest : 0;
    }

    /** The hop at which a window ends, with its parts worked out. */
    private Hop withParts(int end, int finished, Space current) {
        Hop hop = hops.get(end);
        if (hop.brief.length == 0) {
            hop.brief = part(current, current.brief(), end, finished);
            hop.broad = part(current, current.broad(), end, finished);
        }
        return hop;
    }

    private double[] part(Space current, Space.Window window, int end, int finished) {
        int to = Math.min(finished, Math.max(window.hops(), end + 1));
        List<double[]> statistics = new ArrayList<>(window.hops());
        for (int h = Math.max(0, to - window.hops()); h < to; h++) {
            statistics.add(hops.get(h).statistics());
        }
        return current.part(window, statistics);
    }

    private static boolean isLittleSeen(Regime regime) {
        return regime.place().shape().weight() <= LITTLE_SEEN;
    }

    private Hop last() {
        return hops.get(hops.size() - 1);
    }
}
