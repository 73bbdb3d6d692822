package dev.subspan.codec.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.codec.state.Cbor;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Angles and lost signs in a live stream, which shows one sample at a time. */
class WrapTest {

    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({
        "heading, 360, 0",
        "Wind Dir (deg), 360, 0",
        "yaw, 360, -180",
        "theta, 6.283185307179586, 0",
        "yaw, 6.283185307179586, -3.141592653589793"
    })
    void eachDirectionKeepsOneValueWhereverTheStreamStarts(String name, double period, double lowest)
            throws IOException {
        for (double[] turns :
                new double[][] {{0, 0.5, 0, 0.5}, {0.25, 0, 0.75, 0.25, 0, 0.75}, {0.9, 0.5, 0, 0.9, 0.5, 0}}) {
            double[] mapped = run(
                    name,
                    200 * turns.length,
                    i -> around(turns[i / 200] + 0.01 * random.nextGaussian(), period, lowest));
            // Until its first jump, a channel is not known to wrap.
            for (int i = 10; i < mapped.length; i += i % 200 == 199 ? 11 : 1) {
                assertThat(mapped[i]).isCloseTo(mapped[i / 200 % (turns.length / 2) * 200 + 100], within(period / 12));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {511, 65_535, -999})
    void aValueForNoHeadingStaysAndHidesNothing(double none) throws IOException {
        double[] mapped = run("heading", 200, i -> i % 50 == 0 ? none : i % 2 == 0 ? 358 : 2);
        assertThat(Arrays.stream(mapped).skip(10).distinct()).containsExactlyInAnyOrder(none, -2.0, 2.0);
    }

    @Test
    void theDataAloneCanShowAnAngle() throws IOException {
        assertThat(Arrays.stream(run("c3", 600, i -> around(0.02 * random.nextGaussian(), 360, 0)))
                        .skip(200)
                        .summaryStatistics())
                .matches(seen -> seen.getMax() - seen.getMin() < 90);
    }

    @ParameterizedTest
    @CsvSource({
        "power, 2, 355, 1",
        "phase_a_power, 0, 356, 1",
        "bearing_temp, 20, 340, 2",
        "current, 0.1, 6.1, 0.02",
        "lux, 300, 65535, 0",
        "rpm, 0, 50000, 100",
        "valve_angle, 10, 90, 1"
    })
    void aChannelThatOnlySwitchesStaysAsItIs(String name, double low, double high, double noise) throws IOException {
        double[] given = IntStream.range(0, 3000)
                .mapToDouble(i -> Math.abs((i / 20 % 2 == 0 ? low : high) + noise * random.nextGaussian()))
                .map(value -> high > 1000 ? Math.rint(value) : value)
                .toArray();
        assertThat(run(name, given.length, i -> given[i])).isEqualTo(given);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0x1p16, 0x1p32})
    void aLostSignIsFoundLateToo(double period) throws IOException {
        double[] mapped =
                run("grid", 4000, i -> i < 3000 ? 1500 + random.nextInt(50) : period - 1 - random.nextInt(500));
        assertThat(Arrays.stream(mapped).skip(3010)).allMatch(watts -> watts < 0 && watts > -501);
    }

    @ParameterizedTest
    @ValueSource(doubles = {10, 100, 1000})
    void aScaledValueGetsItsSignBack(double scale) throws IOException {
        IntToDoubleFunction steps = i -> Math.rint(200 * Math.cos(i / 300.0)) + i % 3;
        double[] mapped = run("temp", 2000, i -> (float) (((int) steps.applyAsDouble(i) & 0xffff) / scale));
        for (int i = 500; i < mapped.length; i++) {
            assertThat(mapped[i]).isCloseTo(steps.applyAsDouble(i) / scale, within(0.01 / scale));
        }
    }

    @Test
    void scaledValuesThatStayAwayFromTheTopAreAskedAbout() {
        List<String> notes = new ArrayList<>();
        assertThat(lastOfSwitching(Settings.defaults(), notes)).isEqualTo(6500.5);
        assertThat(notes).singleElement().asString().contains("'rpm'", "6500.5", "input.signed");
        assertThat(lastOfSwitching(Settings.of("input.signed=rpm"), notes)).isCloseTo(-53.1, within(1e-9));
    }

    private static double lastOfSwitching(Settings settings, List<String> notes) {
        var mapper = new ChannelMapper(ChannelMapper.State.NONE);
        var survey = new ChannelSurvey(mapper, 0, settings, notes::add);
        double last = 0;
        for (int i = 0; i < 400; i++) {
            Sample sample = new Sample(null, null, List.of("rpm"), new double[] {i / 20 % 2 == 0 ? 2.5 : 6500.5});
            survey.review(List.of(sample));
            last = mapper.apply(sample).values()[0];
        }
        return last;
    }

    private static double around(double turns, double period, double lowest) {
        return lowest + period * (turns - Math.floor(turns));
    }

    /** The mapper goes through its stored form now and then. */
    private static double[] run(String name, int count, IntToDoubleFunction values) throws IOException {
        var mapper = new ChannelMapper(ChannelMapper.State.NONE);
        var survey = new ChannelSurvey(mapper, 0, Settings.defaults(), note -> {});
        double[] mapped = new double[count];
        for (int i = 0; i < count; i++) {
            Sample sample = new Sample(null, null, List.of(name), new double[] {values.applyAsDouble(i)});
            survey.review(List.of(sample));
            if (i % 100 == 0 && !mapper.state().wraps().isEmpty()) {
                mapper = new ChannelMapper(Cbor.decode(Cbor.encode(mapper.state()), 0, ChannelMapper.State.class));
                survey = new ChannelSurvey(mapper, i, Settings.defaults(), note -> {});
            }
            mapped[i] = mapper.apply(sample).values()[0];
        }
        return mapped;
    }
}
