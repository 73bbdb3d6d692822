package dev.subspan.linalg;

import org.jspecify.annotations.Nullable;

/**
 * A column-major matrix in single precision that one block of samples after another is multiplied by. It never changes,
 * so a back end may keep a copy where it works fastest.
 */
public final class FloatMatrix {

    private final int rows;
    private final int columns;
    private final float[] data;
    private volatile float @Nullable [][] byRow;

    /** @param data not to be changed after the call */
    public FloatMatrix(int rows, int columns, float[] data) {
        if (rows < 1 || columns < 1 || (long) rows * columns != data.length) {
            throw new IllegalArgumentException(data.length + " values do not fill " + rows + " x " + columns);
        }
        this.rows = rows;
        this.columns = columns;
        this.data = data;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /**
     * Writes B A to the start of {@code product}.
     *
     * @param block B, column-major, with a column for each row of this matrix
     */
    public void premultiply(float[] block, float[] product) {
        int height = block.length / rows;
        if (height < 1 || height * rows != block.length || product.length < (long) height * columns) {
            throw new IllegalArgumentException("a block of " + block.length + " values and a product of "
                    + product.length + " do not go with " + rows + " x " + columns);
        }
        Backend.kernels().multiply(block, height, this, product);
    }

    float[] data() {
        return data;
    }

    float[][] byRow() {
        float[][] made = byRow;
        if (made == null) {
            made = new float[rows][columns];
            for (int i = 0; i < data.length; i++) {
                made[i % rows][i / rows] = data[i];
            }
            byRow = made;
        }
        return made;
    }
}
