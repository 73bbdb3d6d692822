package dev.subspan.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The eigenpairs of a small symmetric matrix in single precision, by Householder's reduction and implicit QL steps.
 * At such sizes LAPACK spends its time on calls. The long loops here run over whole rows, which the compiler vectorises.
 */
final class SmallEigen {
    /** Past this size LAPACK is faster. */
    static final int LARGEST = 64;

    private static final double PRECISION = Math.ulp(1f) / 4;
    private static final int MOST_STEPS = 60;

    private final int size;
    private final double[] diagonal;

    /** Entry i lies between the rows i and i + 1. */
    private final double[] beside;

    private final double negligible;

    private SmallEigen(float[][] rows) {
        size = rows.length;
        diagonal = new double[size];
        beside = new double[size];
        double largest = 0;
        for (int i = 0; i < size; i++) {
            largest = Math.max(largest, rows[i][i]);
        }
        negligible = PRECISION * largest;
    }

    /** Null if it does not converge. */
    static @Nullable Eigen of(Matrix gram) {
        int size = gram.rows();
        float[][] rows = new float[size][size];
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < size; i++) {
                rows[j][i] = (float) gram.data()[j * size + i];
            }
        }
        var work = new SmallEigen(rows);
        work.reduce(rows);
        float[][] vectors = transposed(work.productOfReflections(rows));
        return work.diagonalise(vectors) ? Eigen.sorted(work.diagonal, widened(vectors)) : null;
    }

    /** Makes the matrix tridiagonal. Each row is left with the u of its reflection I − u u', before its diagonal. */
    private void reduce(float[][] rows) {
        float[] image = new float[size];
        for (int m = size - 1; m > 0; m--) {
            float[] u = rows[m];
            diagonal[m] = u[m];
            double length = Math.sqrt(dot(u, u, m));
            if (length <= negligible) {
                Arrays.fill(u, 0);
                continue;
            }
            beside[m - 1] = -Math.copySign(length, u[m - 1]);
            double last = u[m - 1] - beside[m - 1];
            double scale = 1 / Math.sqrt(length * Math.abs(last));
            for (int i = 0; i < m - 1; i++) {
                u[i] = (float) (u[i] * scale);
            }
            u[m - 1] = (float) (last * scale);
            combine(rows, u, m, image);
            subtract(image, (float) (dot(u, image, m) / 2), u, m);
            for (int j = 0; j < m; j++) {
                subtract(rows[j], u[j], image, image[j], u, m);
            }
        }
        diagonal[0] = rows[0][0];
    }

    private float[][] productOfReflections(float[][] reflections) {
        float[][] product = new float[size][];
        float[] image = new float[size];
        for (int m = 1; m <= size; m++) {
            product[m - 1] = new float[size];
            product[m - 1][m - 1] = 1;
            if (m < size) {
                combine(product, reflections[m], m, image);
                for (int j = 0; j < m; j++) {
                    subtract(product[j], reflections[m][j], image, m);
                }
            }
        }
        return product;
    }

    private boolean diagonalise(float[][] vectors) {
        for (int first = 0, steps = 0; first < size; ) {
            int last = first;
            while (last < size - 1 && Math.abs(beside[last]) > negligible) {
                last++;
            }
            if (last == first) {
                first++;
                steps = 0;
            } else if (++steps > MOST_STEPS) {
                return false;
            } else {
                step(first, last, vectors);
            }
        }
        return true;
    }

    /** Chases a bulge from the last row of a block to its first, with Wilkinson's shift. */
    private void step(int first, int last, float[][] vectors) {
        double half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
        double shift = diagonal[first] - beside[first] / (half + Math.copySign(Math.sqrt(half * half + 1), half));
        double lead = diagonal[last] - shift;
        double sine = 1;
        double cosine = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--) {
            double bulge = sine * beside[i];
            double rest = cosine * beside[i];
            double length = Math.sqrt(bulge * bulge + lead * lead);
            beside[i + 1] = length;
            sine = length > 0 ? bulge / length : 0;
            cosine = length > 0 ? lead / length : 1;
            double below = diagonal[i + 1] - moved;
            double turned = (diagonal[i] - below) * sine + 2 * cosine * rest;
            moved = sine * turned;
            diagonal[i + 1] = below + moved;
            lead = cosine * turned - rest;
            rotate(vectors[i], vectors[i + 1], (float) cosine, (float) sine);
        }
        diagonal[first] -= moved;
        beside[first] = lead;
        beside[last] = 0;
    }

    private static void rotate(float[] upper, float[] lower, float cosine, float sine) {
        for (int i = 0; i < upper.length; i++) {
            float a = upper[i];
            float b = lower[i];
            upper[i] = cosine * a - sine * b;
            lower[i] = sine * a + cosine * b;
        }
    }

    /** Writes the weighted sum of the first rows, as far as the same column. */
    private static void combine(float[][] rows, float[] weights, int count, float[] sum) {
        Arrays.fill(sum, 0, count, 0);
        for (int j = 0; j + 1 < count; j += 2) {
            subtract(sum, -weights[j], rows[j], -weights[j + 1], rows[j + 1], count);
        }
        if (count % 2 == 1) {
            subtract(sum, -weights[count - 1], rows[count - 1], count);
        }
    }

    private static void subtract(float[] target, float amount, float[] row, int count) {
        for (int i = 0; i < count; i++) {
            target[i] -= amount * row[i];
        }
    }

    private static void subtract(float[] target, float a, float[] first, float b, float[] second, int count) {
        for (int i = 0; i < count; i++) {
            target[i] -= a * first[i] + b * second[i];
        }
    }

    private static double dot(float[] a, float[] b, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }

    private static float[][] transposed(float[][] rows) {
        for (int j = 0; j < rows.length; j++) {
            for (int i = 0; i < j; i++) {
                float swapped = rows[j][i];
                rows[j][i] = rows[i][j];
                rows[i][j] = swapped;
            }
        }
        return rows;
    }

    private static Matrix widened(float[][] columns) {
        Matrix wide = Matrix.zeros(columns.length, columns.length);
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < columns.length; i++) {
                wide.data()[j * columns.length + i] = columns[j][i];
            }
        }
        return wide;
    }
}
