package dev.subspan.service.pipeline.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Summary;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stream has two regimes that lie in one place, and differ only in how they move. The fixture is of its first samples. */
class LightCheckpointTest {
    private static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.SENSORS);
    private static final int BOUT = 700;
    private static final int SAVED = 3 * BOUT;

    private final List<Reading> samples = waves(0);
    private final StreamModel model = StreamModel.create(OPTIONS);
    private final Beginning beginning = new Beginning();

    @ParameterizedTest
    @ValueSource(ints = {1002, 1004})
    void eachStoredFormatOpensAndItsRegimesKeepTheirIds(int format) throws Exception {
        LightCheckpoint stored = LightCheckpoint.decode(fixture(format));
        assertThat(stored.beginning().offset()).isEqualTo(40);
        assertThat(stored.beginning().steps())
                .containsExactly(new Beginning.Step(1000, false), new Beginning.Step(1100, true));

        StreamModel restored = StreamModel.restore(stored.regimes(), OPTIONS);
        List<Answer> answers = restored.acceptAndSolve(samples.subList(SAVED, samples.size()));
        for (int bout = 3; bout < samples.size() / BOUT; bout++) {
            assertThat(answers.subList(bout * BOUT - SAVED + 100, (bout + 1) * BOUT - SAVED))
                    .extracting(Answer::cluster)
                    .as("bout %d", bout)
                    .containsOnly(bout % 2);
        }
    }

    @Test
    void aReaderOfModelFilesTakesItForANewerFormatAndAnyDamageShows() throws IOException {
        byte[] checkpoint = fixture(LightCheckpoint.FORMAT);
        assertThat(LightCheckpoint.isOne(checkpoint)).isTrue();
        assertThatThrownBy(() -> ModelFile.decode(checkpoint)).hasMessageContaining("format " + LightCheckpoint.FORMAT);
        checkpoint[40] ^= 1;
        assertThat(LightCheckpoint.isOne(checkpoint)).isFalse();
    }

    @Test
    void theSamplesGiveTheVeryModelAgainInAnyBatches() throws Exception {
        byte[] light = learn();
        assertThat(light.length).isLessThan(ModelFile.encode(model.state()).length / 20);
        for (int batch : new int[] {1, 100, 333, SAVED}) {
            Rebuild rebuild = rebuild(light, samples.subList(0, SAVED), batch);
            assertThat(rebuild.isFaithful()).isTrue();
            assertThat(ModelFile.encode(rebuild.model.state())).isEqualTo(ModelFile.encode(model.state()));
        }
    }

    @Test
    void fewerOrOtherSamplesAreFoundOut() throws Exception {
        byte[] light = learn();
        assertThat(rebuild(light, samples.subList(0, SAVED - 1), 100).isFaithful())
                .isFalse();

        Rebuild other = rebuild(light, waves(200).subList(0, SAVED), 100);
        assertThat(other.isComplete()).isTrue();
        assertThat(other.model.nextId()).isEqualTo(model.nextId());
        assertThat(other.isFaithful()).isFalse();
    }

    private byte[] learn() {
        beginning.read(40);
        model.accept(samples.subList(0, 1000));
        beginning.took(new Beginning.Step(1000, false));
        Solve solve = model.beginSolve();
        model.accept(samples.subList(1000, 1100));
        beginning.took(new Beginning.Step(1100, true));
        model.adopt(solve.run(Progress.NONE));
        model.accept(samples.subList(1100, SAVED));
        beginning.note(model.drainEvents());
        model.drainSegments();
        return new LightCheckpoint(beginning.state(), model.stateOfRegimes()).encode();
    }

    private Rebuild rebuild(byte[] light, List<Reading> readings, int batch) throws Exception {
        var summary = new Summary(40 + SAVED, model.nextId(), SAVED, 2, false, true);
        var rebuild = new Rebuild(
                "pump",
                null,
                StreamModel.create(OPTIONS),
                LightCheckpoint.decode(light).beginning(),
                summary);
        for (int from = 0; from < readings.size(); from += batch) {
            rebuild.feed(readings.subList(from, Math.min(readings.size(), from + batch)));
        }
        return rebuild;
    }

    private static List<Reading> waves(int start) {
        Random random = new Random(1);
        return IntStream.range(start, start + 7 * BOUT)
                .<Reading>mapToObj(i ->
                        Sample.of(Math.sin(i * (i / BOUT % 2 == 0 ? 0.3 : 1.9)) + 0.05 * random.nextGaussian()))
                .toList();
    }

    private static byte[] fixture(int format) throws IOException {
        try (var in = LightCheckpointTest.class.getResourceAsStream("light-" + format + ".bin")) {
            return in.readAllBytes();
        }
    }
}
