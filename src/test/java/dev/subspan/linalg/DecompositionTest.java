package dev.subspan.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"OPENBLAS", "OJALGO"})
class DecompositionTest {

    @Parameter
    Backend backend;

    @BeforeEach
    void choose() {
        backend.use();
    }

    @AfterEach
    void restore() {
        Backend.AUTO.use();
    }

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
}
