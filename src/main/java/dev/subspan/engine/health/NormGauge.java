package dev.subspan.engine.health;

import dev.subspan.engine.state.HealthState;

/** Measures a distance against those of healthy samples. It works in cube roots of squares, which are nearly Gaussian. */
record NormGauge(Ellipsoid ellipsoid, double usual, double room) {

    NormGauge(HealthState.Gauge state) {
        this(new Ellipsoid(state.ellipsoid()), state.usual(), state.room());
    }

    HealthState.Gauge state() {
        return new HealthState.Gauge(ellipsoid.state(), usual, room);
    }

    /** 0 for the usual squared distance, and 1 at the limit. */
    double excess(double distance) {
        return (Math.cbrt(distance) - usual) / room;
    }

    double excess(double[] point) {
        return excess(ellipsoid.fit(point).distance());
    }
}
