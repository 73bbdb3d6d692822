package dev.subspan.engine.movement;

import dev.subspan.engine.state.MovementState;
import dev.subspan.engine.state.MovementState.Point;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts distance each time that the object has left a circle, so that the jitter of one that stands adds up to nothing. */
final class Odometer {

    /** Satellite fixes wander by up to these metres, too slowly for it to show from one to the next. */
    private static final double LEAST_RADIUS_ON_EARTH = 20;

    /** What seems more jitter than this is the turns of an object that never stands. */
    private static final double MOST_RADIUS_ON_EARTH = 100;

    /** The circle's radius is this many times the jitter. */
    private static final double JITTERS = 10;

    /** The jitter is the least median of so many residuals, since turns only add to them. */
    private static final int BLOCK = 15;

    /** It may grow by this with each block, to follow a receiver that gets worse. */
    private static final double GROWTH = 1.01;

    private final List<Double> residuals;
    private @Nullable Point anchor;
    private double jitter;

    Odometer(MovementState.Odometer state) {
        anchor = state.anchor();
        jitter = state.jitter();
        residuals = new ArrayList<>(state.residuals());
    }

    MovementState.Odometer state() {
        return new MovementState.Odometer(anchor, jitter, List.copyOf(residuals));
    }

    double radius(boolean geographic) {
        double radius = JITTERS * jitter;
        return geographic ? Math.max(LEAST_RADIUS_ON_EARTH, Math.min(radius, MOST_RADIUS_ON_EARTH)) : radius;
    }

    /** The distance that the track's latest point adds. */
    double advance(Track track, boolean geographic) {
        if (track.size() > 2) {
            note(residual(track.back(2), track.back(1), track.back(0)));
        }
        Point from = anchor == null ? track.back(1) : anchor;
        double distance = Fixes.distance(from, track.back(0));
        // In a plane, nothing but the jitter says what is a short way.
        boolean left = distance > radius(geographic) && (geographic || jitter > 0 || residuals.isEmpty());
        anchor = left ? track.back(0) : from;
        return left ? distance : 0;
    }

    private void note(double residual) {
        if (residual > 0) {
            residuals.add(residual);
        }
        if (residuals.size() == BLOCK) {
            residuals.sort(null);
            double median = residuals.get(BLOCK / 2);
            jitter = jitter == 0 ? median : Math.min(median, GROWTH * jitter);
            residuals.clear();
        }
    }

    /** How far a point is from where a steady course between its neighbours would have it. */
    private static double residual(Point before, Point point, Point after) {
        double share = ((double) point.time() - before.time()) / ((double) after.time() - before.time());
        return Fixes.distance(
                point,
                new Point(
                        point.time(),
                        before.x() + share * (after.x() - before.x()),
                        before.y() + share * (after.y() - before.y())));
    }
}
