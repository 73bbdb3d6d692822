package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.segment.Hop;
import dev.subspan.sim.Pump;
import dev.subspan.solver.Progress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where and when an early solve runs changes no result, and staggered streams are solved at different samples. */
class EarlySolvesTest {
    private static final List<Consumer<StreamModel>> USES = List.of(
            model -> {},
            StreamModel::view,
            StreamModel::state,
            StreamModel::stateOfRegimes,
            StreamModel::settleAll,
            StreamModel::hidesFinerRegimes,
            model -> IntStream.range(0, 10).forEach(id -> model.name(id, "name " + id)),
            model -> model.teachLatest("taught", 30),
            model -> model.adopt(model.beginSolve().run(Progress.NONE)),
            model -> model.reserveIds(model.outline().samples() > 2000 ? 500 : 0),
            model -> {
                model.freeze(true);
                model.freeze(false);
            });

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aSolveThatIsLeftPendingGivesTheSameModelWhateverComesNext(int seed) {
        Random random = new Random(seed);
        StreamModel eager = StreamModel.create(Run.DEFAULTS);
        StreamModel lazy = StreamModel.create(Run.DEFAULTS);
        List<Sample> samples = pump(seed, 4000);
        int left = 0;
        for (int from = 0; from < samples.size(); from += Hop.LENGTH) {
            List<Sample> hop = samples.subList(from, from + Hop.LENGTH);
            assertThat(lazy.acceptLeavingSolve(hop)).isEqualTo(eager.accept(hop));
            if (lazy.pendingSolve() != null) {
                if (random.nextBoolean()) {
                    CompletableFuture.runAsync(lazy.pendingSolve());
                }
                Consumer<StreamModel> use = USES.get((seed + left++) % USES.size());
                use.accept(eager);
                use.accept(lazy);
            }
        }
        assertThat(left).isGreaterThan(USES.size());
        assertThat(ModelFile.encode(lazy.state())).isEqualTo(ModelFile.encode(eager.state()));
    }

    @Test
    void aPendingSolveChangesNothingUntilItIsFinished() {
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        int born = 0;
        for (Sample sample : pump(1, 3000)) {
            model.acceptLeavingSolve(List.of(sample));
            if (model.pendingSolve() != null) {
                int before = model.nextId();
                model.pendingSolve().run();
                assertThat(model.nextId()).isEqualTo(before);
                model.finishSolve();
                assertThat(model.pendingSolve()).isNull();
                born += model.nextId() - before;
            }
        }
        assertThat(born).isPositive();
    }

    @Test
    void copiesOfACalmStreamAreSolvedAtDifferentSamplesIfTheyAreStaggered() {
        int streams = 32;
        Map<Integer, Integer> solvesAt = new HashMap<>();
        List<Sample> samples = Run.samples(Signals.noise(1, 600, 0.8));
        for (int s = 0; s < streams; s++) {
            StreamModel model = StreamModel.create(Run.DEFAULTS);
            model.stagger(Math.pow(2, (double) s / streams));
            solvedAt(model, samples).forEach(position -> solvesAt.merge(position, 1, Integer::sum));
        }
        // Unstaggered, all would be solved at every fourth hop.
        assertThat(solvesAt.values())
                .hasSizeGreaterThan(
                        2 * solvedAt(StreamModel.create(Run.DEFAULTS), samples).size())
                .allMatch(together -> together < streams * 2 / 3);
    }

    @Test
    void aStaggerIsSavedFromTheFirstSampleOnButNotHandedOnByATemplate() throws Exception {
        List<Sample> samples = pump(2, 1500);
        StreamModel model = StreamModel.create(Run.DEFAULTS);
        model.stagger(1.5);
        StreamModel restored = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), Run.DEFAULTS);
        assertThat(solvedAt(restored, samples))
                .isEqualTo(solvedAt(model, samples))
                .isNotEqualTo(solvedAt(StreamModel.create(Run.DEFAULTS), samples));
        assertThat(StreamModel.fromTemplate(model.state(), Run.DEFAULTS)
                        .state()
                        .dynamics()
                        .stagger())
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.99, 2.01, Double.NaN})
    void aStaggerOutOfRangeIsRefused(double factor) {
        assertThatThrownBy(() -> StreamModel.create(Run.DEFAULTS).stagger(factor))
                .hasMessageContaining("from 1 to 2");
    }

    private static List<Integer> solvedAt(StreamModel model, List<Sample> samples) {
        List<Integer> positions = new ArrayList<>();
        for (int i = 0; i < samples.size(); i++) {
            model.acceptLeavingSolve(samples.subList(i, i + 1));
            if (model.pendingSolve() != null) {
                positions.add(i + 1);
            }
        }
        return positions;
    }

    private static List<Sample> pump(int seed, int count) {
        Pump pump = Pump.healthy(seed);
        return IntStream.range(0, count)
                .mapToObj(i -> new Sample(null, 1000L * i, Pump.CHANNELS, pump.next()))
                .toList();
    }
}
