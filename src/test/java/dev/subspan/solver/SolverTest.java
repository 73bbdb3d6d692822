package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.Matrix;
import dev.subspan.score.Scores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolverTest {

    private static final SolverOptions SENSORS = SolverOptions.defaults(Preset.SENSORS);

    private final Labelled data = Synthetic.subspaces(24, Synthetic.times(3, 4), 50, 0.02, 1);

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "KMEANS")
    void everyMethodFindsTheSubspacesWithOrWithoutK(Method method) {
        for (int k : new int[] {3, 0}) {
            Solution solution =
                    Solver.solve(data.rows(), SENSORS.withMethod(method).withK(k));
            assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
            assertThat(solution.converged()).isTrue();
            assertThat(solution.method()).isNotEqualTo(Method.AUTO);
        }
    }

    @Test
    void kMeansFindsClustersThatLieApart() {
        Labelled apart = Synthetic.flats(24, Synthetic.times(3, 4), 50, 0.02, 5, 1);
        int[] labels =
                Solver.solve(apart.rows(), SENSORS.withMethod(Method.KMEANS)).labels();
        assertThat(Scores.accuracy(apart.labels(), labels)).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void shufflingTheRowsChangesNothing(Method method) {
        // So noisy that the answer is far from certain.
        double[][] rows =
                Synthetic.subspaces(8, Synthetic.times(3, 3), 30, 0.6, 1).rows();
        Labelled shuffled = new Labelled(rows, IntStream.range(0, rows.length).toArray()).shuffled(1);
        Solution before = Solver.solve(rows, SENSORS.withMethod(method).withK(3));
        Solution after =
                Solver.solve(shuffled.rows(), SENSORS.withMethod(method).withK(3));
        assertThat(after.labels())
                .isEqualTo(Arrays.stream(shuffled.labels())
                        .map(row -> before.labels()[row])
                        .toArray());
        assertThat(after.scores())
                .isEqualTo(Arrays.stream(shuffled.labels())
                        .mapToDouble(row -> before.scores()[row])
                        .toArray());
    }

    @ParameterizedTest
    @EnumSource
    void aSolveReportsProgressAndCanBeCancelled(Method method) {
        List<Double> shares = new ArrayList<>();
        Solver.solve(data.rows(), SENSORS.withMethod(method).withK(3), (stage, done) -> shares.add(done));
        assertThat(shares).isNotEmpty().allSatisfy(share -> assertThat(share).isBetween(0.0, 1.0));
        assertThatThrownBy(() -> Solver.solve(data.rows(), SENSORS.withMethod(method), (stage, done) -> {
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "LRS", "ORLRS"})
    void aStartingPartitionIsRepaired(Method method) {
        int[] start = Synthetic.scrambled(data.labels(), 0.15, 1);
        Arrays.fill(start, 0, 10, -1);
        Solution solution = Solver.refine(data.rows(), start, SENSORS.withMethod(method), Progress.NONE);
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
    }

    @Test
    void aLargeInputIsSolvedOnASampleAndTheRestAssigned() {
        Labelled large = Synthetic.flats(12, Synthetic.times(4, 2), 5000, 0.1, 2, 1);
        Solution solution = Solver.solve(Damage.hide(large, 0.05, 1).rows(), SENSORS.withSampleSize(400));
        assertThat(solution.solvedRows()).isEqualTo(400);
        assertThat(Scores.accuracy(large.labels(), solution.labels())).isGreaterThan(0.999);
        assertThat(Arrays.stream(solution.scores()).filter(score -> score > 1).count())
                .isLessThan(40);
        assertThat(solution.subspaces().stream().mapToInt(Subspace::size).sum()).isEqualTo(20_000);
    }

    @Test
    void outliersTakeNoClusterAndScoreAboveOne() {
        for (double deviation : new double[] {0.2, 1e6}) {
            Labelled spoiled = Damage.withOutliers(data, 12, deviation, 2);
            Solution solution = Solver.solve(spoiled.rows(), SENSORS);
            assertThat(solution.clusters()).isEqualTo(3);
            assertThat(IntStream.range(0, 162)
                            .filter(row -> solution.scores()[row] > 1)
                            .toArray())
                    .isEqualTo(IntStream.range(150, 162).toArray());
        }
    }

    @Test
    void gapsAreFilledInTheInputsUnits() {
        Labelled moved = Damage.map(data, value -> 1e9 + 100 * value);
        Solution solution = Solver.solve(Damage.hide(moved, 0.2, 1).rows(), SENSORS);
        assertThat(solution.method()).isEqualTo(Method.ILRR);
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
        // The noise has a deviation of 0.4 and the values one of 20.
        assertThat(Matrix.ofColumns(solution.cleaned())
                        .minus(Matrix.ofColumns(moved.rows()))
                        .norm())
                .isLessThan(Math.sqrt(150 * 24));
    }

    @Test
    void subspacesAndErrorsDescribeTheInput() {
        Solution solution = Solver.solve(data.rows(), SENSORS);
        for (int row = 0; row < 150; row++) {
            Subspace subspace = solution.subspaces().get(solution.labels()[row]);
            Matrix basis = Matrix.ofColumns(subspace.basis());
            Matrix offset = Matrix.ofColumns(data.rows()[row]).minusColumn(subspace.mean());
            assertThat(subspace.dimension()).isEqualTo(4);
            assertThat(offset.minus(basis.times(basis.transposeTimes(offset))).norm())
                    .isLessThan(0.04);
        }
        assertThat(Arrays.stream(solution.errors()).average().orElseThrow()).isCloseTo(0.018, within(0.004));
    }

    @Test
    void theAffinityTiesRowsOfOneCluster() {
        Solution.Affinity affinity = Solver.solve(
                        data.rows(), SENSORS.withMethod(Method.LRR).withK(3))
                .affinity()
                .orElseThrow();
        double[] weights = new double[2];
        for (int i = 0; i < 150; i++) {
            for (int j = 0; j < 150; j++) {
                weights[affinity.rows()[i] / 50 == affinity.rows()[j] / 50 ? 0 : 1] += affinity.weights()[i][j];
            }
        }
        assertThat(weights[0]).isGreaterThan(100 * weights[1]);
    }

    @Test
    void unsuitableInputIsNamed() {
        assertThatThrownBy(() -> Solver.solve(new double[][] {{1, 2}, {1, Double.NaN}}, SENSORS.withMethod(Method.LRR)))
                .hasMessage("row 1 has a missing value, which lrr cannot take; ilrr and auto can");
        assertThatThrownBy(() -> Solver.solve(new double[][] {{1, 2}, {1}}, SENSORS))
                .hasMessage("row 1 has 1 values, but row 0 has 2");
        assertThatThrownBy(() -> Solver.solve(new double[][] {{Double.POSITIVE_INFINITY}}, SENSORS))
                .hasMessage("row 0 holds an infinite value");
        assertThatThrownBy(() -> Solver.solve(new double[0][], SENSORS)).hasMessage("there are no samples");
    }
}
