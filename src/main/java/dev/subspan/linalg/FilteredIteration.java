package dev.subspan.linalg;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * Subspace iteration with a Chebyshev filter. A whole block is iterated because a graph with several components has a
 * repeated top eigenvalue, which Lanczos would find only once.
 */
final class FilteredIteration {

    private static final int MAX_ROUNDS = 40;
    private static final int MAX_DEGREE = 40;
    /** The log of the most that a filter may amplify one column over another, so that the block keeps its rank. */
    private static final double MAX_GROWTH = 14;

    private FilteredIteration() {}

    static Eigen solve(UnaryOperator<Matrix> operator, int size, int count, double tolerance) {
        int width = Math.min(size, count + Math.max(6, count / 4));
        Matrix start = Matrix.zeros(size, width);
        Random random = new Random(1);
        Arrays.setAll(start.data(), i -> random.nextDouble() - 0.5);
        Matrix block = width == size ? Matrix.identity(size) : filter(operator, start, 0.3);
        for (int round = 1; ; round++) {
            Matrix basis = block.orthonormal();
            Matrix image = operator.apply(basis);
            Eigen small = Eigen.of(basis.transposeTimes(image));
            Eigen ritz = new Eigen(small.values(), basis.times(small.vectors()));
            Eigen wanted = ritz.first(count);
            Matrix residual = image.times(small.vectors().firstColumns(count))
                    .minus(wanted.vectors().scaleColumns(wanted.values()));
            if (round == MAX_ROUNDS || Arrays.stream(residual.columnNorms()).allMatch(norm -> norm <= tolerance)) {
                return wanted;
            }
            // The margin keeps the filter working when the wanted values tie with the rest of the block.
            double cut = Math.min(ritz.values()[width - 1], ritz.values()[count - 1] - 0.004);
            block = filter(operator, ritz.vectors(), Math.max(cut, -0.9));
        }
    }

    /** Damps the spectrum from -1 to {@code cut}, and amplifies what is above. */
    private static Matrix filter(UnaryOperator<Matrix> operator, Matrix block, double cut) {
        double centre = (cut - 1) / 2;
        double radius = (cut + 1) / 2;
        double top = (1 - centre) / radius;
        double degree = Math.min(MAX_DEGREE, MAX_GROWTH / Math.log(top + Math.sqrt(top * top - 1)));
        Matrix before = block;
        Matrix now = operator.apply(block).plus(-centre, block).scale(1 / radius);
        double twice = 2 / radius;
        for (int step = 2; step <= degree; step++) {
            Matrix next = operator.apply(now);
            double[] a = next.data();
            double[] b = now.data();
            double[] c = before.data();
            for (int i = 0; i < a.length; i++) {
                a[i] = twice * (a[i] - centre * b[i]) - c[i];
            }
            before = now;
            now = next;
        }
        return now;
    }
}
