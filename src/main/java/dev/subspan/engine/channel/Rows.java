package dev.subspan.engine.channel;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import java.util.Arrays;

/** Arithmetic on single samples. */
public final class Rows {

    public static final int[] NONE = new int[0];

    private Rows() {}

    public static int[] missing(double[] row) {
        int count = 0;
        for (double value : row) {
            count += Double.isNaN(value) ? 1 : 0;
        }
        if (count == 0) {
            return NONE;
        }
        int[] missing = new int[count];
        for (int c = row.length - 1; count > 0; c--) {
            if (Double.isNaN(row[c])) {
                missing[--count] = c;
            }
        }
        return missing;
    }

    public static double[] mean(double[][] rows) {
        double[] mean = new double[rows[0].length];
        for (double[] row : rows) {
            add(mean, 1, row);
        }
        for (int c = 0; c < mean.length; c++) {
            mean[c] /= rows.length;
        }
        return mean;
    }

    /** A'y, four columns at a time, which share each load of y. */
    public static double[] project(Matrix columns, double[] y) {
        double[] data = columns.data();
        double[] along = new double[columns.columns()];
        int length = y.length;
        int j = 0;
        for (; j + 4 <= along.length; j += 4) {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int c = 0, at = j * length; c < length; c++) {
                first += data[at + c] * y[c];
                second += data[at + length + c] * y[c];
                third += data[at + 2 * length + c] * y[c];
                fourth += data[at + 3 * length + c] * y[c];
            }
            along[j] = first;
            along[j + 1] = second;
            along[j + 2] = third;
            along[j + 3] = fourth;
        }
        for (; j < along.length; j++) {
            along[j] = Vectors.dot(data, j * length, y, 0, length);
        }
        return along;
    }

    /** |A'y|², three columns at a time, which share each load of y. */
    public static double squaredProjection(Matrix columns, double[] y) {
        double[] data = columns.data();
        int length = y.length;
        double sum = 0;
        int at = 0;
        for (; at + 3 * length <= data.length; at += 3 * length) {
            double first = 0;
            double second = 0;
            double third = 0;
            for (int c = 0; c < length; c++) {
                first += data[at + c] * y[c];
                second += data[at + length + c] * y[c];
                third += data[at + 2 * length + c] * y[c];
            }
            sum += first * first + second * second + third * third;
        }
        for (; at < data.length; at += length) {
            double along = Vectors.dot(data, at, y, 0, length);
            sum += along * along;
        }
        return sum;
    }

    public static void addColumn(double[] target, double amount, Matrix matrix, int column) {
        double[] data = matrix.data();
        int start = column * target.length;
        for (int c = 0; c < target.length; c++) {
            target[c] += amount * data[start + c];
        }
    }

    public static double squaredGap(Matrix matrix, int column, double[] point) {
        return squaredGap(matrix.data(), column * point.length, point, 0, point.length);
    }

    public static double squaredGap(double[] a, int fromA, double[] b, int fromB, int length) {
        double first = 0;
        double second = 0;
        int i = 0;
        for (; i + 1 < length; i += 2) {
            double gap = a[fromA + i] - b[fromB + i];
            double next = a[fromA + i + 1] - b[fromB + i + 1];
            first += gap * gap;
            second += next * next;
        }
        double last = i < length ? a[fromA + i] - b[fromB + i] : 0;
        return first + second + last * last;
    }

    public static double[][] select(double[][] rows, int[] indices) {
        double[][] selected = new double[indices.length][];
        for (int i = 0; i < indices.length; i++) {
            selected[i] = rows[indices[i]];
        }
        return selected;
    }

    public static double[] padded(double[] row, int width, double value) {
        double[] wider = Arrays.copyOf(row, width);
        Arrays.fill(wider, row.length, width, value);
        return wider;
    }

    /** Up to {@code count} indices below {@code size}, evenly spaced. */
    public static int[] spaced(int size, int count) {
        int[] indices = new int[Math.min(size, count)];
        for (int i = 0; i < indices.length; i++) {
            indices[i] = (int) ((long) i * size / indices.length);
        }
        return indices;
    }

    /** The index of the least value. */
    public static int least(double[] values) {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = values[i] < values[least] ? i : least;
        }
        return least;
    }

    /** The index of the greatest value, and of the next greatest while they are at least a quarter as great. */
    public static int[] worst(double[] values, int most) {
        int[] worst = new int[most];
        double[] left = values.clone();
        int count = 0;
        for (double least = 0; count < most; count++) {
            int next = 0;
            for (int i = 1; i < left.length; i++) {
                next = left[i] > left[next] ? i : next;
            }
            if (!(left[next] > least)) {
                break;
            }
            least = Math.max(least, left[next] / 4);
            left[next] = 0;
            worst[count] = next;
        }
        return Arrays.copyOf(worst, count);
    }

    public static void add(double[] target, double amount, double[] row) {
        for (int c = 0; c < target.length; c++) {
            target[c] += amount * row[c];
        }
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}
