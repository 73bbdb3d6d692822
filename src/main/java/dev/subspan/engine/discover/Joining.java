package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The criterion that decides how many regimes there are. Stretches are joined, closest first, until all that are left lie
 * far apart for how much they scatter along the line between them.
 */
final class Joining {
    /** The separation at which two groups of points are two regimes, in a stream with a clarity of 1. */
    private static final double DISTINCT = 1.55;

    /** A clearer stream asks for more by this power, since what is slight beside its own changes is no regime to its user. */
    private static final double CLARITY_POWER = 0.75;

    /** Below the least, clarity is chance. Above the most, one stark regime would hide all the others. */
    private static final double LEAST_CLARITY = 2;

    private static final double MOST_CLARITY = 20;

    /** Parts of one standing regime count as this much closer, and two standing regimes as this much further, so ids last. */
    private static final double KIN = 0.72;

    private static final double STRANGERS = 1.35;

    /** Closer still in a regime that was taught, since its user has said what the stream was doing. */
    private static final double TAUGHT_KIN = 0.25;

    /** Likewise for groups that the papers' solver finds in one subspace. */
    private static final double ONE_SUBSPACE = 0.85;

    /** A group's scatter is drawn towards this variance, as if by so many further points. */
    private static final double PRIOR_VARIANCE = 0.25;

    private static final double PRIOR_POINTS = 4;

    /** Groups of more points than usual count as further apart by this power, up to the most. */
    private static final double SIZE_POWER = 0.45;

    private static final double USUAL_POINTS = 8;
    private static final double MOST_POINTS = 100;

    private final List<Stretches> groups;

    private final double distinct;

    Joining(List<Stretches> stretches, double clarity) {
        distinct = DISTINCT * Math.pow(Math.max(LEAST_CLARITY, Math.min(clarity, MOST_CLARITY)), CLARITY_POWER);
        groups = new ArrayList<>(stretches);
    }

    /** The groups that are left: the distinct ones, but no fewer and no more than asked for where that can be. */
    List<Stretches> regimes(int fewest, int most) {
        int count = groups.size();
        double[][] table = new double[count][count];
        int[] nearest = new int[count];
        for (int a = 0; a < count; a++) {
            table[a][a] = Double.POSITIVE_INFINITY;
            for (int b = 0; b < a; b++) {
                table[a][b] = table[b][a] = separation(groups.get(a), groups.get(b));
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
                    table[a][stays] = table[stays][a] = separation(groups.get(a), groups.get(stays));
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

    private double separation(Stretches a, Stretches b) {
        if (a.taught() != Stretches.NONE && b.taught() != Stretches.NONE && a.taught() != b.taught()) {
            return Double.POSITIVE_INFINITY;
        }
        double[] gap = new double[a.mean().length];
        for (int d = 0; d < gap.length; d++) {
            gap[d] = a.mean()[d] - b.mean()[d];
        }
        double squared = Vectors.dot(gap, gap) + 1e-12;
        double scatter = (a.scatterAlong(gap) + b.scatterAlong(gap)) / squared;
        double variance = (scatter + PRIOR_VARIANCE * PRIOR_POINTS) / (a.count() + b.count() + PRIOR_POINTS);
        double points = 1 / (1.0 / a.count() + 1.0 / b.count() + 1 / MOST_POINTS);
        double standing = a.standing() != b.standing()
                ? STRANGERS
                : Math.max(a.taught(), b.taught()) == Stretches.NONE ? KIN : TAUGHT_KIN;
        double solver = a.proposed() != Stretches.NONE && a.proposed() == b.proposed() ? ONE_SUBSPACE : 1;

        return standing * solver * squared / Math.sqrt(variance) * Math.pow(points / USUAL_POINTS, SIZE_POWER);
    }
}
