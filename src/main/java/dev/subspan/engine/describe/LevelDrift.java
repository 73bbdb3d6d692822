package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How a channel's level wanders. A level that only drifts and never jumps is drift, however far it goes, and no regime. */
public enum LevelDrift {
    NONE,

    /** It drifts from hop to hop, so its level says nothing. */
    BRIEF,

    /** It drifts on for longer than any window, so only its fastest bands say anything. */
    LONG;

    /** The lags in hops: the brief and the broad window's. */
    private static final int NEAR = 4;

    private static final int FAR = 16;

    /** Over four times the lag, the squared moves of a random walk grow over fourfold, and those of noise not at all. */
    private static final double GROWTH = 1.7;

    /** A squared move this many times the mean is a jump: about five deviations. */
    private static final double JUMP = 27;

    /** Chance seldom gives one of over so many times the mean. */
    private static final double LARGE = 6;

    /** One this many times the median move over the far lag stands out even where the whole stream wanders. */
    private static final double LEAP = 100;

    /** A channel that is silent in more of the hops says as little as one that drifts on, since its silence is no regime. */
    private static final double MOST_SILENT = 0.05;

    /** Over four times the lag, the squared moves of a smooth curve grow up to sixteenfold, and those of a random walk under sixfold. */
    private static final double SMOOTH = 8;

    /** The mean period in hops, from what the broad window sees about once to what the slow one sees half of. */
    private static final double SHORTEST_WAVE = 13;

    private static final double LONGEST_WAVE = 64;

    private static final int FEWEST_SWINGS = 6;

    private record Verdict(LevelDrift drift, boolean jumps, boolean leaps) {
        LevelDrift beside(LevelDrift usual) {
            return leaps ? NONE : jumps ? (usual == LONG ? LONG : NONE) : drift.compareTo(usual) > 0 ? drift : usual;
        }
    }

    /**
     * Judges each channel in the statistics of some hops. One channel's moves may deceive by chance, so what two thirds
     * of them show holds for all.
     *
     * @param afterGap tells the hops that do not follow the one before
     */
    public static List<LevelDrift> of(Jumps jumps, IntPredicate afterGap) {
        int hops = jumps.hops().size();
        int[] gaps = IntStream.range(0, hops).filter(afterGap).toArray();
        List<Verdict> verdicts = new ArrayList<>();
        int[] silent = new int[jumps.levels().length];
        Moves moves = new Moves(hops);
        for (int c = 0; c < silent.length; c++) {
            double[] levels = gaps.length == 0 ? jumps.levels()[c] : jumps.levels()[c].clone();
            silent[c] = Rows.missing(levels).length;
            for (int gap : gaps) {
                levels[gap] = Double.NaN;
            }
            verdicts.add(judge(levels, jumps.steadied(c, levels), moves));
        }
        LevelDrift usual = verdicts.size() < 3
                ? NONE
                : verdicts.stream().map(Verdict::drift).sorted().toList().get(verdicts.size() / 3);
        return IntStream.range(0, silent.length)
                .mapToObj(c ->
                        silent[c] > MOST_SILENT * hops ? LONG : verdicts.get(c).beside(usual))
                .toList();
    }

    /** Whether all channels swing smoothly, too slowly for a window to see whole swings and too fast to be drift. */
    public static boolean areSlowWaves(Jumps jumps) {
        Moves moves = new Moves(jumps.hops().size());
        int waves = 0;
        for (double[] levels : jumps.levels()) {
            double step = moves.of(levels, 1).median();
            double near = moves.of(levels, NEAR).median();
            double period = period(levels);
            waves += near > SMOOTH * step && period > SHORTEST_WAVE && period < LONGEST_WAVE ? 1 : 0;
        }
        return jumps.hops().size() >= 2 * Scale.SLOW.brief() && waves == jumps.levels().length;
    }

    /** Twice the lower quartile of the hops between two crossings of the mean; NaN if there are few. */
    private static double period(double[] levels) {
        double mean = Arrays.stream(levels).filter(Double::isFinite).average().orElse(0);
        int[] crossings = IntStream.range(1, levels.length)
                .filter(h -> (levels[h] - mean) * (levels[h - 1] - mean) < 0)
                .toArray();
        double[] gaps = IntStream.range(1, crossings.length)
                .mapToDouble(c -> crossings[c] - crossings[c - 1])
                .toArray();
        return gaps.length < FEWEST_SWINGS ? Double.NaN : 2 * Quantiles.at(gaps, 0.25);
    }

    /** @param levels the same as all, but with gaps at the {@link Jumps} */
    private static Verdict judge(double[] all, double[] levels, Moves moves) {
        double largest = moves.of(all, 1).largest();
        int steps = (all == levels ? moves : moves.of(levels, 1)).count();
        // Against the smaller moves, or several jumps would hide each other.
        boolean jumps = largest > JUMP * moves.meanUpTo(Math.min(Math.nextDown(moves.largest()), LARGE * moves.mean()));
        double step = usual(moves, jumps);
        double near = usual(moves.of(levels, NEAR), jumps);
        if (!(near > GROWTH * step)) {
            return new Verdict(NONE, jumps, jumps);
        }
        double far = usual(moves.of(levels, FAR), jumps);
        LevelDrift drift = far <= GROWTH * near && steps >= 3 * FAR ? BRIEF : LONG;
        return new Verdict(drift, jumps, jumps && !(largest < LEAP * far));
    }

    /** The mean, or the median where jumps would swell that. */
    private static double usual(Moves moves, boolean jumps) {
        return jumps ? moves.median() : moves.mean();
    }
}
