package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The count, the sum and the summed products of some points without gaps. Products are kept within {@link Ellipsoid}'s blocks. */
record Moments(int count, double[] sum, List<Matrix> products) {

    /** Rounding must not cost a covariance its rank. */
    private static final double RIDGE = 1e-9;

    static Moments of(List<double[]> points, int width) {
        double[] sum = new double[width];
        points.forEach(point -> Rows.add(sum, 1, point));
        List<Matrix> products = new ArrayList<>();
        for (int from = 0; from < width; from += Ellipsoid.BLOCK) {
            int size = Math.min(Ellipsoid.BLOCK, width - from);
            Matrix block = Matrix.zeros(size, Math.max(1, points.size()));
            for (int i = 0; i < points.size(); i++) {
                System.arraycopy(points.get(i), from, block.data(), i * size, size);
            }
            products.add(block.rowGram());
        }
        return new Moments(points.size(), sum, products);
    }

    /** With the other's points too, or for a sign of -1 without them. */
    Moments plus(int sign, Moments other) {
        double[] total = sum.clone();
        Rows.add(total, sign, other.sum);
        return new Moments(count + sign * other.count, total, blend(products, 1, other.products, sign));
    }

    double[] mean() {
        return Arrays.stream(sum).map(each -> each / count).toArray();
    }

    /** The summed products about the mean. */
    List<Matrix> scatter() {
        List<Matrix> scatter = new ArrayList<>();
        for (Matrix block : products) {
            int from = scatter.size() * Ellipsoid.BLOCK;
            Matrix centred = block.copy();
            for (int j = 0; j < block.rows(); j++) {
                for (int i = 0; i < block.rows(); i++) {
                    centred.set(i, j, block.get(i, j) - sum[from + i] * sum[from + j] / count);
                }
            }
            scatter.add(centred);
        }
        return scatter;
    }

    static List<Matrix> blend(List<Matrix> one, double weight, List<Matrix> other, double otherWeight) {
        return IntStream.range(0, one.size())
                .mapToObj(b -> one.get(b).scale(weight).add(otherWeight, other.get(b)))
                .toList();
    }

    /** The Cholesky factors of a covariance's blocks, with more variance for each channel, row by row. */
    static float[] factors(List<Matrix> covariance, double[] extra) {
        float[] factors = new float
                [covariance.stream()
                        .mapToInt(block -> block.rows() * (block.rows() + 1) / 2)
                        .sum()];
        int at = 0;
        for (int b = 0; b < covariance.size(); b++) {
            Matrix lower = factor(covariance, b, extra).lower();
            for (int i = 0; i < lower.rows(); i++) {
                for (int j = 0; j <= i; j++) {
                    factors[at++] = (float) lower.get(i, j);
                }
            }
        }
        return factors;
    }

    static double logDeterminant(List<Matrix> covariance, double[] extra) {
        return IntStream.range(0, covariance.size())
                .mapToDouble(b -> factor(covariance, b, extra).logDeterminant())
                .sum();
    }

    private static Cholesky factor(List<Matrix> covariance, int block, double[] extra) {
        Matrix widened = covariance.get(block).copy();
        for (int i = 0; i < widened.rows(); i++) {
            widened.set(i, i, widened.get(i, i) * (1 + RIDGE) + extra[block * Ellipsoid.BLOCK + i]);
        }
        return Cholesky.of(widened);
    }
}
