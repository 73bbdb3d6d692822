package dev.subspan.codec.file;

import java.util.function.BooleanSupplier;

/** Bounds the look at a table's first lines, in memory and in the wait for a live pipe. */
final class Head {

    private static final int MOST_LINES = 500;
    private static final int FEWEST_LINES = 20;
    private static final int USUAL_BYTES = 1 << 16;
    private static final int MOST_BYTES = 1 << 20;

    private final PipeWait wait = new PipeWait(1000);
    private final BooleanSupplier idle;
    private int lines;
    private long bytes;

    Head(BooleanSupplier idle) {
        this.idle = idle;
    }

    /** Counts a line of this size, and returns whether to look at another. */
    boolean wantsMore(int size) {
        bytes += size;
        return ++lines < 3
                || (lines < MOST_LINES
                        && bytes < (lines < FEWEST_LINES ? MOST_BYTES : USUAL_BYTES)
                        && !wait.staysIdle(idle));
    }
}
