package dev.subspan.engine.movement;

import dev.subspan.engine.state.MovementState;
import dev.subspan.engine.state.MovementState.Fix;
import org.jspecify.annotations.Nullable;

/**
 * Tells a stop from a receiver that sends its last position again under a new time. If the object has kept its speed across a
 * run of repeats, they were stale, and runs a little longer than that are passed over from then on.
 */
final class Repeats {

    private static final int MOST_STALE = 8;

    /** Two speeds within this ratio are the same. */
    private static final double SAME_SPEED = 1.33;

    private @Nullable Fix first;
    private double speed;
    private int count;
    private int patience;

    Repeats(MovementState.Repeats state) {
        first = state.first();
        speed = state.speed();
        count = state.count();
        patience = state.patience();
    }

    MovementState.Repeats state() {
        return new MovementState.Repeats(first, speed, count, patience);
    }

    /** Takes the next fix, and returns whether it is to be passed over. */
    boolean isStale(Fix fix) {
        Fix before = first;
        if (before != null && before.x() == fix.x() && before.y() == fix.y()) {
            count = fix.time() == before.time() ? count : Math.min(count + 1, MOST_STALE + 1);
            return count <= patience;
        }
        double now = before == null ? 0 : Fixes.speed(before, fix);
        if (count > 0 && count <= MOST_STALE) {
            if (Math.max(now, speed) < SAME_SPEED * Math.min(now, speed)) {
                patience = Math.min(MOST_STALE, Math.max(patience, count + 1));
            } else if (count > patience) {
                patience = Math.max(0, patience - 1);
            }
        }
        first = fix;
        speed = now;
        count = 0;
        return false;
    }
}
