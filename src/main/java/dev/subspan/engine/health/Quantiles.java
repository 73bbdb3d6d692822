package dev.subspan.engine.health;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Some values in order, without those that are NaN. */
record Quantiles(double[] sorted) {

    static Quantiles of(DoubleStream values) {
        return new Quantiles(
                values.filter(value -> !Double.isNaN(value)).sorted().toArray());
    }

    static Quantiles of(double[] values) {
        return of(Arrays.stream(values));
    }

    /** NaN if there are no values. */
    double at(double share) {
        return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
    }

    double median() {
        return at(0.5);
    }
}
