package dev.subspan.view;

/** The running mean and standard deviation of the finite values among those added; 0 while there are none. */
final class Moments {

    private long count;
    private double mean;
    private double squares;

    void add(double value) {
        if (Double.isFinite(value)) {
            count++;
            double step = value - mean;
            mean += step / count;
            squares += step * (value - mean);
        }
    }

    double mean() {
        return mean;
    }

    double deviation() {
        return count == 0 ? 0 : Math.sqrt(squares / count);
    }
}
