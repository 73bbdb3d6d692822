package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentsTest {
    private static final List<Sample> TONES = Signals.timed(Signals.tones(1, 6000, 700, 0.03, 0.1, 0.3));

    @ParameterizedTest
    @ValueSource(ints = {0, 7, 512, 2000})
    void segmentsCoverEachSampleOnceAndAgreeWithTheSettledAnswers(int settle) {
        StreamModel model = StreamModel.create(DEFAULTS.withSettle(settle));
        List<Answer> settled = new ArrayList<>();
        model.onSettled(settled::add);
        model.acceptAndSolve(TONES);
        assertThat(settled).hasSize(TONES.size() - settle);
        model.settleAll();
        List<Segment> segments = model.drainSegments();
        long next = 0;
        int previous = -1;
        for (int s = 0; s < segments.size(); s += 2) {
            Segment start = segments.get(s);
            Segment end = segments.get(s + 1);
            assertThat(start).isEqualTo(new Segment(end.cluster(), null, previous, next, 1, 1000 * next, null, false));
            assertThat(settled.subList((int) next, (int) (next + end.samples())))
                    .allMatch(answer -> answer.cluster() == end.cluster());
            next += end.samples();
            previous = end.cluster();
            assertThat(end.end()).isEqualTo(1000 * (next - 1));
        }
        assertThat(next).isEqualTo(TONES.size());
    }

    @Test
    void smoothingPutsEachChangeWhereItWas() {
        List<Answer> settled = settled(TONES);
        int[] truth = IntStream.range(0, TONES.size()).map(i -> i / 700 % 3).toArray();
        assertThat(new Run(truth, settled, List.of(), null).accuracy()).isGreaterThan(0.96);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
    void aJumpBetweenPlainLevelsIsSettledAtItsVerySample(int seed) {
        double[][] levels = {{10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}};
        Random random = new Random(seed);
        List<Sample> samples = new ArrayList<>();
        List<Integer> truth = new ArrayList<>();
        for (int level : new int[] {0, 1, 2, 0, 1, 0, 1}) {
            for (int left = random.nextInt(300, 2000); left > 0; left--) {
                samples.add(Sample.of(Arrays.stream(levels[level])
                        .map(value -> value + random.nextGaussian())
                        .toArray()));
                truth.add(level);
            }
        }
        assertThat(settled(samples)).extracting(Answer::cluster).isEqualTo(truth);
    }

    @Test
    void aStreamCutShortSettlesAlikeButForItsEnd() {
        assertThat(settled(TONES.subList(0, 2345)).subList(0, 2345 - 512))
                .isEqualTo(settled(TONES).subList(0, 2345 - 512));
    }

    @Test
    void aRejectedSampleKeepsItsPlaceAmongTheSettledAnswers() {
        List<Sample> samples = new ArrayList<>(TONES.subList(0, 1000));
        samples.add(300, Sample.of(1, 2));
        assertThat(settled(samples))
                .hasSize(1001)
                .filteredOn(answer -> answer.cluster() < 0)
                .hasSize(1);
        assertThat(settled(samples).get(300).reason()).contains("wrong width");
    }

    @Test
    void aStreamWithNoTimeOrderHasNone() {
        assertThat(Run.of(Regimes.five(1).interleaved(3000)).model().drainSegments())
                .isEmpty();
    }

    @Test
    void anEventHasTheTimeOfTheSampleThatCausedIt() {
        StreamModel model = StreamModel.create(DEFAULTS);
        model.acceptAndSolve(TONES);
        assertThat(model.drainEvents())
                .isNotEmpty()
                .allMatch(event -> event.sampleTime() == 1000 * (event.position() - 1));
    }

    private static List<Answer> settled(List<Sample> samples) {
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> settled = new ArrayList<>();
        model.onSettled(settled::add);
        model.acceptAndSolve(samples);
        model.settleAll();
        return settled;
    }
}
