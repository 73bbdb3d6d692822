package dev.subspan.codec.counter;

import dev.subspan.codec.text.Numbers;
import dev.subspan.codec.text.Times;

/** How one channel has moved so far. A reset is a drop to less than half, and a fall is any other. */
final class StepCounts {

    /** No counter falls so often. */
    static final int MOST_FALLS = 20;

    private static final int RISES_A_FALL = 100;

    long steps;
    long rises;
    long resets;
    long falls;

    /** Whether all values could be recent times. */
    boolean epoch = true;

    private boolean whole = true;
    private double last = Double.NaN;
    private double lastStep;

    /** Of the rises, of their squares, and of the squared differences between two in a row. */
    private double sum;

    private double squares;
    private double squaredChanges;

    void add(double value) {
        double step = value - last;
        steps += Double.isNaN(last) ? 0 : 1;
        if (step > 0) {
            rises++;
            sum += step;
            squares += step * step;
            squaredChanges += lastStep > 0 ? (step - lastStep) * (step - lastStep) : 0;
        } else if (step < 0 && value >= 0 && value < last / 2) {
            resets++;
        } else if (step < 0) {
            falls++;
        }
        whole &= Numbers.isWhole(value);
        epoch &= Times.isRecent(value);
        last = value;
        lastStep = step;
    }

    /** Rows that are a little out of order make even a clock fall now and then. */
    boolean seldomFalls() {
        return RISES_A_FALL * falls <= rises;
    }

    boolean rulesOutACounter() {
        return falls >= MOST_FALLS && !seldomFalls();
    }

    /** Whether the rises are all alike, to within 2%. */
    boolean isEven() {
        return rises > 0 && variance() <= 4e-4 * (sum / rises) * (sum / rises);
    }

    /**
     * Noise on a ramp makes a large rise follow a small one, so the mean squared change between rises is three times
     * their variance. For a total, whose rises are independent or smooth, it is at most twice the variance.
     */
    boolean isNoisyRamp() {
        return !whole && !isEven() && squaredChanges / rises > 2.5 * variance();
    }

    private double variance() {
        return squares / rises - (sum / rises) * (sum / rises);
    }
}
