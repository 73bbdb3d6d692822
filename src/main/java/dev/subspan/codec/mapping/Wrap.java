package dev.subspan.codec.mapping;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Brings the values of a channel that wraps into one period. For an angle, that period starts in the direction that the
 * channel has visited least, so no regime is cut in two. The start only slides towards fewer visits, and so never
 * passes over a regime, whose values stay what they were.
 */
public final class Wrap {

    /**
     * All that it knows.
     *
     * @param start where the period starts, in bins
     * @param visits how often each bin of directions was visited; empty for a whole number whose sign was lost
     */
    public record State(double period, int start, double[] visits) {
        public boolean isAngle() {
            return visits.length > 0;
        }
    }

    static final int BINS = 36;

    /** What a visit weighs at the edge so many bins above its own lower edge. It falls by e every 15 degrees. */
    private static final double[] WEIGHTS = IntStream.range(0, BINS)
            .mapToDouble(k -> Math.exp(-Math.abs(Math.IEEEremainder(k - 0.5, BINS)) / 1.5))
            .toArray();

    private final double period;
    private final double[] visits;
    private int start;

    Wrap(State state) {
        period = state.period;
        start = state.start;
        visits = state.visits.clone();
    }

    static Wrap signed(double period) {
        return new Wrap(new State(period, -BINS / 2, new double[0]));
    }

    /** {@code afresh} says that no earlier values need to stay, so that north is about 0 in every stream. */
    static Wrap angle(double period, boolean fromZero, double[] visits, boolean afresh) {
        Wrap wrap = new Wrap(new State(period, fromZero ? 0 : -BINS / 2, visits));
        if (afresh) {
            int lowest = fromZero ? 1 - BINS : -BINS / 2;
            wrap.start = IntStream.range(lowest, lowest + BINS)
                    .boxed()
                    .min(Comparator.comparingDouble(wrap::density))
                    .orElseThrow();
        }
        wrap.slide();
        return wrap;
    }

    static int bin(double value, double period) {
        return Math.floorMod((int) Math.floor(value / period * BINS), BINS);
    }

    State state() {
        return new State(period, start, visits.clone());
    }

    void visit(double value) {
        if (visits.length > 0 && fits(value)) {
            visits[bin(value, period)]++;
            slide();
        }
    }

    /** A value that is out of range, such as 511 for no heading, stays as it is. */
    double of(double value) {
        return fits(value) ? value - period * Math.floor(value / period - (double) start / BINS) : value;
    }

    private boolean fits(double value) {
        return Math.abs(value) <= WrapDetector.SLACK * period;
    }

    private void slide() {
        int step = density(start - 1) < density(start + 1) ? -1 : 1;
        while (Math.abs(start + step) <= BINS && density(start + step) < density(start)) {
            start += step;
        }
    }

    private double density(int edge) {
        double sum = 0;
        for (int bin = 0; bin < BINS; bin++) {
            sum += visits[bin] * WEIGHTS[Math.floorMod(edge - bin, BINS)];
        }
        return sum;
    }
}
