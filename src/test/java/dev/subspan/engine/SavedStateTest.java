package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedStateTest {

    /** Runs, then no order, with outliers, gaps and a late regime: every part of the state is in use. */
    private static Labelled eventful(long seed) {
        Regimes regimes = new Regimes(seed, 12, 2, 3, 3, 2).withOffsets(1);
        Labelled stream = regimes.stream(
                5000, i -> regimes.chance(0.03) ? Regimes.OUTLIER : i < 2500 ? i / 330 % 3 : regimes.any(4));
        return Streams.withMissing(stream, 0.01, seed);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void answersDependNeitherOnBatchesNorOnBeingRestored(long seed) {
        Labelled stream = eventful(seed);
        Run whole = Run.of(stream);
        List<Sample> samples = Run.samples(stream);
        Random random = new Random(seed);
        StreamModel model = StreamModel.create(DEFAULTS);
        List<Answer> answers = new ArrayList<>();

        while (answers.size() < samples.size()) {
            int end = Math.min(samples.size(), answers.size() + 1 + random.nextInt(40));
            answers.addAll(model.acceptAndSolve(samples.subList(answers.size(), end)));
            model = StreamModel.restore(model.state(), DEFAULTS);
        }

        assertThat(answers).isEqualTo(whole.answers());
        assertThat(model.drainEvents()).isEqualTo(whole.events());
        assertThat(model.drainSegments()).isNotEmpty().isEqualTo(whole.model().drainSegments());
    }

    @Test
    void aStateWithoutSamplesAnswersAlikeAndCanGoOnLearning() {
        Labelled stream = eventful(4);
        StreamModel model = Run.of(stream).model();
        StreamModel copy = StreamModel.restore(model.stateWithoutSamples(), DEFAULTS);
        List<Sample> samples = Run.samples(stream);

        assertThat(samples.stream().map(copy::score))
                .isEqualTo(samples.stream().map(model::score).toList());
        copy.acceptAndSolve(samples);
        assertThat(copy.nextId()).isEqualTo(model.nextId());
    }

    @Test
    void theStateDoesNotGrowWithTheStream() {
        Regimes regimes = new Regimes(5, 8, 2, 2, 2).withOffsets(2);
        Labelled stream = regimes.stream(60_000, i -> regimes.chance(0.02) ? Regimes.OUTLIER : i / 700 % 3);

        StreamModel model = Run.of(stream, DEFAULTS.withWindow(3200)).model();
        DynamicsState.Learned state = model.state().dynamics().learned();
        assertThat(state.regimes())
                .hasSize(3)
                .allSatisfy(regime -> assertThat(regime.pending().positions()).hasSizeLessThan(600));
        assertThat(state.window().size() + state.trail().size()).isBetween(200, 270);
        assertThat(model.beginSolve().run(Progress.NONE).summary().samples()).isBetween(3100, 3200);
    }

    @Test
    void aFrozenModelAnswersAndLearnsNothing() {
        List<Sample> samples = Run.samples(Regimes.five(6).inTurn(2000, 1000));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.accept(samples.subList(0, 1000));
        model.freeze(true);

        List<Answer> answers = model.acceptAndSolve(samples.subList(1000, 2000));

        assertThat(answers).allMatch(answer -> answer.status() == Answer.Status.OUTLIER);
        assertThat(model.nextId()).isEqualTo(1);
    }

    @Test
    void aResetForgetsNamesAndReusesNoId() {
        List<Sample> samples = Run.samples(Regimes.five(7).inTurn(1000, 500));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.accept(samples);
        model.name(0, "idle");

        model.reset();
        model.accept(samples);

        assertThat(model.view().clusters()).extracting(ModelView.Cluster::id).containsExactly(2, 3);
        assertThat(model.view().clusters()).allMatch(cluster -> cluster.name() == null);
    }

    @Test
    void optionsThatContradictTheStateAreRefused() {
        StreamModel model = Run.of(Regimes.five(8).inTurn(900, 300)).model();

        assertThatThrownBy(() -> StreamModel.restore(model.state(), DEFAULTS.withK(2)))
                .hasMessage("the model has 3 clusters, but k is 2");
        assertThatThrownBy(() -> StreamModel.restore(model.state(), ModelOptions.defaults(Preset.TRACKING)))
                .hasMessageContaining("the preset is tracking");
    }
}
