package dev.subspan.engine.discover;

import java.util.Arrays;
import java.util.List;

/** How far some rows are from others, in the column that differs most in its mean or its spread. */
final class Contrast {
    /** A contrast of 1 is a mean that has moved by so many standard deviations, or one of these that has grown so much. */
    private static final double SHIFT = 1;

    private static final double SPREAD_RATIO = 1.6;

    /** A difference counts only beyond so many standard errors, since many columns are tried. */
    private static final double SIGNIFICANT = 4;

    private record Moments(int count, double mean, double variance) {
        static Moments of(List<double[]> rows, int column) {
            double[] values = rows.stream()
                    .mapToDouble(row -> row[column])
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(values).sum() / values.length;
            double squares =
                    Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
            return new Moments(values.length, mean, squares / (values.length - 1));
        }
    }

    private Contrast() {}

    static double between(List<double[]> some, List<double[]> others) {
        double most = 0;
        for (int column = 0; !some.isEmpty() && column < some.get(0).length; column++) {
            Moments own = Moments.of(some, column);
            Moments rest = Moments.of(others, column);
            if (own.count > 2 && rest.count > 2) {
                double error = Math.sqrt(1.0 / (own.count - 1) + 1.0 / (rest.count - 1));
                double shift = Math.abs(own.mean - rest.mean) / Math.sqrt(Math.max(own.variance, rest.variance));
                double spread = Math.abs(Math.log(own.variance / rest.variance)) / 2;
                most = shift > SIGNIFICANT * error ? Math.max(most, shift / SHIFT) : most;
                most = spread > SIGNIFICANT * error ? Math.max(most, spread / Math.log(SPREAD_RATIO)) : most;
            }
        }
        return most;
    }
}
