package dev.subspan.solver;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A preset's change of units: (value - offset) / scale for each channel. Missing values stay missing.
 *
 * @param knee where positive, values first go through asinh(value / knee): a logarithm that takes any sign
 */
record Scaling(double knee, double[] offsets, double[] scales) {

    /** No scaled value is larger, so that squares and their sums stay finite. */
    private static final double LIMIT = 1e12;

    static Scaling fit(Matrix raw, SolverOptions options) {
        if (options.scaled()) {
            return uniform(raw.rows(), 0, 1);
        }
        return switch (options.preset()) {
            case SENSORS, MOVEMENT, GROUPS -> standard(raw);
            case TRACKING -> frame(raw);
            case IMAGES -> uniform(raw.rows(), 0, typicalSize(raw.data()));
            case GENES -> logarithmic(raw);
        };
    }

    /** Expression levels span orders of magnitude, but the lower half of them is mostly noise. */
    private static Scaling logarithmic(Matrix raw) {
        double knee = Quantiles.median(Arrays.stream(raw.data())
                .map(Math::abs)
                .filter(size -> size > 0)
                .toArray());
        Scaling plain = uniform(raw.rows(), 0, 1);
        return new Scaling(knee, plain.offsets, plain.scales);
    }

    private static Scaling uniform(int channels, double offset, double scale) {
        double[] offsets = new double[channels];
        double[] scales = new double[channels];
        Arrays.fill(offsets, offset);
        Arrays.fill(scales, scale);
        return new Scaling(0, offsets, scales);
    }

    /** Mean 0 and deviation 1 for each channel, leaving out values so wild that they would flatten the rest. */
    private static Scaling standard(Matrix raw) {
        Scaling scaling = new Scaling(0, new double[raw.rows()], new double[raw.rows()]);
        Matrix channels = raw.transpose();
        for (int i = 0; i < raw.rows(); i++) {
            double[] values = Arrays.stream(channels.column(i))
                    .filter(value -> !Double.isNaN(value))
                    .sorted()
                    .toArray();
            double middle = Quantiles.median(values);
            double reach = reach(values);
            double[] offsets = Arrays.stream(values)
                    .map(value -> value / 2 - middle / 2)
                    .filter(half -> reach == 0 || Math.abs(half) <= reach / 2)
                    .toArray();
            double mean =
                    Arrays.stream(offsets).map(half -> half / offsets.length).sum();
            double deviation = rootMeanSquare(
                    Arrays.stream(offsets).map(half -> half - mean).toArray());
            scaling.offsets[i] = middle + mean + mean;
            // A change in the last few digits alone is rounding.
            scaling.scales[i] = deviation > 4 * Math.ulp(middle)
                    ? Math.min(2 * deviation, Double.MAX_VALUE)
                    : Math.max(1, Math.abs(middle));
        }
        return scaling;
    }

    /** How far from the median a value may be; 0 for no limit. The middle's spread holds when the tails are all wild. */
    private static double reach(double[] values) {
        double wide = 5 * (Quantiles.at(values, 0.95) - Quantiles.at(values, 0.05));
        double middle = 50 * (Quantiles.at(values, 0.8) - Quantiles.at(values, 0.2));
        return middle > 0 ? Math.min(wide, middle) : wide;
    }

    /** One offset for all x and one for all y, and one scale, so that the tracks keep their geometry. */
    private static Scaling frame(Matrix raw) {
        double[] values = raw.data();
        double[] centre = new double[2];
        Arrays.setAll(
                centre,
                axis -> Quantiles.median(IntStream.range(0, values.length)
                        .filter(at -> at % raw.rows() % 2 == axis && !Double.isNaN(values[at]))
                        .mapToDouble(at -> values[at])
                        .toArray()));
        double[] offsets = new double[raw.rows()];
        Arrays.setAll(offsets, i -> centre[i % 2]);
        double scale = Math.sqrt(2) * typicalSize(raw.minusColumn(offsets).data());
        return new Scaling(0, offsets, uniform(raw.rows(), 0, scale).scales);
    }

    private static double typicalSize(double[] values) {
        double size = rootMeanSquare(values);
        return size > 0 ? size : 1;
    }

    /** Of the finite values, without overflow. */
    private static double rootMeanSquare(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Double.isFinite(value) && Math.abs(value) > largest ? Math.abs(value) : largest;
        }
        double sum = 0;
        int count = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                sum += (value / largest) * (value / largest);
                count++;
            }
        }
        return largest == 0 ? 0 : largest * Math.sqrt(sum / count);
    }

    Matrix apply(Matrix raw) {
        Matrix scaled = Matrix.zeros(raw.rows(), raw.columns());
        double[] in = raw.data();
        double[] out = scaled.data();
        for (int at = 0; at < in.length; at += offsets.length) {
            for (int i = 0; i < offsets.length; i++) {
                double value = (bend(in[at + i]) - offsets[i]) / scales[i];
                out[at + i] = value > LIMIT ? LIMIT : value < -LIMIT ? -LIMIT : value;
            }
        }
        return scaled;
    }

    /** A scaled sample in the input's units. */
    double[] restore(double[] scaled) {
        double[] values = new double[scaled.length];
        for (int i = 0; i < values.length; i++) {
            double value = offsets[i] + scales[i] * scaled[i];
            values[i] = knee > 0 ? knee * Math.sinh(value) : value;
        }
        return values;
    }

    /** Orthonormal columns that span the scaled axes in the input's units, or in their logarithms if those were taken. */
    Matrix restoreAxes(Matrix axes) {
        double largest = Arrays.stream(scales).max().orElse(1);
        return axes.scaleRows(
                        Arrays.stream(scales).map(scale -> scale / largest).toArray())
                .orthonormal();
    }

    private double bend(double value) {
        if (knee == 0) {
            return value;
        }
        double size = Math.min(Math.abs(value / knee), 1e150);
        return Math.copySign(Math.log(size + Math.sqrt(size * size + 1)), value);
    }
}
