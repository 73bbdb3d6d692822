package dev.subspan.engine.movement;

import dev.subspan.engine.position.Position;
import dev.subspan.engine.state.MovementState.Fix;
import dev.subspan.engine.state.MovementState.Point;

/** Lengths and speeds between fixes, and between points. Speeds are per second. */
final class Fixes {

    private Fixes() {}

    static Position.Leg leg(Fix from, Fix to) {
        return position(from).legTo(position(to));
    }

    static Position position(Fix fix) {
        return new Position(fix.x(), fix.y(), fix.geographic());
    }

    static double distance(Point from, Point to) {
        double x = to.x() - from.x();
        double y = to.y() - from.y();
        return Math.sqrt(x * x + y * y);
    }

    static double speed(Point from, Point to) {
        return speed(distance(from, to), from.time(), to.time());
    }

    static double speed(Fix from, Fix to) {
        return speed(leg(from, to).length(), from.time(), to.time());
    }

    static double speed(double length, long from, long to) {
        return to > from ? 1000 * length / ((double) to - from) : 0;
    }
}
