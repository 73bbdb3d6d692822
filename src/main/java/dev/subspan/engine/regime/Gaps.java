package dev.subspan.engine.regime;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;

/**
 * The values of a sample's missing channels that bring it nearest to a subspace. With B the missing channels' rows of
 * the projector A, they are (I − B B')⁻¹ B A'y = B (I − B'B)⁻¹ A'y, and the smaller system is the one solved.
 */
public final class Gaps {

    private final Matrix projector;
    private final int[] missing;

    public Gaps(Matrix projector, int[] missing) {
        this.projector = projector;
        this.missing = missing;
    }

    /** Fills y, which is centred and zero in its gaps. Returns log det(I − B B'). */
    public double fill(double[] y) {
        int rank = projector.columns();
        boolean fewGaps = missing.length <= rank;
        // Either way each column of this is one vector of the Gram matrix.
        Matrix part = fewGaps ? Matrix.zeros(rank, missing.length) : Matrix.zeros(missing.length, rank);
        for (int j = 0; j < rank; j++) {
            for (int i = 0; i < missing.length; i++) {
                part.set(fewGaps ? j : i, fewGaps ? i : j, projector.get(missing[i], j));
            }
        }
        SmallCholesky system = SmallCholesky.ofIdentityPlusGram(-1, part);
        double[] along = Rows.project(projector, y);
        double[] values = new double[missing.length];
        if (fewGaps) {
            values = system.solve(Rows.project(part, along));
        } else {
            double[] weights = system.solve(along);
            for (int j = 0; j < rank; j++) {
                Rows.addColumn(values, weights[j], part, j);
            }
        }
        for (int i = 0; i < missing.length; i++) {
            y[missing[i]] = values[i];
        }
        return system.logDeterminant();
    }
}
