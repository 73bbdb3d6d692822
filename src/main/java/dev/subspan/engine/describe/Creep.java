package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;

/** How a channel's level wanders. A level that only creeps and never jumps is drift, however far it goes, and no regime. */
enum Creep {
    NONE,

    /** It creeps from hop to hop, so its level says nothing. */
    BRIEF,

    /** It creeps on for longer than any window, so only its fastest bands say anything. */
    LONG;

    /** Over four times the lag, the squared moves of a random walk grow over fourfold, and those of noise not at all. */
    private static final double GROWTH = 2.2;

    /** A squared move this many times the mean is a jump: 4.5 deviations. */
    private static final double JUMP = 20;

    private static final double LONG_GROWTH = 1.5;

    /** @param levels those of successive hops */
    static Creep of(double[] levels) {
        double near = 0;
        double largest = 0;
        for (int h = 1; h < levels.length; h++) {
            double square = Math.pow(levels[h] - levels[h - 1], 2);
            near += square;
            largest = Math.max(largest, square);
        }
        // Against the other moves, or few of them could never show a jump.
        if (largest * (levels.length - 2) > JUMP * (near - largest)
                || !(moves(levels, 4) > GROWTH * moves(levels, 1))) {
            return NONE;
        }
        return moves(levels, 16) > LONG_GROWTH * moves(levels, 4) || levels.length < 48 ? LONG : BRIEF;
    }

    private static double moves(double[] levels, int wanted) {
        int lag = Math.min(wanted, levels.length / 2);
        return Rows.squaredGap(levels, 0, levels, lag, levels.length - lag) / (levels.length - lag);
    }
}
