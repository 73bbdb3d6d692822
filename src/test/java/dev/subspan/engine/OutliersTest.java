package dev.subspan.engine;

import static dev.subspan.engine.Regimes.OUTLIER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.sim.Pump;
import dev.subspan.sim.PumpState;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OutliersTest {

    @Test
    void scatteredOutliersAreFlaggedAndEarnNoId() {
        Regimes regimes = Regimes.five(1);
        Run run = Run.of(regimes.stream(12_000, i -> regimes.chance(0.05) ? OUTLIER : regimes.any(5)))
                .from(2000);

        assertThat(run.auc()).isGreaterThan(0.99);
        assertThat(run.falseAlarms()).isLessThan(0.01);
        assertThat(run.of(OUTLIER).outlierShare()).isGreaterThan(0.99);
        assertThat(run.model().nextId()).isEqualTo(5);
    }

    @Test
    void aLongBurstOfNoiseIsARegimeOfItsOwnAndBendsNothing() {
        Run run = Run.of(new Regimes(2, 20, 3).stream(4000, i -> i >= 1000 && i < 3000 ? OUTLIER : 0));
        assertThat(run.model().nextId()).isEqualTo(2);
        assertThat(run.between(1000, 1040).outlierShare()).isEqualTo(1);
        assertThat(run.from(3020).clusters()).containsOnly(0);
        assertThat(run.model().view().clusters().get(0).dimension()).isEqualTo(3);
    }

    @Test
    void aHazeOverARegimeDoesNotWidenIt() {
        Random random = new Random(3);
        Labelled stream = Streams.changed(
                new Regimes(3, 12, 3).interleaved(4000), (i, c, v) -> i < 2000 ? v : v + 0.4 * random.nextGaussian());

        assertThat(Run.of(stream).from(2000).answers())
                .filteredOn(answer -> answer.cluster() == 0 && answer.score() <= 1)
                .hasSizeLessThan(200);
    }

    @Test
    void shocksOnARegimeStayOutliers() {
        Pump pump = new Pump(1, 9000);
        double[][] rows = new double[14_000][];
        int[] states = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = pump.next();
            states[i] = pump.state().ordinal();
        }
        Run run = Run.of(new Labelled(rows, states));
        Run shocked = run.of(PumpState.BEARING_FAILING.ordinal());
        assertThat(shocked.outlierShare()).isGreaterThan(0.5);
        assertThat(shocked.usualId())
                .isEqualTo(run.of(PumpState.FULL_LOAD.ordinal()).usualId());
    }

    @Test
    void wildValuesLeaveTheUnitsAlone() {
        Labelled stream = Streams.changed(Regimes.five(4).inTurn(5000, 300), (i, c, v) -> i % 97 == 3 ? 1e30 * v : v);

        assertThat(Run.of(stream).from(2000).accuracy()).isGreaterThan(0.98);
    }

    @Test
    void theFaultyChannelIsBlamed() {
        Labelled stream = new Regimes(5, 12, 3).interleaved(1001);
        stream.rows()[1000][7] += 3;

        Answer answer = Run.of(stream).answers().get(1000);

        assertThat(answer.status()).isEqualTo(Answer.Status.OUTLIER);
        assertThat(answer.blame()).containsExactly("7");
    }

    @Test
    void aChannelMayDieAndComeBack() {
        Labelled stream = Streams.changed(
                Regimes.five(6).inTurn(12_000, 300), (i, c, v) -> c < 5 && i > 3000 && i < 9000 ? Double.NaN : v);

        Run run = Run.of(stream).from(2000);

        assertThat(run.accuracy()).isGreaterThan(0.99);
        assertThat(run.from(7000).falseAlarms()).isLessThan(0.01);
        assertThat(run.model().nextId()).isEqualTo(5);
    }

    @Test
    void aChannelThatStartsLateComesIntoUse() {
        Labelled stream = Streams.changed(
                new Regimes(7, 12, 2, 2).inTurn(30_001, 500), (i, c, v) -> c == 0 && i < 1200 ? Double.NaN : v);
        stream.rows()[30_000][0] += 20;

        Run run = Run.of(stream);

        assertThat(run.model().nextId()).isEqualTo(2);
        assertThat(run.answers().get(30_000).blame()).startsWith("0");
    }
}
