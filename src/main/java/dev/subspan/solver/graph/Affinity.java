package dev.subspan.solver.graph;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import java.util.Arrays;

/** Dense, symmetric matrices of how strongly each pair of samples is tied. */
public final class Affinity {

    private Affinity() {}

    /** The size of the cosine between each pair of columns, to a power. */
    public static Matrix ofAngles(Matrix vectors, int power) {
        Matrix affinity = vectors.unitColumns().columnGram();
        double[] values = affinity.data();
        for (int i = 0; i < values.length; i++) {
            values[i] = raise(Math.abs(values[i]), power);
        }
        return affinity;
    }

    /** U √S of Z = U S V', with a column for each row of Z. LRR's affinity is that of its angles. */
    public static Matrix shape(Matrix z) {
        Svd svd = Svd.leading(z, Integer.MAX_VALUE);
        svd = svd.first(svd.rank(1e-4));
        return svd.u()
                .scaleColumns(Arrays.stream(svd.values()).map(Math::sqrt).toArray())
                .transpose();
    }

    /** |Z| + |Z'|. */
    public static Matrix ofCoefficients(Matrix z) {
        Matrix sizes = z.copy();
        Arrays.setAll(sizes.data(), i -> Math.abs(z.data()[i]));
        return sizes.transpose().add(1, sizes);
    }

    static double raise(double base, int power) {
        double result = 1;
        double square = base;
        for (int rest = power; rest > 0; rest >>= 1) {
            result *= (rest & 1) == 1 ? square : 1;
            square *= square;
        }
        return result;
    }
}
