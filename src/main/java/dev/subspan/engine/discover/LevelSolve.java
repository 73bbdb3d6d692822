package dev.subspan.engine.discover;

import dev.subspan.engine.Detail;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.describe.Plan;
import dev.subspan.engine.describe.SamplePoints;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.segment.Hop;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import dev.subspan.solver.sequence.SwitchingLrs;
import dev.subspan.solver.sequence.Visits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds regimes at the shortest time scale, where each sample is a point, and says whether that scale suits the stream. */
final class LevelSolve {
    /** A difference below this share of the stream's own deviation is no regime. */
    private static final double RESOLUTION = 0.075;

    /** With less variance than this, nothing in the stream lasts. */
    private static final double LEAST_VARIANCE = 0.25;

    /** The nats that a change of level costs. */
    private static final double CHANGE = 12;

    /** The pieces of a smooth curve or a wave are about 4 deviations apart, so distinct levels are above that. */
    private static final double DISTINCT = 4.3;

    /** Windows blur visits of fewer samples. */
    private static final int BRIEF = 140;

    /** Where this share of the variance lasts, windows have little motion to see, and single samples do better for longer. */
    private static final double CALM = 0.85;

    private static final int CALM_BRIEF = 600;

    /** The share of the samples in such visits at which a stream takes this scale, and that at which it leaves it. */
    private static final double ENTER = 0.3;

    private static final double LEAVE = 0.15;

    /** In a live stream, more levels than this must each have had more visits, since any signal can be cut into many that came once. */
    private static final int FEW_LEVELS = 2;

    /** Below this {@link SwitchingLrs.Result#sharpness} the levels are the phases of a wave. */
    private static final double SHARP = 0.8;

    /** A window sees a cycle of so many samples whole. */
    private static final int LONGEST_PERIOD = 64;

    /** Where levels explain all but noise, the two predict alike. A wave form's period must miss by less than this share. */
    private static final double BETTER = 0.75;

    /** A brief level gets an id beside those of the windows if this share of its samples are outliers. */
    private static final double UNEXPLAINED = 0.75;

    /** With shorter visits there is no time order to speak of. */
    static final int SHORTEST_USUAL = 4;

    /** A solve of a long recording sees so many blocks of hops. */
    private static final int MOST_BLOCKS = 32;

    private final Draft draft;
    private final Occasion occasion;
    private final List<Hop> hops;
    private final List<Piece> pieces;
    private final SamplePoints samples;
    private final BitSet breaks;
    private final int brief;
    private final SwitchingLrs.Result result;
    private final int[] labels;

    /** @param among the hops to look at */
    LevelSolve(
            Draft draft,
            List<Hop> among,
            Plan plan,
            double[] leastSpreads,
            Occasion occasion,
            int fewest,
            int most,
            boolean movement) {
        this.draft = draft;
        this.occasion = occasion;
        List<Hop> some = Hop.spacedBlocks(among, MOST_BLOCKS);
        // A channel that was long silent is left out, unless few hops are concerned, which are then left out instead.
        List<Hop> complete = Hop.where(some, hop -> !hop.hasSilence(plan));
        hops = 2 * complete.size() > some.size() ? complete : some;
        pieces = Piece.keptSamples(hops);
        samples = movement
                ? MovementLevels.points(Piece.members(pieces), leastSpreads, this::levelsOf)
                : SamplePoints.of(Piece.members(pieces), leastSpreads);
        breaks = samples.breaks();
        brief = samples.lasting() > CALM ? CALM_BRIEF : BRIEF;
        var options = movement
                ? options(MovementLevels.EPS, MovementLevels.CHANGE, MovementLevels.DISTINCT, fewest, most)
                : options(eps(samples), CHANGE, DISTINCT, fewest, most);
        result = SwitchingLrs.solve(samples.points(), breaks, Piece.regimes(pieces), options, draft.random());
        labels = result.labels().clone();
        int shortest = occasion.detail() == Detail.FINE ? 0 : Visits.shortest(usualVisit());
        Visits.absorbShort(labels, breaks, occasion.shortest() > 0 ? occasion.shortest() : shortest);
    }

    private static double eps(SamplePoints points) {
        return RESOLUTION * RESOLUTION * Math.max(LEAST_VARIANCE, points.variance());
    }

    private SwitchingLrs.Options options(double eps, double change, double distinct, int fewest, int most) {
        double factor = switch (occasion.detail()) {
            case COARSE -> 2;
            case NORMAL -> 1;
            case FINE -> 0.8;
        };
        return new SwitchingLrs.Options(eps, change, distinct * factor, Hop.LENGTH, fewest, most);
    }

    /** The levels of the channels that come along with an object's positions; one, unless they follow each other sharply. */
    private int[] levelsOf(SamplePoints others) {
        int[] none = new int[others.points().columns()];
        var options = options(eps(others), CHANGE, DISTINCT, 0, Integer.MAX_VALUE);
        var found = SwitchingLrs.solve(others.points(), others.breaks(), none, options, draft.random());
        return found.sharpness() >= SHARP ? found.labels() : none;
    }

