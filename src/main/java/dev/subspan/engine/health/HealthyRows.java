package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Healthy samples in standard units, and what each channel is like in them. */
final class HealthyRows {
    /** Squares of larger standard values overflow. */
    private static final double LARGEST = 1e30;

    /** The unit of a channel that never moved, as a share of its value. */
    private static final double STILL_UNIT = 1e-5;

    /** No component's variance is below this share of its channel's. */
    private static final double LEAST_VARIANCE = 1e-5;

    /** Nor is it below this share, unless that would hide a notable change of its own value, such as one in standby. */
    private static final double NEGLIGIBLE_VARIANCE = 0.002;

    private static final double NOTABLE_CHANGE = 0.05;

    private final BaselineState.Scaling scaling;
    private final List<List<double[]>> runs;
    private final double[][] cleaned;
    private final double[] floor;
    private final double[] leeway;
    private final double[] weights;

    /** The runs are of consecutive samples, all of one width, and were taken from so many. */
    HealthyRows(List<List<double[]>> given, long samples) {
        List<double[]> rows = given.stream().flatMap(List::stream).toList();
        int width = rows.get(0).length;
        scaling = new BaselineState.Scaling(new double[width], new double[width]);
        cleaned = new double[rows.size()][width];
        floor = new double[width];
        leeway = new double[width];
        weights = new double[width];
        for (int c = 0; c < width; c++) {
            int channel = c;
            describe(
                    c,
                    samples,
                    withoutGlitches(
                            rows.stream().mapToDouble(row -> row[channel]).toArray()));
        }
        runs = new ArrayList<>();
        given.forEach(
                run -> runs.add(run.stream().map(row -> standard(row, scaling)).toList()));
    }

    /** A channel that sent nothing while healthy is always at its centre. */
    static double[] standard(double[] row, BaselineState.Scaling scaling) {
        double[] point = new double[scaling.centre().length];
        for (int c = 0; c < point.length; c++) {
            double centre = scaling.centre()[c];
            point[c] = Double.isNaN(centre)
                    ? 0
                    : Math.max(-LARGEST, Math.min(LARGEST, (row[c] - centre) / scaling.unit()[c]));
        }
        return point;
    }

    BaselineState.Scaling scaling() {
        return scaling;
    }

    int width() {
        return floor.length;
    }

    List<List<double[]>> runs() {
        return runs;
    }

    /** All the rows in order, with gaps in place of gross glitches. */
    double[][] cleaned() {
        return cleaned;
    }

    /** The least variance of each channel in a component with this mean. */
    double[] floor(double[] mean) {
        double[] least = new double[mean.length];
        Arrays.setAll(least, c -> {
            double size = Double.isNaN(scaling.centre()[c]) ? 1 : mean[c] + scaling.centre()[c] / scaling.unit()[c];
            return floor[c] + Math.min(NEGLIGIBLE_VARIANCE, Math.pow(NOTABLE_CHANGE * size, 2));
        });
        return least;
    }

    /** The variance that each channel may yet gain by drifting on. */
    double[] leeway() {
        return leeway;
    }

    /** Larger for channels whose range is more than noise. */
    double[] weights() {
        return weights;
    }

    private void describe(int c, long samples, double[] values) {
        Quantiles all = Quantiles.of(values);
        double centre = all.median();
        double[] known = all.sorted();
        double deviation = Math.sqrt(
                Drift.variance(Arrays.stream(known).map(value -> value - centre).toArray()));
        double unit = deviation > 0 ? deviation : Math.max(1e-9, known.length == 0 ? 0 : STILL_UNIT * Math.abs(centre));
        scaling.centre()[c] = centre;
        scaling.unit()[c] = unit;
        double[] standard = Arrays.stream(values)
                .map(value -> known.length == 0 ? 0 : (value - centre) / unit)
                .toArray();
        for (int i = 0; i < values.length; i++) {
            cleaned[i][c] = standard[i];
        }
        double resolution = IntStream.range(1, known.length)
                .mapToDouble(i -> (known[i] - known[i - 1]) / unit)
                .filter(step -> step > 0)
                .min()
                .orElse(0);
        double[] series =
                Arrays.stream(standard).filter(value -> !Double.isNaN(value)).toArray();
        leeway[c] = Drift.leeway(series, samples);
        floor[c] = LEAST_VARIANCE + resolution * resolution / 60 + leeway[c];
        double step = IntStream.range(1, series.length)
                .mapToDouble(i -> Math.abs(series[i] - series[i - 1]))
                .average()
                .orElse(1);
        weights[c] = 1 / (step + 0.1) / (1 + leeway[c]);
    }

    /** A value is a gross glitch if it lies further outside the range of the running median than that range is wide. */
    private static double[] withoutGlitches(double[] values) {
        double[] known =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i + 5 <= known.length; i++) {
            double[] five = Arrays.copyOfRange(known, i, i + 5);
            Arrays.sort(five);
            least = Math.min(least, five[2]);
            most = Math.max(most, five[2]);
        }
        Quantiles all = Quantiles.of(known);
        double low = Math.min(least, all.at(0.01));
        double high = Math.max(most, all.at(0.99));
        double range = high - low;
        return Arrays.stream(values)
                .map(value -> value < low - range || value > high + range ? Double.NaN : value)
                .toArray();
    }
}
