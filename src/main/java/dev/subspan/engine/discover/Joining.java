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
    /** The separation at which two groups of points are two regimes. */
    private static final double DISTINCT = 2.3;

    /** Past this clarity more is asked, since what is slight beside the stream's own changes is no regime to its user. */
    private static final double CLEAR = 2;

    /** Up to here, or one stark regime would hide all the others. */
    private static final double CLEAREST = 10;

    /** Parts of one standing regime count as this much closer, and two standing regimes as this much further, so ids last. */
    private static final double KIN = 0.8;

    private static final double STRANGERS = 1.2;

    /** Likewise for groups that the papers' solver finds in one subspace, and in two. */
    private static final double ONE_SUBSPACE = 0.75;

    private static final double TWO_SUBSPACES = 1.15;

    /** A group's scatter is drawn towards this variance, as if by so many further points. */
    private static final double PRIOR_VARIANCE = 0.3;

    private static final double PRIOR_POINTS = 8;

    /** The mean of few points is unsure: a group of this many must lie twice as far. */
    private static final double UNSURE_POINTS = 2;

    private final List<Stretches> groups;
    private final double tempo;
    private final double distinct;

    /** @param tempo how many points at the longest time scale one of these counts for */
    Joining(List<Stretches> stretches, double tempo, double clarity) {
        distinct = DISTINCT * Math.sqrt(Math.max(1, Math.min(clarity, CLEAREST) / CLEAR));
        groups = new ArrayList<>(stretches);
        this.tempo = tempo;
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
        Arrays.setAll(gap, d -> a.mean()[d] - b.mean()[d]);
        double squared = Vectors.dot(gap, gap) + 1e-12;
        double scatter = tempo * (a.scatterAlong(gap) + b.scatterAlong(gap)) / squared;
        double countA = tempo * a.count();
        double countB = tempo * b.count();
        double variance = (scatter + PRIOR_VARIANCE * PRIOR_POINTS) / (countA + countB + PRIOR_POINTS);
        double standing = a.standing() == b.standing() ? KIN : STRANGERS;
        boolean proposed = a.proposed() != Stretches.NONE && b.proposed() != Stretches.NONE;
        double solver = !proposed ? 1 : a.proposed() == b.proposed() ? ONE_SUBSPACE : TWO_SUBSPACES;
        return standing
                * solver
                * squared
                / Math.sqrt(variance)
                / (1 + UNSURE_POINTS / countA + UNSURE_POINTS / countB);
    }
}