    /** Whether there are distinct levels, whose visits are too short for windows. */
    boolean suits() {
        List<Visits.Visit> visits = Visits.of(labels, breaks);

        if (usualVisit() < SHORTEST_USUAL) {
            return false;
        } else if (occasion.scale().isSamples() && !occasion.wish().afresh()) {
            return Math.max(briefShare(visits), briefShare(standingVisits())) >= LEAVE && !isWaveForm();
        }
        double levels = Partitions.count(labels);
        long turns = visits.stream()
                .filter(visit -> visit.isWhole() && visit.length() < brief)
                .count();
        // One or two such visits may be a start-up, and each level must have had time to come again.
        boolean recurs = turns > levels * (occasion.whole() ? 1 : Math.max(1, levels / FEW_LEVELS))
                || (occasion.whole() && labels.length < 2 * BRIEF);
        return recurs && result.sharpness() >= SHARP && briefShare(visits) >= ENTER && !isWaveForm();
    }

    /** Whether the signal repeats within a window, and one period ago predicts a sample better than its level does. */
    private boolean isWaveForm() {
        if (occasion.detail() == Detail.FINE) {
            return false;
        }
        double byLevel = Quantiles.at(misses(), 0.5);
        return IntStream.rangeClosed(usualVisit() + 1, LONGEST_PERIOD)
                .anyMatch(period -> samples.usualMove(period) < BETTER * byLevel);
    }

    /** Each point's squared distance from its level. */
    private double[] misses() {
        double[] misses = new double[labels.length];
        for (int[] members : Partitions.members(labels)) {
            Matrix own = samples.points().selectColumns(members);
            double[] squares = own.squaredDistances(own.meanColumn());
            IntStream.range(0, members.length).forEach(m -> misses[members[m]] = squares[m]);
        }
        return misses;
    }

    /** Whether this look at a part of the window is reason enough to solve all of it. */
    boolean maySuit() {
        return result.sharpness() >= SHARP && briefShare(Visits.of(labels, breaks)) >= ENTER;
    }

    /** Passes the ids on to the levels. */
    void apply() {
        if (hops.size() < draft.hops().size()) {
            draft.keepOnly(hops);
        }
        new IdMatching(draft, pieces, Partitions.compact(joinedByName()))
                .apply((first, second) -> false, (own, rest) -> true);
    }

    /** Gives an id to each level that no regime explains, and that has come only in visits too short for windows. */
    void createBriefLevels() {
        int[] unexplained = new int[Partitions.count(labels)];
        BitSet unfit = new BitSet();
        for (Visits.Visit visit : Visits.of(labels, breaks)) {
            if (visit.length() >= BRIEF || (visit.to() == labels.length && !occasion.whole())) {
                unfit.set(visit.label());
            } else if (visit.length() >= Hop.LENGTH) {
                unexplained[visit.label()] += (int) pieces.subList(visit.from(), visit.to()).stream()
                        .filter(Piece::isOutlier)
                        .count();
            }
        }
        int[][] levels = Partitions.members(labels);
        for (int level = 0; level < levels.length; level++) {
            if (!unfit.get(level)
                    && result.sharpness() >= SHARP
                    && unexplained[level] > UNEXPLAINED * levels[level].length
                    && !isWaveForm()) {
                List<Member> members = Piece.members(
                        Arrays.stream(levels[level]).mapToObj(pieces::get).toList());
                draft.assign(members, draft.create(Group.of(members, draft.scales(), draft.random()), null));
            }
        }
    }

    /** The length of the visit that the median sample is in. Where none has ended in view, they are all long. */
    int usualVisit() {
        int usual = Visits.usualLength(Visits.of(labels, breaks));
        return usual == 0 ? BRIEF : usual;
    }

    int steps() {
        return result.steps();
    }

    /** Levels that a user gave one name are one. */
    private int[] joinedByName() {
        int[] joined = labels.clone();
        List<Integer> taughtIds = new ArrayList<>();
        int[][] groups = Partitions.members(labels);
        for (int g = 0; g < groups.length; g++) {
            int[] taught = Arrays.stream(groups[g])
                    .filter(i -> pieces.get(i).isTaught())
                    .map(i -> pieces.get(i).regime())
                    .toArray();
            taughtIds.add(taught.length < Draft.FEWEST_MEMBERS ? Stretches.NONE : Partitions.usual(taught));
            int group = taughtIds.get(g) == Stretches.NONE ? g : taughtIds.indexOf(taughtIds.get(g));
            Arrays.stream(groups[g]).forEach(i -> joined[i] = group);
        }
        return joined;
    }

    /** Those of the whole window, which remembers the regime of each sample that it has not kept too. */
    private List<Visits.Visit> standingVisits() {
        BitSet gaps = new BitSet();
        int[] regimes = new int[hops.stream().mapToInt(Hop::size).sum()];
        for (int h = 0, at = 0; h < hops.size(); h++) {
            gaps.set(at, h == 0 || !hops.get(h).follows(hops.get(h - 1)));
            for (int i = 0; i < hops.get(h).size(); i++) {
                regimes[at++] = hops.get(h).regime(i);
            }
        }
        return Visits.of(regimes, gaps);
    }

    /** Of the samples in visits that are known to be brief or not. A recording's ends count as ends of visits. */
    private double briefShare(List<Visits.Visit> visits) {
        double inBrief = 0;
        double all = Double.MIN_NORMAL;
        for (Visits.Visit visit : visits) {
            boolean isBrief = visit.length() < brief && (visit.isWhole() || (occasion.whole() && visits.size() > 1));
            inBrief += isBrief ? visit.length() : 0;
            all += isBrief || visit.length() > Hop.LENGTH ? visit.length() : 0;
        }
        return inBrief / all;
    }
}
