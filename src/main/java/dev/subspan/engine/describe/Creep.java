package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How a channel's level wanders. A level that only creeps and never jumps is drift, however far it goes, and no regime. */
public enum Creep {
    NONE,

    /** It creeps from hop to hop, so its level says nothing. */
    BRIEF,

    /** It creeps on for longer than any window, so only its fastest bands say anything. */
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

    /** A channel that is silent in more of the hops says as little as one that creeps on, since its silence is no regime. */
    private static final double MOST_SILENT = 0.05;

    /** Enough moves for a median. */
    private static final int MOST_MOVES = 64;

    private record Verdict(Creep creep, boolean jumps, boolean leaps) {
        Creep beside(Creep usual) {
            return leaps ? NONE : jumps ? (usual == LONG ? LONG : NONE) : Collections.max(List.of(creep, usual));
        }
    }

    /**
     * Judges each channel in the statistics of some hops. One channel's moves may deceive by chance, so what two thirds
     * of them show holds for all.
     *
     * @param afterGap tells the hops that do not follow the one before
     */
    public static List<Creep> of(Jumps jumps, IntPredicate afterGap) {
        int hops = jumps.hops().size();
        int[] gaps = IntStream.range(0, hops).filter(afterGap).toArray();
        List<Verdict> verdicts = new ArrayList<>();
        int[] silent = new int[jumps.levels().length];
        for (int c = 0; c < silent.length; c++) {
            double[] levels = jumps.levels()[c].clone();
            silent[c] = Rows.missing(levels).length;
            for (int gap : gaps) {
                levels[gap] = Double.NaN;
            }
            verdicts.add(judge(levels, jumps.steadied(c, levels)));
        }
        Creep usual = verdicts.size() < 3
                ? NONE
                : verdicts.stream().map(Verdict::creep).sorted().toList().get(verdicts.size() / 3);
        return IntStream.range(0, silent.length)
                .mapToObj(c ->
                        silent[c] > MOST_SILENT * hops ? LONG : verdicts.get(c).beside(usual))
                .toList();
    }

    /** @param levels the same as all, but with gaps at the {@link Jumps} */
    private static Verdict judge(double[] all, double[] levels) {
        double[] steps = moves(levels, 1);
        double sum = 0;
        double largest = 0;
        for (double step : steps) {
            sum += step;
            largest = Math.max(largest, step);
        }
        // Against the smaller moves, or several jumps would hide each other.
        double limit = Math.min(Math.nextDown(largest), LARGE * sum / steps.length);
        double smaller = 0;
        int count = 0;
        for (double step : steps) {
            smaller += step <= limit ? step : 0;
            count += step <= limit ? 1 : 0;
        }
        if (all != levels) {
            largest = Arrays.stream(moves(all, 1)).max().orElse(0);
        }
        boolean jumps = largest * count > JUMP * smaller;
        double near = usual(moves(levels, NEAR), jumps);
        if (!(near > GROWTH * usual(steps, jumps))) {
            return new Verdict(NONE, jumps, jumps);
        }
        double far = usual(moves(levels, FAR), jumps);
        Creep creep = far <= GROWTH * near && steps.length >= 3 * FAR ? BRIEF : LONG;
        return new Verdict(creep, jumps, jumps && !(largest < LEAP * far));
    }

    /** The squared moves over a lag that span no gap. */
    static double[] moves(double[] levels, int lag) {
        double[] squares = new double[Math.max(0, levels.length - lag)];
        int count = 0;
        for (int h = 0, run = 0; h < levels.length; h++) {
            run = Double.isNaN(levels[h]) ? 0 : run + 1;
            if (run > lag) {
                double move = levels[h] - levels[h - lag];
                squares[count++] = move * move;
            }
        }
        return count == squares.length ? squares : Arrays.copyOf(squares, count);
    }

    /** The mean, or the median where jumps would swell that. */
    private static double usual(double[] squares, boolean jumps) {
        if (!jumps || squares.length == 0) {
            return Rows.sum(squares) / squares.length;
        }
        return median(squares);
    }

    static double median(double[] squares) {
        double[] some = new double[Math.min(squares.length, MOST_MOVES)];
        Arrays.setAll(some, i -> squares[i * squares.length / some.length]);
        return Quantiles.select(some, some.length / 2);
    }
}
