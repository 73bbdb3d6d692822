package dev.subspan.solver.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuantilesTest {
    @Test
    void selectionAgreesWithSortingAmongTiesAndInfinities() {
        Random random = new Random(1);
        double[] few = {Double.NEGATIVE_INFINITY, -1, 0, Double.MIN_VALUE, 1, Double.MAX_VALUE, Double.POSITIVE_INFINITY
        };
        for (int length = 1; length < 70; length++) {
            double[] tied =
                    random.ints(length, 0, few.length).mapToDouble(i -> few[i]).toArray();
            for (double[] values : new double[][] {tied, random.doubles(length).toArray(), new double[length]}) {
                double[] selected = new double[length];
                Arrays.setAll(selected, i -> Quantiles.select(values.clone(), i));
                assertThat(selected)
                        .containsExactly(Arrays.stream(values).sorted().toArray());
            }
        }
    }
}
