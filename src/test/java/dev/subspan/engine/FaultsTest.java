package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.codec.state.Cbor;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.engine.Deviation.Measure;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.solver.Preset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of fault, on a stream whose first channel is noise and whose second, x, each test makes. */
class FaultsTest {
    private static final int HEALTHY = 2400;
    private static final int FAULT = 4000;
    private static final List<String> CHANNELS = List.of("noise", "x");

    private final Random random = new Random(5);

    private record Watched(double[] departures, HealthStatus end, int raisedAt) {
        long departing(int from, int to) {
            return IntStream.range(from, to).filter(row -> departures[row] > 1).count();
        }

        Deviation blamed() {
            return end.channels().get(0);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 0.5, 1.5})
    void aFrozenSensorDepartsHoweverCoarseItsSteps(double resolution) {
        Watched run = watch(
                FAULT + 300, row -> resolution * (row < FAULT ? Math.rint(random.nextGaussian() / resolution) : 0));
        assertThat(run.departing(HEALTHY, FAULT)).isLessThan((FAULT - HEALTHY) / 100);
        assertThat(run.raisedAt()).isBetween(FAULT, FAULT + 100);
        assertThat(run.blamed()).matches(channel -> channel.name().equals("x") && channel.measure() == Measure.FROZEN);
    }

    @Test
    void aSensorThatIsStillWhileTheMachineRestsMayRestForLongerButNotFreezeAtWork() {
        Watched run = watch(FAULT + 300, row -> {
            boolean rests = row < HEALTHY ? row / 200 % 2 == 0 : row < FAULT - 200;
            return rests ? 0 : 20 + (row < FAULT ? random.nextGaussian() : 0);
        });
        assertThat(run.departing(HEALTHY, FAULT)).isLessThan((FAULT - HEALTHY) / 100);
        assertThat(run.raisedAt()).isBetween(FAULT, FAULT + 100);
    }

    @ParameterizedTest
    @CsvSource({"9.3, 1.3, 0.05", "25, 0.75, 0.1", "60, 2, 0.3", "200, 1.25, 0.1", "200, 0.5, 0.05"})
    void aWaveThatChangesItsFrequencyDeparts(double period, double factor, double noise) {
        Watched run = watch(FAULT + 1500, row -> {
            double cycles = (Math.min(row, FAULT) + Math.max(0, row - FAULT) / factor) / period;
            return Math.sin(2 * Math.PI * cycles) + noise * random.nextGaussian();
        });
        assertThat(run.departing(HEALTHY, FAULT)).isLessThan((FAULT - HEALTHY) / 100);
        assertThat(run.raisedAt()).isBetween(FAULT, FAULT + 50 + (int) (5 * period * factor));
        assertThat(run.departing(FAULT + 1300, FAULT + 1500)).isGreaterThan(180);
        assertThat(run.blamed().measure()).isEqualTo(Measure.PERIOD);
        assertThat(run.blamed().actual() / run.blamed().expected()).isCloseTo(factor, within(0.15 * factor));
    }

    @ParameterizedTest
    @CsvSource({"12, 0.1, 0", "50, 0.3, 0", "200, 0.1, 0", "50, 0.05, 1"})
    void aWaveThatStopsDepartsThoughItsNoiseGoesOn(double period, double noise, double stopsAt) {
        Watched run = watch(
                FAULT + 1000,
                row -> (row < FAULT ? Math.sin(2 * Math.PI * row / period) : stopsAt) + noise * random.nextGaussian());
        assertThat(run.departing(HEALTHY, FAULT)).isLessThan((FAULT - HEALTHY) / 100);
        assertThat(run.raisedAt()).isBetween(FAULT, FAULT + 60 + (int) (3 * period));
        assertThat(run.departing(FAULT + 700, FAULT + 1000)).isGreaterThan(270);
        assertThat(run.blamed().name()).isEqualTo("x");
    }

    @ParameterizedTest
    @CsvSource({"8, 1", "1000, 1", "1e140, 1", "1000, 2", "1000, 3"})
    void glitchesAreNoDepartureWhetherOrNotTheBaselineHadOne(double size, int length) {
        Watched run = watch(
                FAULT + 200,
                row -> random.nextGaussian()
                        + (row == 700 || (row > HEALTHY && row < FAULT && row % 500 < length) ? size : 0)
                        + (row >= FAULT ? 3 : 0));
        assertThat(run.departing(HEALTHY, FAULT)).isLessThanOrEqualTo(length == 1 ? 0 : 6L * length);
        assertThat(run.raisedAt()).isBetween(FAULT, FAULT + 40);
    }

    @Test
    void aRareRegimeOfAVeryLongBaselineIsCoveredAndTheBaselineIsSmall() {
        HealthySamples healthy = new HealthySamples();
        IntStream.range(0, 400_000)
                .forEach(row -> healthy.add(sample(row, random.nextGaussian() + (row / 100 == 1234 ? 30 : 0))));
        Baseline baseline = healthy.fit();
        assertThat(baseline.samples()).isEqualTo(400_000);
        HealthWatch watch = new HealthWatch(baseline, HealthOptions.DEFAULTS);
        assertThat(IntStream.range(0, 100)
                        .filter(row -> watch.follow(sample(row, 30 + random.nextGaussian())) > 1)
                        .count())
                .isLessThan(5);
        assertThat(IntStream.range(0, 100)
                        .filter(row -> watch.follow(sample(row, 15 + random.nextGaussian())) > 1)
                        .count())
                .isGreaterThan(95);
        assertThat(Cbor.encode(baseline.state()).length).isLessThan(5000);
    }

