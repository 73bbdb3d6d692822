package dev.subspan.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.subspan.SharedData.Labelled;
import dev.subspan.linalg.BothBackends;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.score.Scores;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.lrs.Lrs;
import dev.subspan.solver.lrs.Orlrs;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** LRS and ORLRS. */
class IndicatorsTest extends BothBackends {

    private static final Lrs.Options LINEAR = new Lrs.Options(1, false, 1e-4, 50);

    @Test
    void theLrsObjectiveNeverRises() {
        Labelled data = Synthetic.flats(10, Synthetic.times(4, 3), 50, 0.1, 0.5, 1);
        int[] start = Synthetic.scrambled(data.labels(), 1, 1);
        for (double p : new double[] {0.1, 0.5, 1}) {
            for (boolean affine : List.of(false, true)) {
                Lrs.Options options = new Lrs.Options(p, affine, 1e-4, 100);
                Lrs.Result result = Lrs.solve(Matrix.ofColumns(data.rows()), start, options, Progress.NONE);
                assertThat(result.convergence().converged()).isTrue();
                assertThat(result.objectives())
                        .hasSizeGreaterThan(3)
                        .isSortedAccordingTo((a, b) -> Double.compare(b, a));
            }
        }
    }

    @Test
    void atPowerOneTheObjectiveIsThePapers() {
        Labelled data = Synthetic.subspaces(10, Synthetic.times(3, 2), 30, 0.05, 1);
        Matrix x = Matrix.ofColumns(data.rows());
        double papers = Arrays.stream(Partitions.members(data.labels()))
                .mapToDouble(members -> Math.pow(nuclear(x.selectColumns(members)), 2))
                .sum();
        Lrs.Result result = Lrs.solve(x, data.labels(), new Lrs.Options(1, false, 1e-16, 0), Progress.NONE);
        assertThat(result.objective()).isCloseTo(papers, withinPercentage(1e-6));
    }

    /** The paper's figure 2: ten starts, and the best objective. */
    @Test
    void restartsSeparatePlanesThatCross() {
        Labelled data = Synthetic.subspaces(3, new int[] {2, 2, 2}, 150, 0.01, 5);
        List<int[]> starts = IntStream.range(0, 10)
                .mapToObj(seed -> Synthetic.scrambled(data.labels(), 1, seed))
                .toList();
        Lrs.Result result =
                Lrs.solve(Matrix.ofColumns(data.rows()), starts, new Lrs.Options(0.5, false, 1e-4, 50), Progress.NONE);
        assertThat(Scores.accuracy(data.labels(), result.labels())).isGreaterThan(0.9);
    }

    /** The paper's figure 3. */
    @Test
    void lrsSolvesThePapersHighDimensionalSet() {
        Labelled data = Synthetic.subspaces(50, new int[] {5, 10, 15, 20, 25}, 50, 0.05, 1)
                .shuffled(1);
        Solution solution = Solver.solve(
                data.rows(),
                SolverOptions.defaults(Preset.SENSORS).withMethod(Method.LRS).withK(5));
        assertThat(Scores.accuracy(data.labels(), solution.labels())).isEqualTo(1);
    }

    @Test
    void onlyAffineLrsSeparatesParallelLines() {
        Random random = new Random(1);
        Matrix x = Matrix.zeros(2, 200);
        int[] truth = IntStream.range(0, 200).map(j -> j % 2).toArray();
        for (int j = 0; j < 200; j++) {
            x.set(0, j, 3 * random.nextGaussian());
            x.set(1, j, 1 + truth[j] + 0.01 * random.nextGaussian());
        }
        int[] start = Synthetic.scrambled(truth, 0.3, 1);
        assertThat(Lrs.solve(x, start, new Lrs.Options(1, true, 1e-4, 50), Progress.NONE)
                        .labels())
                .isEqualTo(truth);
        assertThat(Scores.accuracy(
                        truth, Lrs.solve(x, start, LINEAR, Progress.NONE).labels()))
                .isLessThan(0.8);
    }

    @Test
    void orlrsRepairsScrambledLabelsAndCapsTheOutliers() {
        Labelled inliers = Synthetic.subspaces(50, new int[] {3, 5, 8, 10}, 100, 0.05, 1);
        Labelled data = Damage.withOutliers(inliers, 60, 0.16, 2);
        Matrix x = Matrix.ofColumns(data.rows());
        int[] start = Synthetic.scrambled(data.labels(), 0.2, 3);
        for (double p : new double[] {1, 0.7}) {
            Orlrs.Result result =
                    Orlrs.solve(x, start, Orlrs.Options.of(new Lrs.Options(p, false, 1e-4, 10)), Progress.NONE);
            assertThat(Arrays.copyOf(result.labels(), 400)).as("p %s", p).isEqualTo(inliers.labels());
            assertThat(Arrays.copyOfRange(result.capped(), 400, 460)).containsOnly(true);
            // Below p = 1 the split is not convex, and a sample can stick at the cap.
            assertThat(IntStream.range(0, 400).filter(j -> result.capped()[j]).count())
                    .isLessThanOrEqualTo(p == 1 ? 0 : 2);
            assertThat(x.minus(result.cleaned()).minus(result.errors()).maxAbs())
                    .isLessThan(2e-3);
        }
    }

    @Test
    void theOrlrsObjectiveIsBelowThatOfTakingNothingOrEverythingForError() {
        Matrix x = Matrix.ofColumns(Damage.withOutliers(Synthetic.subspaces(30, new int[] {3}, 80, 0.05, 1), 8, 0.25, 2)
                .rows());
        Orlrs.Options options = new Orlrs.Options(0.35, 0.7, LINEAR, new Schedule(0.3, 1.2, 1e-7, 200));
        Orlrs.Result result = Orlrs.solve(x, new int[88], options, Progress.NONE);
        double lambda = 0.35 * 2 * nuclear(x);
        double errors = Arrays.stream(result.errors().columnNorms())
                .map(length -> Math.min(length, 0.7))
                .sum();
        assertThat(x.minus(result.cleaned()).minus(result.errors()).maxAbs()).isLessThan(1e-6);
        assertThat(Math.pow(nuclear(result.cleaned()), 2) + lambda * errors)
                .isLessThan(Math.pow(nuclear(x), 2))
                .isLessThan(lambda * 88 * 0.7);
    }

    private static double nuclear(Matrix matrix) {
        return Arrays.stream(Svd.of(matrix).values()).sum();
    }
}
