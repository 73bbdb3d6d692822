package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The right regimes are found with no k. */
class RegimesTest {

    static Stream<Named<Labelled>> fiveSubspaces() {
        return Stream.of(
                Named.of("interleaved", Regimes.five(1).interleaved(6000)),
                Named.of("in turn", Regimes.five(2).inTurn(6000, 300)),
                Named.of(
                        "in unequal units",
                        Streams.withUnequalUnits(Regimes.five(3).interleaved(6000))),
                Named.of("with offsets", Regimes.five(4).withOffsets(3).interleaved(6000)),
                Named.of("near 1e9", Streams.changed(Regimes.five(5).interleaved(6000), (i, c, v) -> 1e9 + v / 100)),
                Named.of("turning", Regimes.five(1).turningIn(40_000).interleaved(36_000)),
                Named.of("with gaps", Streams.withMissing(Regimes.five(7).interleaved(4000), 0.3, 7)));
    }

    @ParameterizedTest
    @MethodSource
    void fiveSubspaces(Labelled stream) {
        Run run = Run.of(stream).from(2000);

        assertThat(run.accuracy()).isGreaterThan(0.99);
        assertThat(run.model().nextId()).isEqualTo(5);
        assertThat(run.falseAlarms()).isLessThan(0.01);
    }

    @Test
    void clustersShowTheirDimensionAndMean() {
        Labelled stream = Streams.changed(Regimes.five(1).inTurn(6000, 600), (i, c, v) -> c == 7 ? 100 + v : v);

        ModelView view = Run.of(stream).model().view();

        assertThat(view.clusters()).extracting(ModelView.Cluster::dimension).containsExactly(3, 5, 7, 9, 11);
        assertThat(view.clusters()).allSatisfy(c -> assertThat(c.mean()[7]).isBetween(99.7, 100.3));
    }

    @Test
    void theChannelThatSetsAClusterApartLeads() {
        Labelled plain = new Regimes(1, 12, 2, 2).inTurn(3000, 500);
        Labelled stream = Streams.changed(plain, (i, c, v) -> c == 4 ? v + 30 * plain.labels()[i] : v);

        ModelView.Cluster second = Run.of(stream).model().view().clusters().get(1);

        assertThat(second.leading().get(0).channel()).isEqualTo("4");
        assertThat(second.leading().get(0).offset()).isPositive();
    }

    @Test
    void timeOrderSettlesSamplesThatAloneAreAmbiguous() {
        Labelled ordered = new Regimes(1, 6, 2, 2, 2).withNoise(0.25).inTurn(9000, 300);
        Run run = Run.of(ordered).from(3000);
        Run alone = new Run(
                run.truth(),
                Run.samples(ordered).stream().skip(3000).map(run.model()::score).toList(),
                run.events(),
                run.model());

        assertThat(run.accuracy()).isGreaterThan(0.98).isGreaterThan(alone.accuracy() + 0.02);
    }

    @Test
    void timeOrderIsDroppedWhenTheStreamLosesIt() {
        Regimes regimes = new Regimes(2, 10, 2, 2, 2);
        Run run = Run.of(regimes.stream(10_000, i -> i < 6000 ? i / 300 % 3 : regimes.any(3)));

        assertThat(run.from(7000).accuracy()).isGreaterThan(0.99);
    }

    @Test
    void aSlowSignalIsNotCutIntoPieces() {
        Random random = new Random(1);
        double[][][] loadings = new double[2][3][20];
        Arrays.stream(loadings).flatMap(Arrays::stream).forEach(row -> Arrays.setAll(row, c -> random.nextGaussian()));
        double[] causes = {1, -1, 1};
        Labelled noise = new Regimes(1, 20, 0, 0).inTurn(12_000, 1500);
        for (int i = 0; i < noise.rows().length; i++) {
            for (int j = 0; j < causes.length; j++) {
                causes[j] = 0.998 * causes[j] + 0.063 * random.nextGaussian();
                for (int c = 0; c < 20; c++) {
                    noise.rows()[i][c] += causes[j] * loadings[noise.labels()[i]][j][c];
                }
            }
        }

        Run run = Run.of(noise);

        assertThat(run.model().nextId()).isLessThanOrEqualTo(4);
        assertThat(run.accuracy()).isGreaterThan(0.9);
    }

    @Test
    void wideSamplesTakeMemoryByChannelsTimesRank() {
        int width = 2000;
        Run run = Run.of(new Regimes(1, width, 3, 5).inTurn(1200, 200)).from(400);

        assertThat(run.accuracy()).isEqualTo(1);
        assertThat(run.model().state().sensors().learned().clusters())
                .allSatisfy(
                        cluster -> assertThat(cluster.moments().axes().length).isLessThanOrEqualTo(48 * width));
    }

    @Test
    void activitiesInBouts() {
        Run run = Run.of(Streams.inBouts(SharedData.load("activities_p1.csv.gz"), 250, 1));

        assertThat(run.accuracy()).isGreaterThan(0.78);
        assertThat(run.nmi()).isGreaterThan(0.84);
        assertThat(run.model().nextId()).isLessThanOrEqualTo(40);
    }
}
