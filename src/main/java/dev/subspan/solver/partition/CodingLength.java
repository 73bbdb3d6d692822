package dev.subspan.solver.partition;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;

/** How many nats a sample it takes to code each cluster as an affine subspace. Shorter is better. */
public final class CodingLength {

    private CodingLength() {}

    /** The length for samples in columns, where variances below {@code eps} count as noise. */
    public static double of(Matrix x, int[] labels, double eps) {
        double total = 0;
        for (int[] members : Partitions.members(labels)) {
            if (members.length > 0) {
                double share = (double) members.length / labels.length;
                total += share * (ofCluster(x.selectColumns(members), eps) - Math.log(share));
            }
        }
        return total;
    }

    /** Half the log-determinant of I + covariance / eps. */
    public static double ofCluster(Matrix members, double eps) {
        Matrix centred = members.centred();
        Matrix gram = centred.rows() <= centred.columns() ? centred.rowGram() : centred.columnGram();
        // Rounding could make the matrix indefinite under a smaller ridge.
        double ridge = Math.max(Math.max(eps * members.columns(), 1e-11 * gram.maxAbs()), 1e-150);
        return Cholesky.of(gram.scale(1 / ridge), 1).logDeterminant() / 2;
    }

    /** The sum of the channels' variances, which is the natural unit of {@code eps}. */
    public static double totalVariance(Matrix x) {
        double norm = x.centred().norm();
        return norm * norm / Math.max(1, x.columns());
    }
}
