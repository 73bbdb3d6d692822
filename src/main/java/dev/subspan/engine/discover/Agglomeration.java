package dev.subspan.engine.discover;

import dev.subspan.engine.Detail;
import dev.subspan.engine.channel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The criterion that decides how many regimes there are. Stretches are joined, closest first, until all that are left lie
 * far apart for how much they scatter along the line between them.
 */
final class Agglomeration {
    /** The separation at which two groups of points are two regimes, in a stream with a signal-to-noise ratio of 1. */
    private static final double DISTINCT = 1.5;

    /** A clearer stream asks for more by this power, since what is slight beside its own changes is no regime to its user. */
    private static final double SNR_POWER = 0.8;

    /** Below the least, signal-to-noise ratio is chance. Above the most, one far regime would hide all the others. */
    private static final double LEAST_SNR = 2;

    private static final double MOST_SNR = 40;

    /** Parts of one standing regime count as this much closer, and two standing regimes as this much further, so ids last. */
    private static final double SAME_REGIME = 0.68;

    private static final double OTHER_REGIME = 1.5;

    /** Closer still in a regime that was taught, since its user has said what the stream was doing. */
    private static final double SAME_TAUGHT_REGIME = 0.25;

    /** A group's scatter is drawn towards this variance, as if by so many further points. */
    private static final double PRIOR_VARIANCE = 0.25;

    private static final double PRIOR_POINTS = 4;

    /** Groups of more points than usual count as further apart by the root of that, up to the most. */
    private static final double USUAL_POINTS = 8;

    private static final double MOST_POINTS = 70;

    /** What the levels of detail multiply that separation by. At the coarse one, a far regime may hide the others. */
    private static final double COARSER = 4;

    private static final double FINER = 0.5;

    private final List<Stretches> groups;

    private final double distinct;

    Agglomeration(List<Stretches> stretches, double signalToNoise, Detail detail) {
        distinct = distinct(signalToNoise)
                * switch (detail) {
                    case COARSE -> COARSER * Math.pow(Math.max(1, signalToNoise / MOST_SNR), SNR_POWER);
                    case NORMAL -> 1;
                    case FINE -> FINER;
                };
        groups = new ArrayList<>(stretches);
    }

    static double distinct(double signalToNoise) {
        return DISTINCT * Math.pow(Math.max(LEAST_SNR, Math.min(signalToNoise, MOST_SNR)), SNR_POWER);
    }

    /** The groups that are left: the distinct ones, but no fewer and no more than asked for where that can be. */
    List<Stretches> regimes(int fewest, int most) {
        int count = groups.size();
        double[][] table = new double[count][count];
        int[] nearest = new int[count];
        double limit = most < count ? Double.POSITIVE_INFINITY : distinct;
        for (int a = 0; a < count; a++) {
            table[a][a] = Double.POSITIVE_INFINITY;
            for (int b = 0; b < a; b++) {
                table[a][b] = table[b][a] = separation(groups.get(a), groups.get(b), limit);
            }
        }
        Arrays.setAll(nearest, a -> Rows.least(table[a]));
        BitSet gone = new BitSet();
        for (int left = count; left > 1; left--) {
            int stays = 0;
            for (int a = 1; a < count; a++) {
                stays = table[a][nearest[a]] < table[stays][nearest[stays]] ? a : stays;
            }
            int goes = nearest[stays];
            double least = table[stays][goes];
            if (least == Double.POSITIVE_INFINITY || left <= fewest || (least >= distinct && left <= most)) {
                break;
            }
            groups.set(stays, groups.get(stays).plus(groups.get(goes)));
            gone.set(goes);

            for (int a = 0; a < count; a++) {
                table[a][goes] = table[goes][a] = Double.POSITIVE_INFINITY;
                if (!gone.get(a) && a != stays) {
                    table[a][stays] = table[stays][a] = separation(groups.get(a), groups.get(stays), limit);
                }
            }
            for (int a = 0; a < count; a++) {
                boolean stale = a == stays || nearest[a] == stays || nearest[a] == goes;
                nearest[a] = stale ? Rows.least(table[a]) : table[a][stays] < table[a][nearest[a]] ? stays : nearest[a];
            }
        }
        return IntStream.range(0, count)
                .filter(a -> !gone.get(a))
                .mapToObj(groups::get)
                .toList();
    }

    /** Past the limit it may give a lower bound, which is far quicker. */
    private static double separation(Stretches a, Stretches b, double limit) {
        if (a.taught() != Stretches.NONE && b.taught() != Stretches.NONE && a.taught() != b.taught()) {
            return Double.POSITIVE_INFINITY;
        }
        double squared = Rows.squaredGap(a.mean(), 0, b.mean(), 0, a.mean().length) + 1e-12;
        double size = 1 / (1.0 / a.count() + 1.0 / b.count() + 1 / MOST_POINTS) / USUAL_POINTS;
        double standing = a.standing() != b.standing()
                ? OTHER_REGIME
                : Math.max(a.taught(), b.taught()) == Stretches.NONE ? SAME_REGIME : SAME_TAUGHT_REGIME;

        double distance = standing * squared * Math.sqrt(size);
        double least = distance / deviation(a, b, a.trace() + b.trace());
        if (least >= limit) {
            return least;
        }
        double[] gap = a.mean().clone();
        Rows.add(gap, -1, b.mean());
        return distance / deviation(a, b, (a.scatterAlong(gap) + b.scatterAlong(gap)) / squared);
    }

    private static double deviation(Stretches a, Stretches b, double scatter) {
        return Math.sqrt((scatter + PRIOR_VARIANCE * PRIOR_POINTS) / (a.count() + b.count() + PRIOR_POINTS));
    }
}
