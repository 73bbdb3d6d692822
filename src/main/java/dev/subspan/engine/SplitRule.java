package dev.subspan.engine;

import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** When the pieces of a standing cluster deserve ids of their own. */
final class SplitRule {

    private static final double MOST_CROSSINGS = 0.15;

    /** A signal this smooth seldom crosses any cut, so that is no sign of two regimes. */
    private static final double CREEPING = 0.06;

    private SplitRule() {}

    /**
     * Whether a standing cluster should give way to these pieces of it. Where the stream has a time order, runs have
     * already had their say, so the pieces must be clearly apart.
     */
    static boolean areRegimes(List<Group> pieces, double roughness, boolean ordered) {
        boolean clear = Separation.least(pieces) > Separation.CLEAR;
        if (pieces.size() < 2) {
            return false;
        }
        return roughness > Group.ROUGH
                ? clear || (!ordered && areContemporary(pieces))
                : clear && roughness > CREEPING && comeInBouts(pieces);
    }

    /** A drifting cluster's past and present also lie apart, but one gives way to the other. */
    private static boolean areContemporary(List<Group> pieces) {
        long[] positions = pieces.stream()
                .flatMap(piece -> piece.members().stream())
                .mapToLong(Kept::position)
                .sorted()
                .toArray();
        long lately = positions[positions.length * 3 / 4];
        return pieces.stream()
                        .filter(piece ->
                                piece.members().get(piece.size() * 9 / 10).position() >= lately)
                        .count()
                > 1;
    }

    /** The phases of a stride also lie apart, but the signal keeps passing from one to the next. */
    private static boolean comeInBouts(List<Group> pieces) {
        SortedMap<Long, Integer> pieceAt = new TreeMap<>();
        for (int p = 0; p < pieces.size(); p++) {
            for (Kept member : pieces.get(p).members()) {
                pieceAt.put(member.position(), p);
            }
        }
        return crossings(pieceAt.values().stream().mapToInt(Integer::intValue).toArray()) < MOST_CROSSINGS;
    }

    /** How often labels in time order change, over how often they would by chance. Negative labels are skipped. */
    static double crossings(int[] labels) {
        int[] path = Arrays.stream(labels).filter(label -> label >= 0).toArray();
        long crossings = IntStream.range(1, path.length)
                .filter(i -> path[i] != path[i - 1])
                .count();
        double byChance = Arrays.stream(Partitions.sizes(path))
                .mapToDouble(size -> size * (1 - (double) size / path.length))
                .sum();
        return crossings / Math.max(byChance, 1);
    }
}
