package dev.subspan.codec.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class ChannelSurveyTest {

    private final Random random = new Random(1);
    private final List<String> notes = new ArrayList<>();

    @Test
    void aCounterGoesOnceItShowsAndIsToldOfOnce() {
        List<Sample> out = run("uptime", i -> i % 700, 1500);
        assertThat(out.subList(10, 1500)).allMatch(sample -> sample.channels().equals(List.of("a")));
        assertThat(notes).singleElement().asString().contains("left out 'uptime'", "--counters");
    }

    @Test
    void aSensorThatRampsUpStays() {
        assertThat(run("temp", i -> 20 + 0.1 * i, 1500)).allMatch(sample -> sample.values().length == 2);
        assertThat(run("TT101", i -> 20 + 0.1 * i + 0.02 * random.nextGaussian(), 1500))
                .allMatch(sample -> sample.values().length == 2);
        assertThat(notes).isEmpty();
    }

    @Test
    void aSuspectThatGoesOnToFallComesBack() {
        List<Sample> out = run("TT101", i -> i < 300 ? i : 300 + random.nextGaussian(), 1000);
        assertThat(out.get(250).channels()).containsExactly("a");
        assertThat(out.get(500).channels()).containsExactly("a", "TT101");
    }

    @Test
    void theSettingKeepsItOrTakesItsRate() {
        assertThat(run("energy", i -> 3.0 * i, 100, "input.counters=keep")
                        .get(99)
                        .values()[1])
                .isEqualTo(297);
        assertThat(run("energy", i -> 3.0 * i, 100, "input.counters=rate")
                        .get(99)
                        .values()[1])
                .isEqualTo(1.5);
    }

    private List<Sample> run(String name, IntToDoubleFunction values, int count, String... settings) {
        var mapper = new ChannelMapper(ChannelMapper.State.NONE);
        var counters = new ChannelSurvey(mapper, 0, Settings.of(settings), notes::add);
        List<Sample> out = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double[] row = {5 + random.nextGaussian(), values.applyAsDouble(i)};
            List<Reading> one = List.of(new Sample(null, 2000L * i, List.of("a", name), row));
            counters.review(one);
            out.add((Sample) mapper.filter(one).get(0));
        }
        return out;
    }
}
