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

    /** Bouts too short for a run, of a signal too smooth for a review: only a solve can tell these regimes apart. */
    private static Labelled shortBouts() {
        Labelled stream = new Regimes(1, 20, 3, 3).inTurn(1600, 40);
        double[][] rows = stream.rows();
        return Streams.changed(stream, (i, c, v) -> rows[i - i % 4][c] + 0.02 * v);
    }

    @ParameterizedTest
    @EnumSource(names = {"LRR", "LRS", "ORLRS", "ILRR", "LATRSLRR"})
    void eachMethodSplitsWhatTheStreamAloneCannot(Method method) {
        List<Sample> samples = Run.samples(shortBouts());
        StreamModel model = StreamModel.create(DEFAULTS.withMethod(method));
        model.accept(samples);
        assertThat(model.nextId()).isEqualTo(1);

        model.adopt(model.beginSolve().run(Progress.NONE));

        assertThat(model.view().lastSolve().method()).isEqualToIgnoringCase(method.name());
        assertThat(new Run(shortBouts().labels(), model.accept(samples), List.of(), model).accuracy())
                .isGreaterThan(0.98);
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

    @Test
    void aSolveThatIsOvertakenChangesNoId() {
        StreamModel model = StreamModel.create(DEFAULTS);
        model.accept(Run.samples(shortBouts()));
        Solve.Result late = model.beginSolve().run(Progress.NONE);
        model.adopt(model.beginSolve().run(Progress.NONE));

        model.adopt(late);

        assertThat(model.view().clusters()).extracting(ModelView.Cluster::id).containsExactly(0, 1);
    }
}
