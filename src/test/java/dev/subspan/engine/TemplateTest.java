package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TemplateTest {
    private static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.SENSORS);
    private static final int BOUT = 600;

    @Test
    void aNewStreamHasTheFleetsIdsAndNamesButNothingOfItsPast() {
        StreamModel model = StreamModel.fromTemplate(fleet().state(), OPTIONS);
        assertThat(model.view().samples()).isZero();
        assertThat(model.view().clusters()).extracting(ModelView.Cluster::size).containsOnly(0L);
        assertThat(model.drainEvents()).isEmpty();
        assertThat(model.drainSegments()).isEmpty();
        List<Answer> answers = model.acceptAndSolve(bouts(2, 5_000_000, 1, 0));
        assertThat(answers.get(0).name()).isEqualTo("pumping");
        assertThat(answers.get(2 * BOUT - 1).name()).isEqualTo("idle");
        Segment first = model.drainSegments().get(0);
        assertThat(first)
                .isEqualTo(new Segment(answers.get(0).cluster(), "pumping", -1, 0, 1, 5_000_000L, null, false));
        assertThatIllegalArgumentException().isThrownBy(() -> model.teach("old", 0, 2 * BOUT));
    }

    @Test
    void aMachinesOwnRegimeGetsAnIdApartFromTheFleets() {
        StreamModel model = StreamModel.fromTemplate(fleet().state(), OPTIONS);
        List<Answer> answers = model.acceptAndSolve(bouts(2, 0, 0, 2, 1));
        assertThat(answers.get(2 * BOUT - 1).cluster()).isGreaterThanOrEqualTo(1000);
        assertThat(answers.get(2 * BOUT - 1).name()).isNull();
        assertThat(answers.get(3 * BOUT - 1).name()).isEqualTo("pumping");
    }

    @Test
    void streamsOfOneTemplateShareNothingThatChanges() {
        var template = fleet().state();
        List<Answer> before = StreamModel.fromTemplate(template, OPTIONS).acceptAndSolve(bouts(2, 0, 1, 2, 0));
        StreamModel again =
                StreamModel.restore(StreamModel.fromTemplate(template, OPTIONS).state(), OPTIONS);
        assertThat(again.acceptAndSolve(bouts(2, 0, 1, 2, 0))).isEqualTo(before);
    }

    private static StreamModel fleet() {
        StreamModel model = StreamModel.create(OPTIONS);
        List<Answer> answers = model.acceptAndSolve(bouts(1, 0, 0, 1, 0, 1));
        model.name(answers.get(3 * BOUT - 1).cluster(), "idle");
        model.name(answers.get(4 * BOUT - 1).cluster(), "pumping");
        return model;
    }

    private static List<Sample> bouts(long seed, long start, int... regimes) {
        Random random = new Random(seed);
        List<Sample> samples = new ArrayList<>();
        for (int row = 0; row < regimes.length * BOUT; row++) {
            double[] values = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
            values[regimes[row / BOUT]] += 10;
            samples.add(new Sample(null, start + row, null, values));
        }
        return samples;
    }
}
