package dev.subspan.codec.file;

import java.util.function.BooleanSupplier;

/** Bounds the time for which a look ahead holds back what a live pipe has already sent. */
final class PipeWait {

    private static final int POLL_MILLIS = 10;

    private int millisLeft;

    PipeWait(int millis) {
        millisLeft = millis;
    }

    /** Waits while the pipe is idle and time is left, and returns whether it still is. */
    boolean staysIdle(BooleanSupplier idle) {
        try {
            for (; millisLeft > 0 && idle.getAsBoolean(); millisLeft -= POLL_MILLIS) {
                Thread.sleep(POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return idle.getAsBoolean();
    }
}
