package dev.subspan.engine.movement;

import dev.subspan.engine.position.Position;
import dev.subspan.engine.state.MovementState;
import dev.subspan.engine.state.MovementState.Fix;
import dev.subspan.engine.state.MovementState.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An object's latest fixes, without the wrong ones. They are unrolled into a plane, with each step's length and turn as on the
 * Earth, so that neither the date line nor a pole is a special case. A fix that jumps, in place or back in time, counts only
 * once the next has confirmed it.
 */
final class Track {

    /** A step of this many times the speed of the latest few is a jump. */
    private static final double SUDDEN = 3;

    private static final int LATEST_STEPS = 5;

    /** A jump is a change of place and no travel if it is this many times as fast as any step before. */
    private static final double IMPOSSIBLE = 5;

    /** On the Earth it must also exceed these metres a second, since an object that has only stood may yet drive. */
    private static final double POSSIBLE_ON_EARTH = 100;

    /** A flight is faster still, but each of its two steps is within this ratio of their joint speed. */
    private static final double STEADY = 1.1;

    private final int length;
    private final List<Point> points;
    private @Nullable Fix last;
    private @Nullable Fix doubtful;
    private double north;
    private double fastest;

    /** It keeps so many points. */
    Track(MovementState.Track state, int length) {
        this.length = length;
        points = new ArrayList<>(state.points());
        last = state.last();
        doubtful = state.doubtful();
        north = state.north();
        fastest = state.fastest();
    }

    MovementState.Track state() {
        return new MovementState.Track(List.copyOf(points), last, doubtful, north, fastest);
    }

    int size() {
        return points.size();
    }

    /** The latest point for 0, and so on. */
    Point back(int steps) {
        return points.get(points.size() - 1 - steps);
    }

    /** Takes the next fix, and calls back with the ends of each step that it adds. A step within the radius is never a jump. */
    void add(Fix fix, double radius, BiConsumer<Fix, Fix> added) {
        Fix held = doubtful;
        if (last == null || last.geographic() != fix.geographic()) {
            restart(fix);
        } else if (fix.time() == last.time() || (held != null && fix.time() == held.time())) {
            return;
        } else if (held != null && held.time() < fix.time()) {
            settle(last, held, fix, added);
        }
        Fix before = last == null ? fix : last;
        Position.Leg leg = Fixes.leg(before, fix);
        boolean jumps =
                leg.length() > radius && Fixes.speed(leg.length(), before.time(), fix.time()) > SUDDEN * latestSpeed();
        doubtful = jumps || fix.time() < before.time() ? fix : null;
        if (doubtful == null && fix.time() > before.time()) {
            append(fix, leg);
            added.accept(before, fix);
        }
    }

    private void settle(Fix before, Fix held, Fix next, BiConsumer<Fix, Fix> added) {
        if (held.time() < before.time()) {
            if (next.time() < before.time()) {
                restart(held);
            }
        } else if (Fixes.leg(held, next).length() < Fixes.leg(before, next).length()) {
            if (isTravel(before, held, next)) {
                append(held, Fixes.leg(before, held));
                added.accept(before, held);
            } else {
                restart(held);
            }
        }
    }

    /** Whether a jump is at a speed that the object may have, or else goes on as it began. */
    private boolean isTravel(Fix before, Fix held, Fix next) {
        double speed = Fixes.speed(before, held);
        double onward = Fixes.speed(held, next);
        if (!held.geographic()) {
            return speed <= IMPOSSIBLE * Math.max(fastest, onward);
        }
        return speed <= Math.max(IMPOSSIBLE * fastest, POSSIBLE_ON_EARTH)
                || STEADY * Fixes.speed(before, next) > Math.max(speed, onward);
    }

    /** The fix takes the place of the latest point, so that neither distance nor a change of speed comes of it. */
    private void restart(Fix fix) {
        if (points.isEmpty()) {
            points.add(new Point(fix.time(), 0, 0));
        }
        long shift = fix.time() - back(0).time();
        points.replaceAll(point -> new Point(point.time() + shift, point.x(), point.y()));
        last = fix;
    }

    private void append(Fix fix, Position.Leg leg) {
        double direction = north + leg.leaving();
        north = (direction - leg.arriving()) % (2 * Math.PI);
        points.add(new Point(
                fix.time(),
                back(0).x() + leg.length() * StrictMath.sin(direction),
                back(0).y() + leg.length() * StrictMath.cos(direction)));
        if (points.size() > length) {
            points.remove(0);
        }
        if (points.size() > 2) {
            fastest = Math.max(fastest, Math.min(stepSpeed(0), stepSpeed(1)));
        }
        last = fix;
    }

    private double latestSpeed() {
        double most = 0;
        for (int step = 0; step < Math.min(LATEST_STEPS, points.size() - 1); step++) {
            most = Math.max(most, stepSpeed(step));
        }
        return most;
    }

    private double stepSpeed(int steps) {
        return Fixes.speed(back(steps + 1), back(steps));
    }
}
