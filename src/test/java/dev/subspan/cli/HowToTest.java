package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.subspan.Tools;
import dev.subspan.service.Rig;
import dev.subspan.sim.Tank;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the how-tos as they are written. */
class HowToTest {

    @TempDir
    Path directory;

    @Test
    void theCommandsGiveNamedRegimesHoursTheOddBatchesAndTheWornPump() throws Exception {
        for (String line : String.join("", blocks("sh")).lines().toList()) {
            String[] sides = line.replaceFirst("^./subspan ", "").split(" > ", 2);
            Object[] arguments = Stream.of(sides[0].split(" "))
                    .map(word -> word.contains(".") ? directory.resolve(word) : word)
                    .toArray();
            Files.write(directory.resolve(sides[1]), Outcome.run(arguments).lines());
        }
        assertThat(directory.resolve("pump.html")).content().contains("vibration_radial");
        assertThat(column("named.csv", "name").subList(4000, 9000))
                .contains("idle", "full load")
                .filteredOn(String::isEmpty)
                .hasSizeLessThan(500);
        assertThat(column("hours.csv", "start")).contains("2026-01-05T14:00:00+01:00");
        assertThat(column("hours.csv", "total_seconds").stream()
                        .mapToDouble(Double::parseDouble)
                        .sum())
                .isEqualTo(30.0 * BatchExample.ROWS);
        List<String> why = column("batches.csv", "why");
        assertThat(why)
                .hasSizeBetween(99, 101)
                .filteredOn(each -> !each.isEmpty())
                .hasSize(2);
        assertThat(why.get(Tank.SLOW - 1)).contains("was longer than usual");
        assertThat(why.get(Tank.UNMIXED - 1)).contains("was skipped");
        List<String> departures = column("health.csv", "departure");
        List<String> last = departures.subList(departures.size() - 3, departures.size());
        assertThat(last).map(cell -> Double.parseDouble(cell) > 1).containsExactly(false, true, false);
    }

    @Test
    void thePythonProgramSendsAFileAndHearsItsRegimes() throws Exception {
        String python = Stream.of("python3", "/usr/bin/python3")
                .filter(HowToTest::hasKafka)
                .findFirst()
                .orElse("");
        assumeTrue(!python.isEmpty(), "no Python has confluent-kafka");
        Files.write(
                directory.resolve("pump.csv"),
                Outcome.run("example", "pump", "--rows", 2500).lines());
        try (Rig rig = new Rig()) {
            rig.start();
            String program = blocks("python")
                    .get(0)
                    .replace("localhost:9092", rig.kafka.bootstrap())
                    .replace("\"subspan.", "\"" + rig.prefix + ".");
            assertThat(Tools.output(new ProcessBuilder(python, "-c", program).directory(directory.toFile())))
                    .contains("regime 0", "regime 1");
        }
    }

    @Test
    void theBearingsFaultKeepsItsLevelsAndSpreadsAndStillGetsARegime() throws Exception {
        Path file = Files.write(
                directory.resolve("bearing.csv"),
                Outcome.run("example", "bearing", "--rows", 12_000).lines());
        List<String> radial = column("bearing.csv", "radial_g");
        for (int from : new int[] {2000, 4000}) {
            double[] values = radial.subList(from, from + 2000).stream()
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(Arrays.stream(values).average().orElseThrow()).isBetween(-0.1, 0.1);
            assertThat(Math.sqrt(Arrays.stream(values)
                            .map(each -> each * each)
                            .average()
                            .orElseThrow()))
                    .isBetween(0.42, 0.58);
        }
        Files.write(
                directory.resolve("answers.csv"), Outcome.run("replay", file).lines());
        List<String> ids = column("answers.csv", "cluster");
        assertThat(ids.get(11_500)).isEqualTo(ids.get(5800)).isNotEqualTo(ids.get(9000));
    }

    @ParameterizedTest
    @CsvSource({"points,sensors", "tracks,tracking"})
    void anExampleHasThreeClusters(String example, String preset) throws Exception {
        Path file = Files.write(
                directory.resolve("example.csv"),
                Outcome.run("example", example).lines());
        Files.write(
                directory.resolve("found.csv"),
                Outcome.run("cluster", file, "--preset", preset).lines());
        assertThat(Set.copyOf(column("found.csv", "cluster"))).hasSize(3);
    }

    @Test
    void anUnknownExampleIsRefused() {
        assertThat(Outcome.run("example", "boiler").refusal()).contains("try pump, bearing");
    }

    private static boolean hasKafka(String python) {
        try {
            return new ProcessBuilder(python, "-c", "import confluent_kafka")
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }

    private List<String> column(String file, String name) throws IOException {
        List<String> lines = Files.readAllLines(directory.resolve(file));
        int place = List.of(lines.get(0).split(",")).indexOf(name);
        return lines.stream()
                .skip(1)
                .map(line -> line.split(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", -1)[place])
                .toList();
    }

    private static List<String> blocks(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Path.of("docs", "how-to.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }
}
