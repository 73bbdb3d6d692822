package dev.subspan.codec.counter;

import org.jspecify.annotations.Nullable;

/**
 * How fast one total rises: a second, or a sample where there are no times.
 *
 * @param total its latest value, or NaN
 * @param rate its latest rate. It stands across a reset, where the rise is not known.
 */
public record Rate(double total, @Nullable Long time, double rate) {

    public static final Rate UNKNOWN = new Rate(Double.NaN, null, Double.NaN);

    public Rate then(double value, @Nullable Long now) {
        double seconds = now == null || time == null ? 1 : Math.abs(now - time) / 1000.0;
        if (Double.isNaN(value) || seconds == 0) {
            return this;
        }
        double next = (value - total) / seconds;
        return new Rate(value, now, next >= 0 && Double.isFinite(next) ? next : rate);
    }
}
