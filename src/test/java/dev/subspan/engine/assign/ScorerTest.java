package dev.subspan.engine.assign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.regime.Subspace;
import dev.subspan.linalg.BothBackends;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.QuickLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScorerTest extends BothBackends {

    private static final int MEMBERS = 100;

    private final Random random = new Random(1);

    @Test
    void costsAreThoseOfFullPrecisionHoweverFarOutRegimesLie() {
        for (int width : new int[] {1, 3, 45, 400}) {
            for (double offset : new double[] {0, 1, 10, 100, 1e4, 1e25}) {
                List<Group> regimes = regimes(width, offset);
                double[][] rows = block(regimes);
                rows[3][0] = width > 1 ? Double.NaN : 0;
                rows[4][0] = 1e60;
                Scorer.Fits fits = new Scorer(subspaces(regimes)).fits(rows, 0);
                for (int i = 0; i < rows.length; i++) {
                    for (int j = 0; j < regimes.size(); j++) {
                        Subspace.Fit exact = regimes.get(j).subspace().fit(rows[i]);
                        assertThat(fits.cost(i, j))
                                .as("%d channels, offset %s, row %d", width, offset, i)
                                .isCloseTo(exact.cost(), within(0.05));
                    }
                }
            }
        }
    }

    @Test
    void aCostDoesNotDependOnHowItsBlockWasCut() {
        List<Group> regimes = regimes(45, 1);
        double[][] rows = block(regimes);
        Scorer scorer = new Scorer(subspaces(regimes));
        double[] whole = scorer.fits(rows, 0).costs();
        for (int from = 0; from < rows.length; from++) {
            int to = from + 1 + random.nextInt(rows.length - from);
            assertThat(scorer.fits(Arrays.copyOfRange(rows, from, to), from).costs())
                    .containsExactly(Arrays.copyOfRange(whole, from * regimes.size(), to * regimes.size()));
        }
    }

    @Test
    void quickLogarithmsAreCloseOverTheWholeRange() {
        random.doubles(10_000, -700, 700)
                .forEach(log -> assertThat(QuickLog.of(Math.exp(log))).isCloseTo(log, within(2e-6)));
    }

    /** Four thin regimes, whose centres lie about so far from zero in each channel. */
    private List<Group> regimes(int width, double offset) {
        List<Group> regimes = new ArrayList<>();
        for (int id = 0; id < 4; id++) {
            Matrix basis = Matrix.gaussian(width, 1 + 3 * id, random);
            Matrix points = basis.times(Matrix.gaussian(basis.columns(), MEMBERS, random))
                    .add(0.01, Matrix.gaussian(width, MEMBERS, random))
                    .minusColumn(Matrix.gaussian(width, 1, random).scale(offset).data());
            double[][] rows =
                    IntStream.range(0, MEMBERS).mapToObj(points::column).toArray(double[][]::new);
            List<Member> samples = IntStream.range(0, MEMBERS)
                    .mapToObj(i -> new Member(i, rows[i], Member.NO_BANDS))
                    .toList();
            regimes.add(Group.of(samples, rows));
        }
        return regimes;
    }

    private static List<Subspace> subspaces(List<Group> regimes) {
        return regimes.stream().map(Group::subspace).toList();
    }

    private static double[][] block(List<Group> regimes) {
        return IntStream.range(0, Scorer.BLOCK)
                .mapToObj(i ->
                        regimes.get(i % regimes.size()).members().get(i).row().clone())
                .toArray(double[][]::new);
    }
}
