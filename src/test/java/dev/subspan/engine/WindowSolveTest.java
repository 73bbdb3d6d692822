package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.solver.Method;
import dev.subspan.solver.Progress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WindowSolveTest {

    @ParameterizedTest
    @EnumSource(names = {"LRR", "LRS", "ORLRS", "ILRR", "LATRSLRR"})
    void eachMethodRunsOnSamplesAndOnStretches(Method method) {
        for (Labelled stream :
                List.of(new Regimes(1, 20, 3, 3).interleaved(3000), Signals.tones(1, 3000, 500, 0.05, 0.2))) {
            Run run = Run.of(stream, DEFAULTS.withMethod(method));
            assertThat(run.model().view().lastSolve().method()).isEqualToIgnoringCase(method.name());
            assertThat(run.model().view().lastSolve().steps()).isPositive();
            assertThat(run.from(1000).accuracy()).isGreaterThan(0.9);
        }
    }

    @Test
    void aSolveThatIsOvertakenChangesNoId() {
        List<Sample> samples = Run.samples(Regimes.five(1).inTurn(1500, 500));
        StreamModel model = StreamModel.create(DEFAULTS);
        model.accept(samples.subList(0, 1400));
        Solve.Result late = model.beginSolve().run(Progress.NONE);
        model.merge(List.of(0, 1));
        model.adopt(late);
        assertThat(model.view().clusters()).extracting(ModelView.Cluster::id).containsExactly(0, 2);
        assertThat(model.accept(samples.subList(500, 600)).subList(10, 100)).allMatch(answer -> answer.cluster() == 0);
    }

    @Test
    void theWindowChoosesTheMethod() {
        Regimes regimes = new Regimes(2, 12, 2, 2);
        Labelled clean = regimes.inTurn(1100, 250);
        Labelled dirty = regimes.stream(1100, i -> regimes.chance(0.05) ? Regimes.OUTLIER : i / 250 % 2);

        assertThat(Run.of(clean).model().view().lastSolve().method()).isEqualTo("lrr");
        assertThat(Run.of(dirty).model().view().lastSolve().method()).isEqualTo("orlrs");
        assertThat(Run.of(Streams.withMissing(clean, 0.2, 1))
                        .model()
                        .view()
                        .lastSolve()
                        .method())
                .isEqualTo("ilrr");
    }
}
