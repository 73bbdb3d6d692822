package dev.subspan.engine.discover;

import dev.subspan.engine.regime.Separation;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.sequence.Visits;
import java.util.BitSet;
import java.util.List;

/**
 * Notices regimes of an uncorrelated stream that lie around one level, and take turns in short visits. Windows would blur
 * them and a search for levels would join them, so they are left to the solves of single samples.
 */
final class Turns {

    /** The usual visit below which a stream goes by single samples. */
    private static final int BRIEF = 200;

    private static final int FEWEST_VISITS = 4;

    /** Fewer points in a row are strays. */
    private static final int SHORTEST = 3;

    private Turns() {}

    /**
     * The usual length of the latest visits, or 0 if the regimes take no such turns.
     *
     * @param atSamples whether the stream goes by single samples already. It then stays so, whatever its visits become.
     */
    static int usualVisit(Draft draft, boolean atSamples) {
        List<Hop> all = draft.hops();
        List<Hop> latest = all.subList(Math.max(0, all.size() - Window.UNTHINNED), all.size());
        int[] regimes = new int[latest.stream().mapToInt(Hop::size).sum()];
        int at = 0;
        for (Hop hop : latest) {
            for (int i = 0; i < hop.size(); i++) {
                regimes[at++] = hop.regime(i);
            }
        }
        List<Visits.Visit> visits = Visits.of(regimes, new BitSet());
        int usual = Visits.usualLength(visits);
        boolean brief = usual >= LevelSolve.SHORTEST_USUAL && usual < BRIEF && visits.size() > FEWEST_VISITS;
        List<Subspace> places =
                draft.regimes().stream().map(Draft.Standing::place).toList();
        return (brief || atSamples) && shareALevel(places) ? (usual == 0 ? BRIEF : usual) : 0;
    }

    /** Whether labels from 0 come back again and again, as the parts of a drifting regime do not. */
    static boolean recur(int[] labels) {
        int[] steady = labels.clone();
        Visits.absorbShort(steady, new BitSet(), SHORTEST);
        return Visits.of(steady, new BitSet()).size() > 2 * Partitions.count(labels);
    }

    /** Whether two of them are distinct, though each holds the other's mean. */
    static boolean shareALevel(List<Subspace> regimes) {
        for (int a = 0; a < regimes.size(); a++) {
            for (int b = 0; b < a; b++) {
                Subspace first = regimes.get(a);
                Subspace second = regimes.get(b);
                if (holdsMean(first, second) && holdsMean(second, first) && Separation.between(first, second) >= 1) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean holdsMean(Subspace holder, Subspace other) {
        return holder.distance(other.shape().mean()) < 2 * holder.usualDistance();
    }
}
