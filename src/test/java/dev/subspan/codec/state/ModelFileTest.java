package dev.subspan.codec.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Run;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Signals;
import dev.subspan.engine.StreamModel;
import dev.subspan.solver.Preset;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelFileTest {

    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-2", "format-3"})
    void everyFormatStillOpensAndKeepsItsIdsAndNames(String format) throws Exception {
        check(Fixtures.DIRECTORY.resolve(format));
    }

    /** The fixture was learned from the first 4,400 of these samples. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aModelOfFormatOneGoesOnGivingItsRegimesTheirIds(boolean frozen) {
        Path file = Fixtures.DIRECTORY.resolve("format-1/sensors.model");
        StreamModel stored = ModelFile.read(file, Fixtures.options(Preset.SENSORS));
        StreamModel model = ModelFile.read(file, Fixtures.options(Preset.SENSORS));
        model.freeze(frozen);
        List<Sample> samples = Fixtures.samples(24_400).subList(4400, 24_400);
        List<Answer> answers = model.acceptAndSolve(samples);
        assertThat(IntStream.range(0, samples.size())
                        .filter(i -> stored.score(samples.get(i))
                                .name()
                                .equals(answers.get(i).name()))
                        .count())
                .isGreaterThan(19_000);
        assertThat(model.view().clusters())
                .extracting(ModelView.Cluster::name)
                .containsAll(stored.view().clusters().stream()
                        .map(ModelView.Cluster::name)
                        .toList());
    }

    @Test
    void formatThreeKeepsAMergeAndALevelOfDetail() {
        StreamModel model =
                ModelFile.read(Fixtures.DIRECTORY.resolve("format-3/batches.model"), Fixtures.options(Preset.SENSORS));
        assertThat(model.detail()).isEqualTo(Detail.FINE);
        assertThat(model.view().clusters()).hasSize(3);
        assertThat(model.acceptAndSolve(Fixtures.tank(4000).subList(3000, 4000)).stream()
                        .map(Answer::cluster)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(model.view().clusters().stream()
                        .map(ModelView.Cluster::id)
                        .toList());
    }

    @Test
    void formatThreeKeepsAStagger() {
        StreamModel model = ModelFile.read(
                Fixtures.DIRECTORY.resolve("format-3/staggered.model"), Fixtures.options(Preset.SENSORS));
        assertThat(model.state().dynamics().stagger()).isEqualTo(1.5);
        assertThat(model.view().clusters()).extracting(ModelView.Cluster::name).containsExactly("name 0");
    }

    @Test
    void aMatureModelOfEightChannelsIsSmall() {
        assertThat(ModelFile.encode(
                        Run.of(Signals.steps(1, 30_500, 700, 8)).model().state()))
                .hasSizeLessThan(400_000);
    }

    @Test
    void theCurrentFormatOpens(@TempDir Path directory) throws Exception {
        Fixtures.write(directory);
        check(directory);
    }

    @ParameterizedTest
    @EnumSource(names = {"SENSORS", "TRACKING"})
    void aModelSavedAtRandomSamplesAnswersAsOneNeverInterrupted(Preset preset) throws Exception {
        List<? extends Reading> readings = preset == Preset.TRACKING ? Fixtures.points(50) : Fixtures.samples(6000);
        ModelOptions options = Fixtures.options(preset);
        Random random = new Random(3);
        StreamModel model = StreamModel.create(options);
        List<Answer> answers = new ArrayList<>();
        while (answers.size() < readings.size()) {
            // Short steps at first, so that some fall in the warm-up.
            int to = Math.min(readings.size(), answers.size() + 1 + random.nextInt(15 + answers.size() / 4));
            answers.addAll(model.acceptAndSolve(readings.subList(answers.size(), to)));
            model = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), options);
        }
        assertThat(answers).isEqualTo(StreamModel.create(options).acceptAndSolve(readings));
        assertThat(answers).extracting(Answer::status).contains(Answer.Status.WARMING, Answer.Status.ASSIGNED);
    }

    @Test
    void aNameThatIsNotValidUnicodeCanStillBeSaved() throws Exception {
        ModelOptions options = Fixtures.options(Preset.SENSORS);
        StreamModel model = StreamModel.create(options);
        model.accept(List.of(new Sample(null, null, List.of("a\ud800", "b"), new double[] {1, 2})));
        assertThat(StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), options)
                        .view()
                        .samples())
                .isEqualTo(1);
    }

    @Test
    void anyChangedByteOrCutIsNoticed() {
        byte[] file = ModelFile.encode(
                StreamModel.create(Fixtures.options(Preset.SENSORS)).state());
        for (int i = 0; i < file.length; i++) {
            byte[] changed = file.clone();
            changed[i] ^= 4;
            byte[] cut = Arrays.copyOf(file, i);
            for (byte[] bad : List.of(changed, cut)) {
                assertThatThrownBy(() -> ModelFile.decode(bad))
                        .isInstanceOfSatisfying(
                                ModelFileException.class,
                                e -> assertThat(e.isNewer()).isFalse());
            }
        }
    }

    @Test
    void aNewerFormatIsToldFromDamage() {
        byte[] file = ModelFile.encode(
                StreamModel.create(Fixtures.options(Preset.SENSORS)).state());
        var crc = new CRC32C();
        crc.update(ByteBuffer.wrap(file).putInt(12, ModelFile.FORMAT + 1).position(12));
        ByteBuffer.wrap(file).putInt(8, (int) crc.getValue());
        assertThatThrownBy(() -> ModelFile.decode(file))
                .hasMessageContaining("upgrade")
                .isInstanceOfSatisfying(
                        ModelFileException.class, e -> assertThat(e.isNewer()).isTrue());
    }

    /** A later engine may differ on a few readings, but not on what an id means. */
    private static void check(Path directory) throws Exception {
        boolean beforeGroups = directory.endsWith("format-1") || directory.endsWith("format-2");
        for (String name : List.of("warming", "sensors", "tracking", "groups").subList(0, beforeGroups ? 3 : 4)) {
            Preset preset = name.equals("warming") ? Preset.SENSORS : Preset.valueOf(name.toUpperCase(Locale.ROOT));
            StreamModel model = ModelFile.read(directory.resolve(name + ".model"), Fixtures.options(preset));
            var clusters = model.view().clusters();
            assertThat(clusters.size() >= 3).as(name).isEqualTo(!name.equals("warming"));
            assertThat(clusters).allMatch(cluster -> ("name " + cluster.id()).equals(cluster.name()));

            var sequel = Cbor.decode(Files.readAllBytes(directory.resolve(name + ".sequel")), 0, Fixtures.Sequel.class);
            List<Answer> answers = model.accept(sequel.readings());
            assertThat(IntStream.range(0, answers.size())
                            .filter(i -> answers.get(i).cluster()
                                    == sequel.clusters().get(i))
                            .count())
                    .as(name)
                    .isGreaterThan(answers.size() * 9L / 10);
        }
    }
}
