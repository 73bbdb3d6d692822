package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plain made-up machines whose segments are beyond doubt. */
class ReportedRegimesTest {
    @ParameterizedTest
    @CsvSource({"mostly-zero-alone, 1, 1", "quantised, 1, 1", "angle-north, 1, 1", "standby, 3, 6", "spiky-steps, 3, 5"
    })
    void liveAndWholeSegmentsAreTheTrueOnes(String name, int regimes, int segments) {
        for (String command : List.of("replay", "segment")) {
            List<String> ids = Outcome.run(command, file(name), "--segments").lines().stream()
                    .skip(1)
                    .map(line -> line.split(",")[0])
                    .toList();
            assertThat(ids).as(command).hasSize(segments);
            assertThat(ids.stream().distinct()).as(command).hasSize(regimes);
        }
    }

    @Test
    void regimesWithTheSameNoiseAreNotCalledSteadier() {
        assertThat(Outcome.run("replay", file("summary-steadier")).err())
                .contains("regime 1")
                .doesNotContain("steadier");
    }

    private static Path file(String name) {
        return Path.of("src/test/resources/dev/subspan/codec/file/reports", name + ".csv.gz");
    }
}
