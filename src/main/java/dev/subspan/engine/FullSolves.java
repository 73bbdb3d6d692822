package dev.subspan.engine;

import org.jspecify.annotations.Nullable;

/** When a stream's full solves fall due. Young streams change most, so theirs come sooner. */
final class FullSolves {
    static final int FIRST = 1000;

    /** Images and genes have no regimes but those that full solves find, so theirs start sooner and come closer together. */
    private static final int FIRST_OF_WIDE = 128;

    private static final double WIDE_GAP = 0.2;

    /** The gap as a share of the stream so far: where it has no time order or has yet to reach a given k, and otherwise. */
    private static final double SHORT_GAP = 1;

    private static final double LONG_GAP = 7;

    private FullSolves() {}

    /** The position of the solve after one at this position. */
    static long after(long position, ModelOptions options, @Nullable Learner learner) {
        boolean wanting =
                learner != null && (learner.lacksRegimes() || (!learner.isOrdered() && position < options.window()));
        double gap = options.preset().isOfMachines()
                ? Math.max(FIRST, position * (wanting ? SHORT_GAP : LONG_GAP))
                : position == 0 ? FIRST_OF_WIDE : position * (position < options.window() ? WIDE_GAP : 1);
        return position + Math.max(1, Math.min((long) gap, options.solveEvery()));
    }
}