    @ParameterizedTest
    @ValueSource(ints = {3000, 10_000, 100_000})
    void aSteadyTrendGivesTheTimeUntilTheLimit(int rowsPerDeviation) {
        List<Sample> samples = samples(
                FAULT + rowsPerDeviation,
                row -> random.nextGaussian() + Math.max(0, row - FAULT) / (double) rowsPerDeviation);
        HealthWatch watch = new HealthWatch(baseline(samples), HealthOptions.DEFAULTS);
        List<long[]> forecasts = new ArrayList<>();
        int row = HEALTHY;
        for (; row % 100 != 0 || !watch.status().departed(); row++) {
            watch.follow(samples.get(row));
            Trend trend = row % 100 == 0 ? watch.status().trend() : null;
            if (trend != null && trend.millisToLimit() != null) {
                assertThat(row).isGreaterThan(FAULT);
                assertThat(trend.channel()).isEqualTo("x");
                assertThat(trend.perHour() * rowsPerDeviation / 3600).isBetween(0.5, 1.6);
                forecasts.add(new long[] {
                    row + trend.millisToLimit().least() / 1000,
                    row + trend.millisToLimit().most() / 1000
                });
            }
        }
        long departedAt = row;
        assertThat(forecasts).isNotEmpty();
        assertThat(forecasts.stream()
                        .filter(ends -> ends[0] <= departedAt && departedAt <= ends[1])
                        .count())
                .isGreaterThanOrEqualTo(forecasts.size() * 3L / 4);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.95})
    void aHealthyStreamSeldomShowsATrendOrAnAlarm(double memory) {
        double[] load = {0};
        List<Sample> samples = samples(100_000, row -> load[0] = memory * load[0] + random.nextGaussian());
        HealthWatch watch = new HealthWatch(baseline(samples), HealthOptions.DEFAULTS);
        int trends = 0;
        int alarms = 0;
        for (int row = HEALTHY; row < samples.size(); row++) {
            watch.follow(samples.get(row));
            trends += row % 100 == 0 && watch.status().trend() != null ? 1 : 0;
            alarms += row % 100 == 0 && watch.status().departed() ? 1 : 0;
        }
        assertThat(List.of(trends, alarms)).allMatch(count -> count < 5);
    }

    @Test
    void aDepartureMustPersistAndASensitivityScalesItsLimit() throws Exception {
        List<Sample> samples = samples(
                FAULT + 1500, row -> random.nextGaussian() + ((row >= 3000 && row < 3200) || row >= FAULT ? 10 : 0));
        ModelOptions options =
                ModelOptions.defaults(Preset.SENSORS).withHealth(new HealthOptions(Sensitivity.LOW, 1, 300_000));
        Baseline baseline = baseline(samples);
        StreamModel model = StreamModel.create(options);
        model.health().orElseThrow().set(baseline);
        model.accept(samples.subList(HEALTHY, FAULT + 100));
        model = StreamModel.restore(ModelFile.decode(ModelFile.encode(model.state())), options);
        List<Answer> answers = model.accept(samples.subList(FAULT + 100, FAULT + 1500));
        assertThat(model.drainEvents())
                .filteredOn(event -> event.type() == Event.Type.DEPARTED)
                .singleElement()
                .satisfies(event -> {
                    assertThat(event.since()).isBetween(1000L * FAULT, 1000L * FAULT + 2000);
                    assertThat(event.sampleTime() - event.since()).isEqualTo(300_000);
                });
        HealthWatch normal = new HealthWatch(baseline, HealthOptions.DEFAULTS);
        samples.subList(HEALTHY, FAULT + 1500).forEach(normal::follow);
        assertThat(1.5 * answers.get(1399).departure())
                .isCloseTo(normal.status().departure(), within(1e-9));
    }

    @Test
    void valuesThatDifferLittleAreGivenWithEnoughDigits() {
        assertThat(new Deviation("x", 0.03001, 0.03012).describe()).isEqualTo("x 0.03012, expected 0.03001");
        assertThat(new Deviation("x", 44.1, 44.10274).describe()).isEqualTo("x 44.1027, expected 44.1");
    }

    private Watched watch(int rows, IntToDoubleFunction x) {
        List<Sample> samples = samples(rows, x);
        HealthWatch watch = new HealthWatch(baseline(samples), HealthOptions.DEFAULTS);
        double[] departures = new double[rows];
        int raisedAt = -1;
        for (int row = HEALTHY; row < rows; row++) {
            departures[row] = watch.follow(samples.get(row));
            raisedAt = raisedAt < 0 && watch.status().departed() ? row : raisedAt;
        }
        return new Watched(departures, watch.status(), raisedAt);
    }

    private List<Sample> samples(int rows, IntToDoubleFunction x) {
        return IntStream.range(0, rows)
                .mapToObj(row -> sample(row, x.applyAsDouble(row)))
                .toList();
    }

    private Sample sample(int row, double x) {
        return new Sample(null, 1000L * row, CHANNELS, new double[] {random.nextGaussian(), x});
    }

    private static Baseline baseline(List<Sample> samples) {
        HealthySamples healthy = new HealthySamples();
        samples.subList(0, HEALTHY).forEach(healthy::add);
        return healthy.fit();
    }
}
