package dev.subspan.service.pipeline.support;

/** Waits that double while a failure lasts. */
public final class Backoff {

    private static final int FIRST_MILLIS = 100;
    private static final int LONGEST_MILLIS = 5000;

    private int next = FIRST_MILLIS;

    /** When to try again, by the {@link Clock}. */
    public long failed() {
        long until = Clock.now() + next;
        next = Math.min(LONGEST_MILLIS, 2 * next);
        return until;
    }

    public void succeeded() {
        next = FIRST_MILLIS;
    }
}
