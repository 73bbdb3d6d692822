package dev.subspan.solver.ilrr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.score.Scores;
import dev.subspan.solver.Progress;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.lrr.Lrr;
import dev.subspan.solver.motion.Film;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IlrrTest {

    private final Random random = new Random(1);

    /** The paper's subspaces of dimension 4, each a rotation of the one before, with 40 samples in each. */
    private Matrix subspaces(int channels, int count) {
        Matrix basis = Matrix.gaussian(channels, 4, random).orthonormal();
        Matrix rotation = Matrix.gaussian(channels, channels, random).orthonormal();
        Matrix samples = Matrix.zeros(channels, 40 * count);
        for (int i = 0; i < count; i++) {
            double[] block = basis.times(Matrix.gaussian(4, 40, random)).data();
            System.arraycopy(block, 0, samples.data(), i * block.length, block.length);
            basis = rotation.times(basis);
        }
        return samples;
    }

    private static Ilrr.Result solve(Matrix m, double lambda) {
        return Ilrr.solve(m, Ilrr.Options.of(lambda), Progress.NONE);
    }

    private static double objective(Lrr.Result result, double lambda) {
        return Arrays.stream(Svd.of(result.z()).values()).sum()
                + lambda * Arrays.stream(result.errors().columnNorms()).sum();
    }

    private double nmi(Lrr.Result result) {
        int[] truth = IntStream.range(0, 200).map(j -> j / 40).toArray();
        return Scores.nmi(
                truth, Spectral.of(Affinity.ofCoefficients(result.z()), 5).labels(5, random));
    }

    @Test
    void thePapersSyntheticExperiment() {
        Matrix samples = subspaces(200, 5);
        double[] lengths = samples.columnNorms();
        for (int j = 0; j < 200; j += 10) {
            for (int i = 0; i < 200; i++) {
                samples.set(i, j, samples.get(i, j) + 0.1 * lengths[j] * random.nextGaussian());
            }
        }
        Matrix seen = Film.hide(samples, 0.3, 1);
        Matrix zeroFilled = seen.copy();
        Arrays.setAll(zeroFilled.data(), i -> Double.isNaN(seen.data()[i]) ? 0 : seen.data()[i]);

        double ilrr = nmi(solve(seen, 0.1).representation());
        assertThat(ilrr).isGreaterThan(0.9);
        assertThat(nmi(Lrr.solve(zeroFilled, Lrr.Options.of(0.1), Progress.NONE)))
                .isLessThan(ilrr - 0.1);
    }

    @Test
    void meetsItsConstraintsAndRecoversCleanSamples() {
        Matrix samples = subspaces(40, 3);
        Matrix seen = Film.hide(samples, 0.7, 1);
        Ilrr.Result result = solve(seen, 1);
        Matrix d = result.completed();
        Lrr.Result found = result.representation();

        assertThat(found.convergence().converged()).isTrue();
        assertThat(d.minus(d.times(found.z())).minus(found.errors()).maxAbs()).isLessThan(1e-4);
        assertThat(IntStream.range(0, d.data().length))
                .allMatch(i -> Double.isNaN(seen.data()[i]) || d.data()[i] == seen.data()[i]);
        assertThat(d.minus(samples).norm() / samples.norm()).isLessThan(0.02);
        // The true samples have rank 12, so Z = V V' costs 12.
        assertThat(objective(found, 1)).isCloseTo(12, withinPercentage(2));
    }

    @Test
    void withNothingMissingItReachesTheObjectiveOfLrr() {
        Matrix samples = subspaces(40, 3).add(0.02, Matrix.gaussian(40, 120, random));
        double lrr = objective(Lrr.solve(samples, Lrr.Options.of(0.3), Progress.NONE), 0.3);
        assertThat(objective(solve(samples, 0.3).representation(), 0.3)).isCloseTo(lrr, withinPercentage(2));
    }

    @Test
    void theOrderOfTheSamplesChangesNothing() {
        Matrix seen = Film.hide(subspaces(40, 3), 0.7, 1);
        int[] order = IntStream.range(0, 120).map(j -> 7 * j % 120).toArray();
        Ilrr.Result plain = solve(seen, 1);
        Ilrr.Result shuffled = solve(seen.selectColumns(order), 1);
        Matrix z = plain.representation()
                .z()
                .selectColumns(order)
                .transpose()
                .selectColumns(order)
                .transpose();

        assertThat(shuffled.completed()
                        .minus(plain.completed().selectColumns(order))
                        .maxAbs())
                .isLessThan(1e-4);
        assertThat(shuffled.representation().z().minus(z).maxAbs()).isLessThan(1e-4);
    }

    @Test
    void deadChannelsEmptySamplesAndZerosStayFinite() {
        Matrix tall = Film.hide(subspaces(60, 1), 0.7, 1);
        Arrays.fill(tall.data(), 0, 60, Double.NaN);
        IntStream.range(0, 40).forEach(j -> tall.set(5, j, Double.NaN));
        for (Matrix m : new Matrix[] {tall, Film.hide(Matrix.zeros(5, 9), 0.5, 1), Film.hide(tall, 0, 1)}) {
            assertThat(Arrays.stream(solve(m, 1).completed().data())).allMatch(Double::isFinite);
        }
    }
}
