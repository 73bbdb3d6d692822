package dev.subspan.engine.regime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.linalg.BothBackends;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapeTest extends BothBackends {

    /** The sizes lie on both sides of the range in which single precision is used, and beyond what a float holds. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e-4, 1e-2, 0.5, 10, 1e30})
    void axesAndSpectrumRebuildTheCovarianceAtAnySize(double size) {
        Random random = new Random(1);
        for (int count : new int[] {20, 200}) {
            Matrix samples = Matrix.gaussian(45, 5, random).times(Matrix.gaussian(5, count, random));
            double[][] rows = new double[count][];
            Arrays.setAll(
                    rows,
                    i -> Arrays.stream(samples.data(), 45 * i, 45 * i + 45)
                            .map(value -> value * size)
                            .toArray());
            Shape shape = Shape.of(rows);
            Matrix exact = covariance(rows, shape.mean());
            Matrix rebuilt = shape.axes().scaleColumns(shape.spectrum()).timesTranspose(shape.axes());
            assertThat(shape.spectrum()).hasSize(5);
            assertThat(rebuilt.minus(exact).maxAbs()).isLessThan(1e-6 * shape.totalVariance());
            assertThat(shape.axes().columnGram().minus(Matrix.identity(5)).maxAbs())
                    .isLessThan(1e-5);
        }
    }

    private static Matrix covariance(double[][] rows, double[] mean) {
        int width = mean.length;
        double[] sums = new double[width * width];
        for (double[] row : rows) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += (row[i / width] - mean[i / width]) * (row[i % width] - mean[i % width]) / rows.length;
            }
        }
        return new Matrix(width, width, sums);
    }
}
