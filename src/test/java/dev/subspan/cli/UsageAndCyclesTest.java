package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageAndCyclesTest {

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"replay", "segment"})
    void noSegmentClaimsASilenceOrAWrongDate(String command) {
        assertThat(seconds(command, "gap")).containsExactly(399L, 399L);
        assertThat(seconds(command, "bad-date")).containsExactly(3990L, 3990L, 3990L);
        assertThat(Outcome.run(command, report("gap"), "--usage").lines())
                .containsExactly(
                        "cluster,name,total_seconds,share,visits,median_seconds",
                        "0,,800.0,1.0,2,400.0",
                        ",no data,258800.0,,,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "segment"})
    void aPlugThatReportsOnChangeHasThreeWashesWithSixHoursOffAfterEach(String command) {
        assertThat(Outcome.run(command, report("on-change"), "--usage").lines().stream()
                        .skip(1))
                .containsExactly("1,,64800.0,0.9474,3,21600.0", "0,,3600.0,0.0526,3,1200.0");
    }

    @ParameterizedTest
    @CsvSource({"film-coating/first,9", "film-coating/second,8", "battery/cell38,24"})
    void realBatchesAreCountedToWithinOne(String file, int batches) {
        Path path = SharedData.path("streams/" + file + ".csv.gz");
        assertThat(Outcome.run("segment", path, "--label-column", "label", "--cycles")
                                .lines()
                                .size()
                        - 1)
                .isCloseTo(batches, within(1));
    }

    @Test
    void theSummaryGivesTheSharesOfTimeAndNotOfRows() throws IOException {
        Path file = file(1600, row -> Long.toString(1_760_000_000L + (row < 800 ? row : 800 + 3L * (row - 800))));
        Outcome run = Outcome.run("replay", file);
        assertThat(run.err()).contains("regime 1: 75%", "regime 0: 25%");
    }

    @Test
    void withoutARunningTimeLengthsAreInRows() throws IOException {
        Outcome run = Outcome.run(
                "segment", file(3200, row -> Integer.toString(row % 1600)), "--cycles", "--set", "file.order=file");
        assertThat(run.lines().get(2)).matches("default,1600,3200,1600,\"(0=800;1|1=800;0)=800\",.*");
        assertThat(run.err()).contains("lengths are given in rows", "2 cycles");
        assertThat(Outcome.run("replay", file(1600, row -> ""), "--usage", "--by", "day")
                        .refusal())
                .contains("--by day needs a time");
    }

    @Test
    void flagsThatDoNotGoTogetherAreRefused() {
        assertThat(Outcome.run("replay", "x.csv", "--by", "day").refusal()).contains("--by needs --usage");
        assertThat(Outcome.run("segment", "x.csv", "--start", "1").refusal()).contains("--start needs --cycles");
        assertThat(Outcome.run("segment", "x.csv", "--usage", "--cycles").refusal())
                .contains("give one");
        assertThat(Outcome.run("replay", "x.csv", "--usage", "--by", "month").refusal())
                .contains("hour, shift, day or week");
    }

    @Test
    void theSummaryCallsNoLevelSteadierThanAnother() {
        assertThat(Outcome.run("replay", report("summary-steadier")).err()).doesNotContain("steadier;", " steadier");
    }

    /** Two levels, 800 rows of each in turn. */
    private Path file(int rows, IntFunction<String> time) throws IOException {
        Random noise = new Random(1);
        return Files.write(
                directory.resolve("levels.csv"),
                Stream.concat(
                                Stream.of("timestamp,flow,power"),
                                IntStream.range(0, rows)
                                        .mapToObj(row ->
                                                time.apply(row) + "," + (row / 800 % 2 * 40 + noise.nextGaussian())
                                                        + "," + (row / 800 % 2 * 20 + noise.nextGaussian())))
                        .toList());
    }

    private static List<Long> seconds(String command, String name) {
        return Outcome.run(command, report(name), "--segments").lines().stream()
                .skip(1)
                .map(line -> line.split(","))
                .map(cells -> (Long.parseLong(cells[4]) - Long.parseLong(cells[3])) / 1000)
                .toList();
    }

    private static Path report(String name) {
        return Path.of("src/test/resources/dev/subspan/cli/history", name + ".csv.gz");
    }
}
