package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Regimes are told by how the signal moves, and its wander is none. */
class DynamicsTest {
    @Test
    void regimesThatDifferOnlyInFrequencyAreFound() {
        Run run = Run.of(Signals.tones(1, 12_000, 1000, 0.03, 0.1, 0.3));
        assertThat(run.from(3000).accuracy()).isGreaterThan(0.95);
        assertThat(run.model().view().clusters()).hasSize(3);
    }

    @Test
    void theyAreFoundThroughGapsAndSpikes() {
        Labelled tones = Signals.tones(2, 8000, 1000, 0.03, 0.2);
        double[][] rows = IntStream.range(0, 8000)
                .mapToObj(i -> new double[] {
                    i % 211 == 5 ? 1e6 : tones.rows()[i][0],
                    i % 7 == 0 ? Double.NaN : tones.rows()[Math.max(0, i - 2)][0]
                })
                .toArray(double[][]::new);
        Run run = Run.of(new Labelled(rows, tones.labels()));
        assertThat(run.from(2000).accuracy()).isGreaterThan(0.93);
    }

    @Test
    void whiteNoiseIsOneRegime() {
        assertThat(Run.of(Signals.noise(1, 20_000, 0)).ids()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.98, 1})
    void wanderEarnsAtMostOneMoreId(double memory) {
        assertThat(Run.of(Signals.noise(1, 20_000, memory)).ids()).isLessThanOrEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.2})
    void aSlowCycleEarnsAtMostOneMoreId(double noise) {
        assertThat(Run.of(Signals.sine(1, 20_000, 1440, noise)).ids()).isLessThanOrEqualTo(2);
    }

    @Test
    void aWholeRecordingIsCutWhereItChanges() {
        Recording recording = Recording.segment(Signals.timed(Signals.tones(3, 6000, 1000, 0.03, 0.1, 0.3)), DEFAULTS);
        assertThat(recording.answers()).hasSize(6000).noneMatch(answer -> answer.cluster() < 0);
        List<Segment> ended =
                recording.segments().stream().filter(Segment::ended).toList();
        assertThat(ended).hasSize(6);
        for (int s = 0; s < 6; s++) {
            assertThat(ended.get(s).position()).isBetween(1000L * s - 25, 1000L * s + 25);
            assertThat(ended.get(s).cluster()).isEqualTo(ended.get(s % 3).cluster());
        }
        assertThat(recording.model().view().clusters())
                .hasSize(3)
                .allSatisfy(regime -> assertThat(regime.size()).isBetween(1900L, 2050L));
    }

    @Test
    void aFieldThatComesLateJoinsAndTheIdsStay() {
        Labelled stream = new Regimes(7, 6, 2, 2).withOffsets(2).inTurn(12_001, 500);
        stream.rows()[12_000][5] += 30;
        List<String> names = List.of("a", "b", "c", "d", "e", "late");
        List<Sample> samples = IntStream.range(0, stream.rows().length)
                .mapToObj(i -> new Sample(
                        null,
                        null,
                        names.subList(0, i < 2200 ? 5 : 6),
                        Arrays.copyOf(stream.rows()[i], i < 2200 ? 5 : 6)))
                .toList();
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> answers = new ArrayList<>(model.acceptAndSolve(samples.subList(0, 2210)));
        model = StreamModel.restore(model.state(), DEFAULTS);
        answers.addAll(model.acceptAndSolve(samples.subList(2210, samples.size())));
        assertThat(model.view().channels()).isEqualTo(names);
        assertThat(model.view().ignoredChannels()).isEmpty();
        assertThat(new Run(stream.labels(), answers, List.of(), model)
                        .from(1000)
                        .accuracy())
                .isGreaterThan(0.98);
        assertThat(answers.get(12_000).blame()).startsWith("late");
    }

    @Test
    void aSlowRegimeAndAFastOneThatAddUpToWhiteKeepTheirIds() {
        Random random = new Random(1);
        double[][] rows = new double[4900][1];
        int[] labels = new int[rows.length];
        for (int i = 1; i < rows.length; i++) {
            labels[i] = i / 700 % 2;
            rows[i][0] = (labels[i] == 0 ? 0.8 : -0.8) * rows[i - 1][0] + random.nextGaussian();
        }
        Run run = Run.of(new Labelled(rows, labels));
        assertThat(run.model().nextId()).isEqualTo(2);
        assertThat(run.from(1400).accuracy()).isGreaterThan(0.95);
    }
}
