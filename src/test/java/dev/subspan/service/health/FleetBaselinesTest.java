package dev.subspan.service.health;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Baseline;
import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.HealthWatch;
import dev.subspan.engine.Sample;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FleetBaselinesTest {
    private final Random random = new Random(1);

    /** The fixture was fitted to 1,000 such samples with no shift. */
    private Sample sample(int row, double shift) {
        double[] values = {Math.sin(row / 5.0) + 0.1 * random.nextGaussian(), 40 + shift + random.nextGaussian()};
        return new Sample(null, 1000L * row, List.of("wave", "heat"), values);
    }

    @Test
    void aBaselineOfTheFirstFormatStillOpensAndWatches() throws IOException {
        Baseline baseline;
        try (InputStream in = getClass().getResourceAsStream("format-1.baseline")) {
            baseline = FleetBaselines.decode(in.readAllBytes());
        }
        assertThat(baseline.fleet()).isEqualTo("pumps");
        assertThat(baseline.ranges()).containsExactly(new Baseline.Range(0L, 999_000L, 1000));
        HealthWatch watch = new HealthWatch(baseline, HealthOptions.DEFAULTS);
        IntStream.range(0, 300).forEach(row -> watch.follow(sample(row, 0)));
        assertThat(watch.status().departed()).isFalse();
        IntStream.range(300, 400).forEach(row -> watch.follow(sample(row, 8)));
        assertThat(watch.status().departed()).isTrue();
        assertThat(watch.status().channels().get(0).name()).isEqualTo("heat");
    }
}
