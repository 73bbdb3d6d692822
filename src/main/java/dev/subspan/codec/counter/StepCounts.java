package dev.subspan.codec.counter;

import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Times;

/**
 * How one channel has moved so far. A reset is a drop to less than half, and a fall is any other.
 *
 * @param rise the latest rise, or NaN if the latest step was none
 * @param sum of the rises; {@code squares} of their squares, and {@code jolts} of the squared changes between them
 * @param whole whether all values were whole numbers
 * @param epoch whether all values could be recent times
 */
public record StepCounts(
        double last,
        double rise,
        long steps,
        long rises,
        long resets,
        long falls,
        double sum,
        double squares,
        double jolts,
        boolean whole,
        boolean epoch) {

    private static final int RISES_A_FALL = 100;

    /** No counter has fallen so often, however it goes on. */
    static final int HOPELESS_FALLS = 20;

    static StepCounts first(double value) {
        return new StepCounts(value, Double.NaN, 0, 0, 0, 0, 0, 0, 0, Numbers.isWhole(value), Times.isRecent(value));
    }

    StepCounts then(double value) {
        double step = value - last;
        boolean rose = step > 0;
        boolean reset = step < 0 && value >= 0 && value < last / 2;
        return new StepCounts(
                value,
                rose ? step : Double.NaN,
                steps + 1,
                rises + (rose ? 1 : 0),
                resets + (reset ? 1 : 0),
                falls + (step < 0 && !reset ? 1 : 0),
                sum + (rose ? step : 0),
                squares + (rose ? step * step : 0),
                jolts + (rose && rise > 0 ? (step - rise) * (step - rise) : 0),
                whole && Numbers.isWhole(value),
                epoch && Times.isRecent(value));
    }

    /** Rows that are a little out of order make even a clock fall now and then. */
    boolean seldomFalls() {
        return RISES_A_FALL * falls <= rises;
    }

    boolean isHopeless() {
        return falls >= HOPELESS_FALLS && !seldomFalls();
    }

    /** Whether the rises are all alike, to within 2%. */
    boolean isEven() {
        return rises > 0 && variance() <= 4e-4 * (sum / rises) * (sum / rises);
    }

    /**
     * Noise on a ramp makes a large rise follow a small one: jolts are then three times the variance. A total adds up
     * something real, whose jolts are at most twice the variance.
     */
    boolean isNoisyRamp() {
        return !whole && !isEven() && jolts / rises > 2.5 * variance();
    }

    private double variance() {
        return squares / rises - (sum / rises) * (sum / rises);
    }
}
