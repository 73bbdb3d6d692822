package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TeachingTest {
    private static final List<Sample> TONES = Signals.timed(Signals.tones(1, 15_000, 1000, 0.03, 0.1, 0.3));

    @Test
    void aTaughtStretchNamesItsRegimeUnderTheSameIdAndTheRestAreStillFound() {
        StreamModel model = StreamModel.create(DEFAULTS);
        int before = model.acceptAndSolve(TONES.subList(0, 2000)).get(1900).cluster();
        assertThat(model.teach("cleaning", 1_100_000, 1_800_000)).isEqualTo(before);
        List<Answer> answers = model.acceptAndSolve(TONES.subList(2000, 6000));
        assertThat(answers.subList(2100, 2900)).allMatch(answer -> "cleaning".equals(answer.name()));
        assertThat(answers.subList(3100, 3900)).allMatch(answer -> answer.name() == null);
        assertThat(model.view().clusters()).hasSize(3);
    }

    @Test
    void stretchesWithOneNameAreOneRegimeForGood() {
        StreamModel model = StreamModel.create(DEFAULTS);
        model.acceptAndSolve(TONES.subList(0, 3000));
        int id = model.teach("running", 100_000, 900_000);
        assertThat(model.teach("running", 2_100_000, 2_900_000)).isEqualTo(id);
        assertFirstAndThirdAreOne(StreamModel.restore(model.state(), DEFAULTS), id);
    }

    @Test
    void aMergeKeepsTheFirstIdForGood() {
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> answers = model.acceptAndSolve(TONES.subList(0, 3000));
        int id = answers.get(2900).cluster();
        model.merge(List.of(id, answers.get(900).cluster()));
        assertFirstAndThirdAreOne(model, id);
    }

    @Test
    void stretchesWithDifferentNamesAreNeverJoined() {
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Sample> samples = Signals.timed(Signals.tones(2, 12_000, 1000, 0.1));
        model.acceptAndSolve(samples.subList(0, 2000));
        model.teach("day", 100_000, 900_000);
        model.teach("night", 1_100_000, 1_900_000);
        model.acceptAndSolve(samples.subList(2000, 12_000));
        assertThat(model.view().clusters()).extracting(ModelView.Cluster::name).contains("day", "night");
    }

    @Test
    void aLessonMayComeSampleBySample() {
        StreamModel model = StreamModel.create(DEFAULTS);
        for (int i = 0; i < 3000; i++) {
            model.acceptAndSolve(TONES.subList(i, i + 1));
            if (i % 1000 < 300) {
                model.teachLatest("tone " + i / 1000, 1);
            }
        }
        List<Answer> answers = model.acceptAndSolve(TONES.subList(3000, 9000));
        assertThat(IntStream.range(0, 6000)
                        .filter(i ->
                                ("tone " + i / 1000 % 3).equals(answers.get(i).name()))
                        .count())
                .isGreaterThan(5700);
    }

    @Test
    void whatCannotBeDoneSaysWhy() {
        StreamModel model = StreamModel.create(DEFAULTS);
        model.acceptAndSolve(TONES.subList(0, 500));
        assertThatThrownBy(() -> model.teach("later", 600_000, 700_000)).hasMessageContaining("no sample from 600000");
        assertThatThrownBy(() -> model.merge(List.of(0, 9))).hasMessage("there is no regime 9");
        assertThatThrownBy(() -> model.merge(List.of(0, 0))).hasMessageContaining("two different ids");
    }

    private static void assertFirstAndThirdAreOne(StreamModel model, int id) {
        List<Answer> answers = model.acceptAndSolve(TONES.subList(3000, 15_000));
        assertThat(IntStream.range(0, answers.size())
                        .filter(i -> (answers.get(i).cluster() == id) == (i / 1000 % 3 != 1))
                        .count())
                .isGreaterThan(11_000);
    }
}
