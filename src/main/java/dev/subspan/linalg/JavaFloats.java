package dev.subspan.linalg;

import java.util.Arrays;

/** Single-precision products in plain Java. Its loops index all their arrays alike, which lets the compiler vectorise them. */
final class JavaFloats {
    private JavaFloats() {}

    /** Rows of the block that are all zero cost nothing. */
    static void multiply(float[] block, int height, FloatMatrix matrix, float[] product) {
        float[][] rows = matrix.byRow();
        float[] sums = new float[matrix.columns()];
        Arrays.fill(product, 0, height * sums.length, 0);
        for (int i = 0; i < height; i++) {
            if (isZero(block, i, height)) {
                continue;
            }
            Arrays.fill(sums, 0);
            int k = 0;
            for (int at = i; k + 2 < rows.length; k += 3, at += 3 * height) {
                add(sums, block[at], rows[k], block[at + height], rows[k + 1], block[at + 2 * height], rows[k + 2]);
            }
            for (; k < rows.length; k++) {
                add(sums, block[k * height + i], rows[k], 0, rows[k], 0, rows[k]);
            }
            for (int j = 0; j < sums.length; j++) {
                product[j * height + i] = sums[j];
            }
        }
    }

    private static boolean isZero(float[] block, int row, int height) {
        int at = row;
        while (at < block.length && block[at] == 0) {
            at += height;
        }
        return at >= block.length;
    }

    private static void add(float[] sums, float a, float[] first, float b, float[] second, float c, float[] third) {
        for (int j = 0; j < sums.length; j++) {
            sums[j] += a * first[j] + b * second[j] + c * third[j];
        }
    }
}
