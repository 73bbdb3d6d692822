package dev.subspan.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ScoresTest {

    @Test
    void accuracyMatchesClustersToClassesOneToOne() {
        assertThat(Scores.accuracy(new int[] {0, 0, 0, 1, 1}, new int[] {7, 7, 3, 5, 5}))
                .isEqualTo(0.8);
    }

    @Test
    void unansweredRowsAreWrong() {
        assertThat(Scores.accuracy(new int[] {0, 0, 1, 1}, new int[] {-1, -1, 0, 0}))
                .isEqualTo(0.5);
    }

    @Test
    void nmiOfAClassCutInTwo() {
        assertThat(Scores.nmi(new int[] {0, 0, 1, 1}, new int[] {0, 0, 1, 2})).isCloseTo(0.8, within(1e-12));
    }

    @Test
    void aucCountsTiesAsAHalf() {
        assertThat(Scores.auc(new boolean[] {false, false, true, true}, new double[] {1, 2, 2, 3}))
                .isEqualTo(0.875);
    }

    @Property(seed = "1", tries = 200)
    void matchingIsAsHeavyAsTheBestOfAll(
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 5) int columns,
            @ForAll long seed) {
        Random random = new Random(seed);
        double[][] weights = new double[rows][];
        for (int i = 0; i < rows; i++) {
            weights[i] = random.ints(columns, 0, 9).asDoubleStream().toArray();
        }
        int[] match = Matching.heaviest(weights);
        double total = 0;
        for (int i = 0; i < rows; i++) {
            total += match[i] < 0 ? 0 : weights[i][match[i]];
        }
        assertThat(total).isEqualTo(best(weights, 0, 0));
    }

    private static double best(double[][] weights, int row, int taken) {
        if (row == weights.length) {
            return 0;
        }
        double best = best(weights, row + 1, taken);
        for (int j = 0; j < weights[row].length; j++) {
            if ((taken >> j & 1) == 0) {
                best = Math.max(best, weights[row][j] + best(weights, row + 1, taken | 1 << j));
            }
        }
        return best;
    }
}
