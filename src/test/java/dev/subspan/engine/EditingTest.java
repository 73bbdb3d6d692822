package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EditingTest {
    private static final List<Sample> STEPS = Signals.timed(Signals.steps(1, 9000, 1000, 4));

    @Test
    void mergedRegimesAnswerUnderOneIdAndNameAndGetTheirIdsBack() {
        StreamModel model = StreamModel.create(DEFAULTS);
        int third = model.acceptAndSolve(STEPS.subList(0, 3000)).get(2900).cluster();
        model.name(third, "run");
        model.merge(List.of(0, third));
        assertThat(model.view().clusters()).extracting(ModelView.Cluster::name).containsExactly("run", null);
        assertThat(StreamModel.fromTemplate(model.state(), DEFAULTS)
                        .score(STEPS.get(2500))
                        .cluster())
                .isZero();

        model = StreamModel.restore(model.state(), DEFAULTS);
        model.drainSegments();
        List<Answer> merged = model.acceptAndSolve(STEPS.subList(3000, 6000));
        assertThat(List.of(merged.get(500), merged.get(2500)))
                .allMatch(answer -> answer.cluster() == 0 && "run".equals(answer.name()));
        assertThat(model.drainSegments()).isNotEmpty().noneMatch(segment -> segment.cluster() == third);

        model.drainEvents();
        model.editing().alias(Map.of());
        assertThat(model.drainEvents()).extracting(Event::clusters).containsExactly(List.of(0, third));
        List<Answer> parted = model.acceptAndSolve(STEPS.subList(6000, 9000));
        assertThat(List.of(parted.get(500), parted.get(2500)))
                .extracting(Answer::cluster)
                .containsExactly(0, third);
    }

    @Test
    void aFaultWithinARegimeIsLearnedAloneAndForgottenAgain() {
        List<Sample> samples = Signals.timed(Streams.changed(
                Signals.noise(1, 12_000, 0), (i, c, v) -> c == 0 && i % 2000 >= 1500 && i % 2000 < 1700 ? v + 2 : v));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.accept(samples.subList(0, 2000));
        assertThat(model.editing().study(500_000, 700_000, samples).contrast()).isLessThan(1);
        assertThat(model.editing().study(5_000_000, 6_000_000, List.of())).isEqualTo(Stretch.UNKNOWN);
        Stretch fault = model.editing().study(1_500_000, 1_699_000, List.of());
        assertThat(fault.contrast()).isGreaterThan(1);

        int id = model.editing().learn(1_500_000, 1_699_000, List.of());
        model.name(id, "fault");
        List<Answer> answers = model.acceptAndSolve(samples.subList(2000, 10_000));
        assertThat(faults(answers, 1520, 1700)).isGreaterThan(0.8);
        assertThat(faults(answers, 0, 1500)).isLessThan(0.03);

        model.editing().forget(id, fault.regime());
        assertThat(model.acceptAndSolve(samples.subList(10_000, 12_000))).noneMatch(answer -> answer.cluster() == id);
    }

    /** The share of the answers at these places of each 2,000 that are named as the fault. */
    private static double faults(List<Answer> answers, int from, int to) {
        return IntStream.range(0, answers.size())
                .filter(i -> i % 2000 >= from && i % 2000 < to)
                .map(i -> "fault".equals(answers.get(i).name()) ? 1 : 0)
                .average()
                .orElseThrow();
    }
}
