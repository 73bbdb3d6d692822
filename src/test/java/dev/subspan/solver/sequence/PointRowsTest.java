package dev.subspan.solver.sequence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PointRowsTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8})
    void givesTheDistancesOfTheMatrixProducts(int dimensions) {
        Random random = new Random(dimensions);
        Matrix points = Matrix.gaussian(dimensions, 37, random);
        double[] centre = Matrix.gaussian(dimensions, 1, random).data();
        Matrix lower = Cholesky.of(points.rowGram(), 0.1).whitener();
        PointRows rows = new PointRows(points);
        double[] squares = new double[points.columns()];

        rows.squaredDistances(centre, squares);
        assertThat(squares).containsExactly(points.squaredDistances(centre), within(1e-12));
        rows.squaredDistances(centre, lower, squares);
        assertThat(squares)
                .containsExactly(lower.times(points.minusColumn(centre)).squaredColumnNorms(), within(1e-12));
    }
}
