package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;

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

    /** A squared move this many times the mean is a jump: over four deviations. */
    private static final double JUMP = 18;

    /** One this many times the median move over the far lag stands out even where the whole stream wanders. */
    private static final double LEAP = 100;

    /** Enough moves for a median. */
    private static final int MOST_MOVES = 96;

    private record Verdict(Creep creep, boolean jumps, boolean leaps) {}

    /**
     * Judges each channel in the statistics of some hops. One channel's moves may deceive by chance, so what two thirds
     * of them show holds for all.
     *
     * @param afterGap tells the hops that do not follow the one before
     */
    public static List<Creep> of(Plan plan, List<double[]> hops, IntPredicate afterGap) {
        double[] levels = new double[hops.size()];
        List<Verdict> verdicts = new ArrayList<>();
        for (int at = Describer.LEVEL; at < hops.get(0).length; at += plan.statistics()) {
            for (int h = 0; h < levels.length; h++) {
                levels[h] = afterGap.test(h) ? Double.NaN : hops.get(h)[at];
            }
            verdicts.add(judge(levels));
        }
        Creep usual = verdicts.size() < 3
                ? NONE
                : verdicts.stream().map(Verdict::creep).sorted().toList().get(verdicts.size() / 3);
        return verdicts.stream()
                .map(each -> each.leaps()
                        ? NONE
                        : each.jumps() ? (usual == LONG ? LONG : NONE) : Collections.max(List.of(each.creep(), usual)))
                .toList();
    }

    private static Verdict judge(double[] levels) {
        double[] steps = moves(levels, 1);
        double sum = 0;
        double largest = 0;
        for (double step : steps) {
            sum += step;
            largest = Math.max(largest, step);
        }
        // Against the other moves, or few of them could never show a jump.
        boolean jumps = largest * (steps.length - 1) > JUMP * (sum - largest);
        double near = usual(moves(levels, NEAR), jumps);
        if (!(near > GROWTH * usual(steps, jumps))) {
            return new Verdict(NONE, jumps, jumps);
        }
        double far = usual(moves(levels, FAR), jumps);
        Creep creep = far <= GROWTH * near && steps.length >= 3 * FAR ? BRIEF : LONG;
        return new Verdict(creep, jumps, jumps && !(largest < LEAP * far));
    }

    /** The squared moves over a lag that span no gap. */
    private static double[] moves(double[] levels, int lag) {
        double[] squares = new double[levels.length];
        int count = 0;
        for (int h = 0, run = 0; h < levels.length; h++) {
            run = Double.isNaN(levels[h]) ? 0 : run + 1;
            if (run > lag) {
                double move = levels[h] - levels[h - lag];
                squares[count++] = move * move;
            }
        }
        return Arrays.copyOf(squares, count);
    }

    /** The mean, or the median where jumps would swell that. */
    private static double usual(double[] squares, boolean jumps) {
        if (!jumps || squares.length == 0) {
            return Arrays.stream(squares).average().orElse(Double.NaN);
        }
        double[] some = new double[Math.min(squares.length, MOST_MOVES)];
        Arrays.setAll(some, i -> squares[i * squares.length / some.length]);
        return Rows.select(some, some.length / 2);
    }
}
