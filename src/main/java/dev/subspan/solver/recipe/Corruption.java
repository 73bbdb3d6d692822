package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Gaps;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The choice for sensor data in which single cells are wrong, here and there in most samples. */
public final class Corruption {
    /** With fewer channels the others cannot outvote a wrong one. */
    private static final int FEWEST_CHANNELS = 20;

    /** A cell is wild beyond so many of its channel's median deviations, which is 3.7 standard ones. */
    private static final double WILD = 5.5;

    private static final double LEAST_SHARE = 0.01;

    /** Corruption falls on samples as chance would have it. A loud regime has the wild cells to itself. */
    private static final double AS_BY_CHANCE = 0.85;

    /** Enough for a latent space. Its cost grows with the cube of this. */
    private static final int ATOMS = 300;

    private Corruption() {}

    /** Whether these samples, one in each column and in any units, are of that kind. Samples with gaps are not. */
    public static boolean isIn(Matrix x) {
        if (x.rows() < FEWEST_CHANNELS || Gaps.any(x)) {
            return false;
        }
        boolean[] hit = new boolean[x.columns()];
        double[] shares = new double[x.rows()];
        Matrix channels = x.transpose();
        for (int c = 0; c < x.rows(); c++) {
            double[] values = channels.column(c);
            double middle = Quantiles.median(values);
            double[] offsets =
                    Arrays.stream(values).map(value -> Math.abs(value - middle)).toArray();
            double limit = WILD * Quantiles.median(offsets);
            for (int j = 0; j < hit.length; j++) {
                hit[j] |= limit > 0 && offsets[j] > limit;
                shares[c] += limit > 0 && offsets[j] > limit ? 1.0 / hit.length : 0;
            }
        }
        double byChance = 1 - Arrays.stream(shares).reduce(1, (clean, share) -> clean * (1 - share));
        long hits = IntStream.range(0, hit.length).filter(j -> hit[j]).count();
        return Quantiles.median(shares) > LEAST_SHARE && hits > AS_BY_CHANCE * byChance * hit.length;
    }

    /** RPCA repairs the cells, and LatRSLRR links the repaired samples. */
    static Clustering solve(Problem problem) {
        Rpca.Result repair = Rpca.solve(problem.x(), Rpca.usualLambda(problem.x()), 1e-3, problem.progress());
        return LatentRecipe.solve(problem.with(repair.lowRank()), ATOMS)
                .after(Method.LATRSLRR, "RPCA", repair.convergence(), repair.lowRank());
    }
}
