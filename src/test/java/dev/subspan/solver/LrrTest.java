package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.BothBackends;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.score.Scores;
import dev.subspan.solver.Tuning.ErrorNorm;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.lrr.Lrr;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LrrTest extends BothBackends {

    private static final Schedule EXACT = new Schedule(0.1, 1.05, 1e-8, 2000);

    private final Labelled clean = Synthetic.subspaces(30, new int[] {2, 3, 4}, 20, 0, 1);
    private final Matrix x = Matrix.ofColumns(clean.rows());

    @Test
    void onCleanIndependentSubspacesZIsTheShapeInteractionMatrixAndBlockDiagonal() {
        Lrr.Result result = Lrr.solve(x, new Lrr.Options(10, ErrorNorm.L21, EXACT), Progress.NONE);
        Matrix z = result.z();
        assertThat(result.convergence().converged()).isTrue();
        assertThat(z.minus(Svd.of(x).first(9).v().rowGram()).maxAbs()).isLessThan(1e-6);
        for (int i = 0; i < 60; i++) {
            for (int j = 0; j < i / 20 * 20; j++) {
                assertThat(z.get(i, j)).isCloseTo(0, within(1e-6));
            }
        }
        Spectral spectral = Spectral.of(Affinity.ofAngles(result.shape(), 4), 10);
        assertThat(spectral.softCount(0.02)).isEqualTo(3);
        assertThat(Scores.accuracy(clean.labels(), spectral.labels(3, new Random(1))))
                .isEqualTo(1);
    }

    @Test
    void eachNormMeetsTheConstraintAndBeatsTheOthersOnItsOwnObjective() {
        Matrix noisy = Matrix.ofColumns(Damage.corrupt(clean, 0.03, 1).rows());
        var results = Arrays.stream(ErrorNorm.values())
                .map(norm -> Lrr.solve(noisy, new Lrr.Options(0.3, norm, EXACT), Progress.NONE))
                .toList();
        for (ErrorNorm norm : ErrorNorm.values()) {
            Lrr.Result own = results.get(norm.ordinal());
            assertThat(noisy.minus(noisy.times(own.z())).minus(own.errors()).maxAbs())
                    .isLessThan(1e-6);
            results.stream()
                    .filter(other -> !other.equals(own))
                    .forEach(other -> assertThat(objective(own, norm)).isLessThan(objective(other, norm)));
        }
    }

    @Test
    void theFrobeniusSolutionIsTheClosedForm() {
        Matrix noisy = x.plus(0.05, Matrix.gaussian(30, 60, new Random(2)));
        Matrix z = Lrr.solve(noisy, new Lrr.Options(2, ErrorNorm.FROBENIUS, EXACT), Progress.NONE)
                .z();
        assertThat(z.minus(ClosedForms.lrsc(Svd.of(noisy), 4).columnGram()).maxAbs())
                .isLessThan(1e-5);
    }

    @Test
    void aCleanDictionaryCorrectsSingleEntries() {
        Matrix spoiled = Matrix.ofColumns(Damage.corrupt(clean, 0.03, 1).rows());
        Lrr.Result result = Lrr.solve(spoiled, x, new Lrr.Options(0.3, ErrorNorm.L1, EXACT), Progress.NONE);
        assertThat(spoiled.minus(x).norm()).isGreaterThan(3);
        assertThat(x.times(result.z()).minus(x).norm()).isLessThan(1e-3);
    }

    /** The paper's figure 4. */
    @Test
    void outliersAreExactlyTheColumnsOfEAndTheRowSpaceIsRecovered() {
        Labelled inliers = Synthetic.subspaces(200, Synthetic.times(5, 4), 40, 0, 1);
        Matrix all = Matrix.ofColumns(
                Damage.withOutliers(inliers, 50, 3 * 0.8 / Math.sqrt(200), 2).rows());
        Lrr.Result result =
                Lrr.solve(all, new Lrr.Options(0.25, ErrorNorm.L21, new Schedule(0.1, 1.15, 1e-6, 500)), Progress.NONE);
        double[] errors = result.errors().columnNorms();
        assertThat(Arrays.stream(errors, 0, 200).max().orElseThrow()).isLessThan(1e-3);
        assertThat(Arrays.stream(errors, 200, 250).min().orElseThrow()).isGreaterThan(1);
        Matrix recovered = Svd.of(result.z()).first(20).u().firstRows(200);
        Matrix truth = Svd.of(all.firstColumns(200)).first(20).v();
        assertThat(recovered.rowGram().minus(truth.rowGram()).maxAbs()).isLessThan(1e-2);
    }

    /** The paper's figure 3. */
    @Test
    void dependentSubspacesAreStillToldApart() {
        Labelled data = Synthetic.subspaces(200, Synthetic.times(11, 20), 20, 0, 1);
        Lrr.Result result = Lrr.solve(Matrix.ofColumns(data.rows()), Lrr.Options.of(100), Progress.NONE);
        int[] labels = Spectral.of(Affinity.ofAngles(result.shape(), 4), 11).labels(11, new Random(1));
        assertThat(Scores.accuracy(data.labels(), labels)).isGreaterThan(0.7);
    }

    @Test
    void aSolveThatRunsOutOfStepsSaysSo() {
        Lrr.Result result =
                Lrr.solve(x, new Lrr.Options(1, ErrorNorm.L21, new Schedule(0.1, 1.1, 1e-8, 3)), Progress.NONE);
        assertThat(result.convergence().converged()).isFalse();
        assertThat(result.convergence().steps()).isEqualTo(3);
    }

    private static double objective(Lrr.Result result, ErrorNorm norm) {
        Matrix e = result.errors();
        double error = switch (norm) {
            case L21 -> Arrays.stream(e.columnNorms()).sum();
            case L1 -> Arrays.stream(e.data()).map(Math::abs).sum();
            case FROBENIUS -> e.norm() * e.norm();
        };
        return Arrays.stream(Svd.of(result.z()).values()).sum() + 0.3 * error;
    }
}
