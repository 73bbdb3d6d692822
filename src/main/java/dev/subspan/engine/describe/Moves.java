package dev.subspan.engine.describe;

import dev.subspan.solver.partition.Quantiles;

/** The squared moves of a channel's level over a lag. One instance measures one series after another. A summary of none is NaN. */
final class Moves {
    /** Enough for a median. */
    private static final int MOST_PICKED = 64;

    private final double[] squares;
    private int count;
    private double sum;
    private double largest;

    Moves(int hops) {
        squares = new double[hops];
    }

    /** Takes those that span no gap, in place of the last. */
    Moves of(double[] levels, int lag) {
        int taken = 0;
        double total = 0;
        double most = 0;
        for (int h = 0, run = 0; h < levels.length; h++) {
            run = Double.isNaN(levels[h]) ? 0 : run + 1;
            if (run > lag) {
                double move = levels[h] - levels[h - lag];
                double square = move * move;
                squares[taken++] = square;
                total += square;
                most = square > most ? square : most;
            }
        }
        count = taken;
        sum = total;
        largest = most;
        return this;
    }

    int count() {
        return count;
    }

    double largest() {
        return largest;
    }

    double mean() {
        return sum / count;
    }

    double meanUpTo(double limit) {
        double total = 0;
        int taken = 0;
        for (int i = 0; i < count; i++) {
            if (squares[i] <= limit) {
                total += squares[i];
                taken++;
            }
        }
        return total / taken;
    }

    double median() {
        double[] some = new double[Math.min(count, MOST_PICKED)];
        for (int i = 0; i < some.length; i++) {
            some[i] = squares[some.length == count ? i : i * count / MOST_PICKED];
        }
        return count == 0 ? Double.NaN : Quantiles.select(some, some.length / 2);
    }
}
