package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselineTest {
    private static final ModelOptions OPTIONS = ModelOptions.defaults(Preset.SENSORS);
    private static final List<String> CHANNELS = List.of("flow", "head", "vibration", "power", "heat", "speed");
    private static final int VIBRATION = 2;
    private static final int HEALTHY = 6000;
    private static final double[][] LEVELS = {{10, 40, 2, 5, 30, 60}, {25, 30, 9, 20, 38, 75}, {18, 55, 5, 12, 45, 50}};

    /**
     * A machine that changes among three regimes. Each channel has a deviation of 1, half of whose variance is a shared load.
     *
     * @param memory how much of the load lasts from one row to the next
     * @param ramp the rows that a change of regime takes
     * @param wear what is added to the vibration, by the number of rows since the healthy ones
     */
    private static List<Sample> machine(int rows, double memory, int ramp, IntToDoubleFunction wear) {
        Random random = new Random(7);
        List<Sample> samples = new ArrayList<>();
        double load = 0;
        for (int bout = 0; samples.size() < HEALTHY + rows; bout++) {
            for (int i = 0, length = 400 + random.nextInt(400); i < length; i++) {
                load = memory * load + Math.sqrt(1 - memory * memory) * random.nextGaussian();
                double[] values = new double[CHANNELS.size()];
                for (int c = 0; c < values.length; c++) {
                    double left = bout == 0 ? 0 : Math.max(0, 1 - (i + 1.0) / ramp);
                    values[c] = (1 - left) * LEVELS[bout % 3][c] + left * LEVELS[(bout + 2) % 3][c];
                    values[c] += ((c + bout % 3) % 2 == 0 ? load : -load) * Math.sqrt(0.5)
                            + Math.sqrt(0.5) * random.nextGaussian();
                }
                values[VIBRATION] += samples.size() < HEALTHY ? 0 : wear.applyAsDouble(samples.size() - HEALTHY);
                samples.add(new Sample(null, 1000L * samples.size(), CHANNELS, values));
            }
        }
        return samples.subList(0, HEALTHY + rows);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.95, 1", "0.9, 40"})
    void slowWearIsAnnouncedOnceAndEarlyAndNamesItsChannel(double memory, int ramp) {
        List<Sample> samples = machine(30_000, memory, ramp, row -> 5.0 * row / 30_000);
        StreamModel model = healthy(samples);
        List<Answer> answers = model.acceptAndSolve(later(samples));
        List<Event> events = health(model);
        assertThat(events).extracting(Event::type).containsExactly(Event.Type.DEPARTED);
        double worn = 5.0 * (events.get(0).position() - HEALTHY) / 30_000;
        assertThat(worn).isBetween(0.1, 3.0);
        Deviation first = events.get(0).channels().get(0);
        assertThat(first.name()).isEqualTo("vibration");
        assertThat(first.actual() - first.expected()).isCloseTo(worn, within(0.6));
        assertThat(departedShare(answers.subList(25_000, 30_000))).isGreaterThan(0.95);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "0.95, 1", "0.9, 40"})
    void changesBetweenHealthyRegimesAreNoDeparture(double memory, int ramp) {
        List<Sample> samples = machine(30_000, memory, ramp, row -> 0);
        StreamModel model = healthy(samples);
        assertThat(departedShare(model.acceptAndSolve(later(samples)))).isLessThan(0.01);
        assertThat(health(model)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, false", "40, false", "40, true"})
    void aFaultDepartsAndRecoversWhateverTheModelMakesOfIt(double shift, boolean frozen) {
        List<Sample> samples = machine(7000, 0, 1, row -> row >= 500 && row < 3000 ? shift : 0);
        StreamModel model = healthy(samples);
        model.freeze(frozen);
        List<Answer> answers = model.acceptAndSolve(later(samples));
        List<Event> events = health(model);
        assertThat(events).extracting(Event::type).containsExactly(Event.Type.DEPARTED, Event.Type.RECOVERED);
        assertThat(events).allMatch(event -> event.channels().get(0).name().equals("vibration"));
        assertThat(departedShare(answers.subList(1000, 3000))).isGreaterThan(0.8);
        assertThat(answers.get(2999).blame()).first().isEqualTo("vibration");
        assertThat(departedShare(answers.subList(5000, 7000))).isLessThan(0.01);
    }

    @Test
    void addedNoiseDepartsButOneSpikeDoesNot() {
        Random random = new Random(1);
        List<Sample> samples =
                machine(2500, 0, 1, row -> row == 200 ? 1e140 : row > 2000 ? 3 * random.nextGaussian() : 0);
        StreamModel model = healthy(samples);
        model.acceptAndSolve(later(samples));
        assertThat(health(model)).singleElement().satisfies(event -> {
            assertThat(event.position()).isBetween(HEALTHY + 2000L, HEALTHY + 2150L);
            assertThat(event.channels().get(0).name()).isEqualTo("vibration");
        });
    }

    @Test
    void gapsALateChannelAndAMergeAreNoDepartureAndHideNone() {
        Random random = new Random(2);
        List<String> more = Stream.concat(CHANNELS.stream(), Stream.of("oil")).toList();
        List<Sample> samples = new ArrayList<>();
        for (Sample sample : machine(5000, 0.5, 1, row -> row > 4000 ? 3 : 0)) {
            boolean late = samples.size() > HEALTHY + 500;
            double[] values = Arrays.copyOf(sample.values(), late ? 7 : 6);
            Arrays.setAll(
                    values,
                    c -> c > 0 && random.nextInt(5) == 0 ? Double.NaN : c == 6 ? samples.size() % 9 : values[c]);
            samples.add(new Sample(null, sample.timestamp(), late ? more : CHANNELS, values));
        }
        StreamModel model = healthy(samples);
        model.merge(model.view().clusters().stream().map(ModelView.Cluster::id).toList());
        List<Answer> answers = model.acceptAndSolve(later(samples));
        assertThat(model.view().channels()).contains("oil");
        assertThat(departedShare(answers.subList(0, 4000))).isLessThan(0.01);
        assertThat(health(model)).singleElement().matches(event -> event.position() > HEALTHY + 4000);
    }

    @Test
    void batchesAndRestartsChangeNothing() throws ModelFileException {
        List<Sample> samples = machine(2500, 0.5, 1, row -> row >= 300 && row < 900 ? 4 : 0);
        StreamModel whole = healthy(samples);
        StreamModel cut = StreamModel.restore(whole.state(), OPTIONS);
        List<Answer> expected = whole.acceptAndSolve(later(samples));
        List<Answer> answers = new ArrayList<>();
        Random random = new Random(3);
        for (int at = HEALTHY; at < samples.size(); at = HEALTHY + answers.size()) {
            answers.addAll(
                    cut.acceptAndSolve(samples.subList(at, Math.min(samples.size(), at + 1 + random.nextInt(90)))));
            cut = StreamModel.restore(ModelFile.decode(ModelFile.encode(cut.state())), OPTIONS);
        }
        assertThat(answers).isEqualTo(expected);
        assertThat(health(cut)).hasSize(2).isEqualTo(health(whole));
    }

    @Test
    void aWideStreamWithNoTimeOrderHasABaselineToo() {
        Random random = new Random(4);
        List<Sample> samples = new ArrayList<>();
        for (int row = 0; row < HEALTHY + 1500; row++) {
            double level = 10 * random.nextInt(2);
            double[] values = random.doubles(100).map(value -> level + value).toArray();
            values[0] = 1;
            values[90] += row > HEALTHY + 1000 ? 2 : 0;
            samples.add(Sample.of(values));
        }
        StreamModel model = healthy(samples);
        assertThat(departedShare(model.acceptAndSolve(later(samples)).subList(0, 1000)))
                .isLessThan(0.01);
        assertThat(health(model))
                .singleElement()
                .matches(event -> event.channels().get(0).name().equals("90"));
    }

    @Test
    void itNeedsSamplesAndEndsOnRequestOrWithAReset() {
        List<Sample> samples = machine(0, 0, 1, row -> 0);
        StreamModel model = StreamModel.create(OPTIONS);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model.baseline(true))
                .withMessageContaining("at least 64");
        assertThat(model.accept(samples.subList(0, 64))).allMatch(answer -> Double.isNaN(answer.departure()));
        model.baseline(true);
        assertThat(model.accept(samples.subList(64, 99))).allMatch(answer -> answer.departure() >= 0);
        assertThat(StreamModel.fromTemplate(model.state(), OPTIONS).hasBaseline())
                .isFalse();
        model.baseline(false);
        assertThat(model.accept(samples.subList(99, 100)).get(0).departure()).isNaN();
        model.baseline(true);
        model.reset();
        assertThat(model.hasBaseline()).isFalse();
    }

    private static StreamModel healthy(List<Sample> samples) {
        StreamModel model = StreamModel.create(OPTIONS);
        model.acceptAndSolve(samples.subList(0, HEALTHY));
        model.baseline(true);
        return model;
    }

    private static List<Sample> later(List<Sample> samples) {
        return samples.subList(HEALTHY, samples.size());
    }

    private static List<Event> health(StreamModel model) {
        return model.drainEvents().stream()
                .filter(event -> event.type() == Event.Type.DEPARTED || event.type() == Event.Type.RECOVERED)
                .toList();
    }

    private static double departedShare(List<Answer> answers) {
        return answers.stream().filter(answer -> !(answer.departure() <= 1)).count() / (double) answers.size();
    }
}
