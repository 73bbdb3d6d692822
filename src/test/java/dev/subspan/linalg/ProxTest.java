package dev.subspan.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A minimises penalty + |A - M|²/2 exactly when M - A is a subgradient of the penalty at A. */
class ProxTest extends BothBackends {

    private final Matrix m = Matrix.gaussian(8, 13, new Random(1));

    @Test
    void entries() {
        Matrix weights = new Matrix(8, 13, new Random(2).doubles(8 * 13).toArray());
        double[] a = Prox.entries(m, 0.8, weights).data();
        for (int i = 0; i < a.length; i++) {
            double t = 0.8 * weights.data()[i];
            assertThat(m.data()[i] - a[i]).isCloseTo(t * Math.signum(a[i]), within(a[i] == 0 ? t : 1e-12));
        }
        assertThat(Prox.entries(new Matrix(1, 3, new double[] {-2, 0.5, 3}), 1).data())
                .containsExactly(-1, 0, 2);
    }

    @Test
    void columns() {
        Matrix a = Prox.columns(m, 2.5);
        double[] misses = m.minus(a).add(-2.5, a.unitColumns()).columnNorms();
        double[] lengths = a.columnNorms();
        assertThat(Arrays.stream(lengths).filter(length -> length == 0).count()).isBetween(1L, 12L);
        for (int j = 0; j < lengths.length; j++) {
            assertThat(misses[j]).isLessThan(lengths[j] == 0 ? 2.5 : 1e-12);
        }
    }

    @Test
    void spectrum() {
        for (Matrix matrix : List.of(m, m.transpose())) {
            assertNuclearSubgradient(matrix, Prox.spectrum(matrix, 2), 2);
            assertNuclearSubgradient(matrix, Prox.spectrum(matrix, 4), 4);
        }
    }

    @Test
    void squaredSpectrum() {
        Matrix a = Prox.squaredSpectrum(m, 0.2);
        assertNuclearSubgradient(
                m, a, 2 * 0.2 * Arrays.stream(Svd.of(a).values()).sum());
    }

    @Test
    void squaredSpectrumBelowPowerOneIsStationary() {
        double[] before = Svd.of(m).values();
        Svd a = Svd.of(Prox.squaredSpectrum(m, 0.2, 0.5));
        double[] after = a.first(a.rank(1e-7)).values();
        double sum = Arrays.stream(after).map(Math::sqrt).sum();
        assertThat(after.length).isBetween(1, 7);
        for (int i = 0; i < after.length; i++) {
            assertThat(before[i] - after[i]).isCloseTo(0.2 * sum / Math.sqrt(after[i]), within(1e-6));
        }
    }

    /** The capped norm is not convex, so each column is held against every length. */
    @Test
    void cappedColumns() {
        for (double length = 0; length < 4; length += 0.07) {
            double found = Prox.cappedColumns(new Matrix(2, 1, new double[] {0.6 * length, -0.8 * length}), 1, 1.5)
                    .norm();
            for (double other = 0; other < 5; other += 0.01) {
                assertThat(cappedCost(found, length)).isLessThanOrEqualTo(cappedCost(other, length) + 1e-12);
            }
        }
    }

    private static double cappedCost(double kept, double length) {
        return Math.min(kept, 1.5) + (kept - length) * (kept - length) / 2;
    }

    /** G is in t times the nuclear norm's subdifferential at A if its largest value is t at most and tr(G'A) = t |A|*. */
    private static void assertNuclearSubgradient(Matrix m, Matrix a, double t) {
        Matrix g = m.minus(a);
        double inner = Arrays.stream(Eigen.of(g.transposeTimes(a)).values()).sum();
        assertThat(Svd.of(a).rank(1e-9)).isBetween(1, 7);
        assertThat(Svd.of(g).values()[0]).isLessThan(t + 1e-9);
        assertThat(inner).isCloseTo(t * Arrays.stream(Svd.of(a).values()).sum(), within(1e-8));
    }
}
