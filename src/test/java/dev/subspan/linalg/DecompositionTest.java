package dev.subspan.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DecompositionTest extends BothBackends {

    @Test
    void productsOfKnownMatrices() {
        Matrix a = new Matrix(2, 3, new double[] {1, 2, 3, 4, 5, 6});
        assertThat(Backend.active()).isEqualTo(backend);
        assertThat(a.timesTranspose(a).data()).containsExactly(35, 44, 44, 56);
        assertThat(a.transposeTimes(a).data()).containsExactly(5, 11, 17, 11, 25, 39, 17, 39, 61);
        assertThat(a.times(Matrix.identity(3)).data()).containsExactly(a.data());
        assertThat(Matrix.zeros(2, 0).times(Matrix.zeros(0, 1)).data()).containsExactly(0, 0);
    }

    @Test
    void decompositionsRebuildTheirMatrixLargestValueFirst() {
        for (int[] shape : new int[][] {{1, 1}, {1, 4}, {7, 3}, {3, 7}, {40, 40}}) {
            double[] values = new Random(1).doubles(shape[0] * shape[1], -1, 1).toArray();
            Matrix a = new Matrix(shape[0], shape[1], values);
            Svd svd = Svd.of(a);
            assertThat(svd.u()
                            .scaleColumns(svd.values())
                            .timesTranspose(svd.v())
                            .data())
                    .containsExactly(values, within(1e-10));
            Matrix gram = a.timesTranspose(a);
            Eigen eigen = Eigen.of(gram);
            assertThat(eigen.vectors()
                            .scaleColumns(eigen.values())
                            .timesTranspose(eigen.vectors())
                            .data())
                    .containsExactly(gram.data(), within(1e-10));
            assertThat(eigen.values()[0]).isCloseTo(svd.values()[0] * svd.values()[0], within(1e-10));
        }
    }

    @Test
    void aNanIsRefusedBeforeItCanHangADecomposition() {
        Matrix bad = new Matrix(1, 1, new double[] {Double.NaN});
        assertThatThrownBy(() -> Svd.of(bad)).hasMessageContaining("NaN");
        assertThatThrownBy(() -> Eigen.of(bad)).hasMessageContaining("NaN");
    }

    @Test
    void gramMatricesAreTheProducts() {
        Matrix a = Matrix.gaussian(9, 4, new Random(1));
        assertThat(a.rowGram().minus(a.timesTranspose(a)).maxAbs()).isLessThan(1e-12);
        assertThat(a.columnGram().minus(a.transposeTimes(a)).maxAbs()).isLessThan(1e-12);
    }

    @Test
    void aRoughDecompositionIsWithinAMillionthOfTheLargestValue() {
        Matrix a = Matrix.gaussian(45, 20, new Random(1));
        for (boolean ofColumns : new boolean[] {true, false}) {
            Matrix gram = ofColumns ? a.columnGram() : a.rowGram();
            double[] exact = Eigen.of(gram).values();
            Eigen rough = Eigen.roughlyOfGram(a, ofColumns);
            Matrix rebuilt = rough.vectors().scaleColumns(rough.values()).timesTranspose(rough.vectors());
            assertThat(rough.values()).containsExactly(exact, within(1e-6 * exact[0]));
            assertThat(rebuilt.minus(gram).maxAbs()).isLessThan(1e-6 * exact[0]);
        }
    }

    @Test
    void aLeadingDecompositionIsTheStartOfTheWholeOne() {
        for (Matrix a : List.of(Matrix.gaussian(60, 90, new Random(1)), Matrix.gaussian(90, 60, new Random(1)))) {
            Svd leading = Svd.leading(a, 5);
            assertThat(leading.values()).containsExactly(Svd.of(a).first(5).values(), within(1e-9));
            assertThat(leading.product().minus(Svd.of(a).first(5).product()).maxAbs())
                    .isLessThan(1e-8);
        }
        assertThat(Svd.leading(Matrix.zeros(3, 4), 2).values()).isEmpty();
    }

    @Test
    void iterationFindsEveryCopyOfARepeatedEigenvalue() {
        double[] values = IntStream.range(0, 200)
                .mapToDouble(i -> i < 4 ? 1 : 0.99 - i / 110.0)
                .toArray();
        Matrix vectors = Matrix.gaussian(200, 200, new Random(1)).orthonormal();
        Matrix a = vectors.scaleColumns(values).timesTranspose(vectors);
        Eigen found = Eigen.leading(a::times, 200, 6, 1e-8);
        assertThat(found.values()).containsExactly(Arrays.copyOf(values, 6), within(1e-10));
        assertThat(a.times(found.vectors())
                        .minus(found.vectors().scaleColumns(found.values()))
                        .maxAbs())
                .isLessThan(1e-8);
        assertThat(found.vectors().columnGram().minus(Matrix.identity(6)).maxAbs())
                .isLessThan(1e-10);
    }

    @Test
    void choleskySolvesAndRefusesAnIndefiniteMatrix() {
        Matrix a = new Matrix(2, 2, new double[] {3, 2, 2, 4});
        Cholesky cholesky = Cholesky.of(a, 1);
        assertThat(cholesky.lower().data()).containsExactly(new double[] {2, 1, 0, 2}, within(1e-12));
        assertThat(cholesky.logDeterminant()).isCloseTo(Math.log(16), within(1e-12));
        assertThat(cholesky.solve(new Matrix(2, 1, new double[] {8, 12})).data())
                .containsExactly(new double[] {1, 2}, within(1e-12));
        assertThatThrownBy(() -> Cholesky.of(a, -3)).hasMessageContaining("not positive definite");
    }

    @Test
    void aRoughDecompositionHasOrthonormalVectorsAtAnySizeAndRank() {
        Random random = new Random(1);
        for (int size : new int[] {1, 2, 3, 8, 33, 64, 65}) {
            double[] halfSilent =
                    IntStream.range(0, size).mapToDouble(i -> (i + 1) % 2).toArray();
            double[] steep =
                    IntStream.range(0, size).mapToDouble(i -> Math.pow(0.3, i)).toArray();
            Matrix full = Matrix.gaussian(size, 2 * size, random);
            for (Matrix a : List.of(
                    full,
                    full.scaleRows(halfSilent),
                    full.scaleRows(steep),
                    Matrix.gaussian(size, 1, random),
                    Matrix.identity(size),
                    Matrix.zeros(size, 2))) {
                Eigen rough = Eigen.roughlyOfGram(a, false);
                Matrix rebuilt = rough.vectors().scaleColumns(rough.values()).timesTranspose(rough.vectors());
                assertThat(rebuilt.minus(a.rowGram()).maxAbs()).isLessThanOrEqualTo(3e-6 * rough.values()[0]);
                assertThat(rough.vectors()
                                .columnGram()
                                .minus(Matrix.identity(size))
                                .maxAbs())
                        .isLessThan(5e-6);
            }
        }
    }
}
