package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.BothBackends;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.baseline.Ssc;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.latent.LatRslrr;
import dev.subspan.solver.latent.Rpca;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** RPCA, LatRSLRR and SSC. */
class LatentTest extends BothBackends {

    private final Labelled clean = Synthetic.subspaces(120, Synthetic.times(3, 2), 30, 0, 1);
    private final Matrix x = Matrix.ofColumns(clean.rows());
    private final Matrix spoiled =
            Matrix.ofColumns(Damage.corrupt(clean, 0.1, 1).rows());

    @Test
    void rpcaRecoversALowRankMatrixFromSparseErrors() {
        Rpca.Result result = Rpca.solve(spoiled, Rpca.usualLambda(spoiled), 1e-7, Progress.NONE);
        assertThat(result.convergence().converged()).isTrue();
        assertThat(spoiled.minus(result.lowRank()).minus(result.errors()).maxAbs())
                .isLessThan(1e-5);
        assertThat(spoiled.minus(x).norm()).isGreaterThan(x.norm());
        assertThat(result.lowRank().minus(x).norm()).isLessThan(0.02 * x.norm());
    }

    /** The paper's experiment of corrupted pixels, on known subspaces. */
    @Test
    void latRslrrClustersSamplesWithATenthOfTheirEntriesCorrupted() {
        Matrix recovered = Rpca.solve(spoiled, Rpca.usualLambda(spoiled), 1e-5, Progress.NONE)
                .lowRank();
        LatRslrr.Result result = LatRslrr.solve(recovered, LatRslrr.Options.of(6), Progress.NONE);
        Graph graph = Graph.strongest(Affinity.ofAngles(Affinity.shape(result.z()), 4), 10);
        assertThat(result.convergence().converged()).isTrue();
        assertThat(result.projection().rowGram().minus(Matrix.identity(6)).maxAbs())
                .isLessThan(1e-8);
        assertThat(result.projection().times(x).norm()).isCloseTo(x.norm(), within(0.01));
        assertThat(Scores.accuracy(clean.labels(), Spectral.of(graph, 3).labels(3, new Random(1))))
                .isEqualTo(1);
    }

    @Test
    void learningTheProjectionLowersTheObjective() {
        var exact = new LatRslrr.Options(20, 0.1, 0.01, 10, 2, new Schedule(0.1, 1.3, 1e-6, 200));
        LatRslrr.Result result = LatRslrr.solve(spoiled, exact, Progress.NONE);
        assertThat(result.objectives()[1]).isLessThan(result.objectives()[0]);
    }

    @Test
    void sscRepresentsEachSampleByOthersOfItsOwnSubspace() {
        Ssc.Result result = Ssc.solve(x, 50, Progress.NONE);
        Matrix z = result.z();
        assertThat(result.convergence().converged()).isTrue();
        // At the minimum no sample correlates with a residual by more than 1 / lambda.
        assertThat(x.transposeTimes(x.minus(x.times(z))).maxAbs() * result.lambda())
                .isCloseTo(1, within(0.2));
        for (int i = 0; i < 90; i++) {
            for (int j = 0; j < 90; j++) {
                assertThat(i != j && i / 30 == j / 30 ? 0 : z.get(i, j)).isZero();
            }
        }
    }
}
