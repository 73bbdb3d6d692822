package dev.subspan.engine;

import static dev.subspan.engine.Run.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A stream with no time order takes over what the full solver finds. Each test also runs without it, which must do worse. */
class FullSolveTest {
    private static final Labelled PLANES = new Regimes(1, 60, 5, 5, 5, 5, 5).interleaved(2000);

    @Test
    void facesAreToldApartByTheFullSolveAlone() {
        Labelled faces = SharedData.load("yaleb10.csv.gz").shuffled(2);
        ModelOptions options = ModelOptions.defaults(Preset.IMAGES);
        assertThat(Run.of(faces, options).from(480).accuracy()).isGreaterThan(0.88);
        assertThat(unsolved(faces, options).from(480).accuracy()).isLessThan(0.5);
    }

    @Test
    void corruptCellsGoToLatRslrr() {
        Labelled stream = Streams.withCorruption(PLANES, 0.1, 2);
        Run run = Run.of(stream);
        assertThat(run.from(1200).accuracy()).isGreaterThan(0.97);
        assertThat(unsolved(stream, DEFAULTS).from(1200).accuracy()).isLessThan(0.93);
        assertThat(run.events(Event.Type.SOLVED).get(0).detail())
                .startsWith("latrslrr on 1000 samples: ")
                .endsWith("in another regime");

        Run restored = new Run(
                run.truth(),
                StreamModel.restore(run.model().state(), DEFAULTS).accept(Run.samples(stream)),
                List.of(),
                null);
        assertThat(restored.accuracy()).isGreaterThan(0.97);
    }

    /** With most seeds, early solves have filled the k with regimes that hold no plane. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 6, 7, 10})
    void gapsGoToIlrr(int seed) {
        Labelled stream = Streams.withMissing(PLANES, 0.5, seed);
        Run run = Run.of(stream, DEFAULTS.withK(5));
        assertThat(run.from(1200).accuracy()).isGreaterThan(0.97);
        assertThat(unsolved(stream, DEFAULTS.withK(5)).between(1000, 1300).accuracy())
                .isLessThan(0.9);
        assertThat(run.model().view().lastSolve().method()).isEqualTo("ilrr");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 14})
    void corruptRegimesThatComeInTurnAreFoundToo(int seed) {
        Labelled stream = Streams.withCorruption(Regimes.five(seed).inTurn(10_000, 400), 0.05, seed);
        assertThat(Run.of(stream).from(5000).accuracy()).isGreaterThan(0.95);
    }

    @Test
    void aFrozenModelOfCorruptSamplesAnswersLikeTheirSolve() {
        Labelled stream = Streams.withCorruption(PLANES, 0.1, 3);
        Solution solution = Solver.solve(stream.rows(), SolverOptions.defaults(Preset.SENSORS));
        assertThat(solution.method()).isEqualTo(Method.LATRSLRR);
        StreamModel model = StreamModel.fromClusters(Run.samples(stream), solution.labels(), DEFAULTS);
        model.freeze(true);
        Labelled later = Streams.withCorruption(PLANES, 0.1, 4);
        assertThat(new Run(later.labels(), model.accept(Run.samples(later)), List.of(), model).accuracy())
                .isGreaterThan(0.95);
    }

    @Test
    void anEventNamesNoMethodWhereNoneRan() {
        Run run = Run.of(Signals.noise(1, 1000, 0.8));
        assertThat(run.model().view().lastSolve().method()).isEqualTo(Solve.Summary.NO_METHOD);
        assertThat(run.events(Event.Type.SOLVED))
                .extracting(Event::detail)
                .containsExactly("a search for stretches on 1000 samples: nothing changed");
    }

    private static Run unsolved(Labelled stream, ModelOptions options) {
        StreamModel model = StreamModel.create(options);
        return new Run(stream.labels(), model.accept(Run.samples(stream)), List.of(), model);
    }
}
