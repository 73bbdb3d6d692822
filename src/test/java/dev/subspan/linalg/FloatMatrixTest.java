package dev.subspan.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FloatMatrixTest extends BothBackends {

    private final Random random = new Random(1);

    @Test
    void multipliesBlocksOfAnyShapeWhileMatricesTakeTurns() {
        // The last is too large to be kept in native memory.
        int[][] shapes = {{1, 1, 1}, {25, 2, 1}, {25, 46, 600}, {3, 7, 5}, {25, 46, 600}, {25, 1100, 1000}};
        for (int[] shape : shapes) {
            Matrix right = wholeNumbers(shape[1], shape[2]);
            var matrix = new FloatMatrix(shape[1], shape[2], floats(right));
            for (int turn = 0; turn < 2; turn++) {
                Matrix left = wholeNumbers(shape[0], shape[1]);
                float[] product = new float[shape[0] * shape[2] + 1];
                product[product.length - 1] = 7;
                matrix.premultiply(floats(left), product);
                assertThat(product).startsWith(floats(left.times(right))).endsWith(7);
            }
        }
    }

    @Test
    void refusesShapesThatWouldReachPastAnArray() {
        assertThatThrownBy(() -> new FloatMatrix(2, 2, new float[3])).hasMessageContaining("do not fill 2 x 2");
        var matrix = new FloatMatrix(2, 2, new float[4]);
        assertThatThrownBy(() -> matrix.premultiply(new float[3], new float[4])).hasMessageContaining("block of 3");
        assertThatThrownBy(() -> matrix.premultiply(new float[4], new float[3])).hasMessageContaining("product of 3");
    }

    /** Their products are exact in either precision. */
    private Matrix wholeNumbers(int rows, int columns) {
        return new Matrix(
                rows,
                columns,
                random.ints(rows * columns, -9, 10).asDoubleStream().toArray());
    }

    private static float[] floats(Matrix matrix) {
        float[] values = new float[matrix.data().length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) matrix.data()[i];
        }
        return values;
    }
}
