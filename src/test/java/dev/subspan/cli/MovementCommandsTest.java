package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MovementCommandsTest {

    private static final long START = 1_767_592_800_000L;

    @TempDir
    Path directory;

    @Test
    void parkedAndDrivingAreTwoRegimesWhereverItParks() {
        Path trips = SharedData.path("reports/trips.csv.gz");
        List<String> rows = moving("replay", trips, "--settled").lines();
        assertThat(IntStream.range(0, 7).mapToObj(visit -> cell(rows.get(400 * visit + 200), 1)))
                .containsExactly("0", "1", "0", "1", "0", "1", "0");
        assertThat(rows.stream().filter(row -> row.contains("outlier"))).hasSizeLessThan(40);
        assertThat(Outcome.run("replay", trips).err()).containsOnlyOnce("--preset movement");
        assertThat(Outcome.run("replay", trips, "--preset", "sensors").err()).doesNotContain("movement");
    }

    @Test
    void fixesAtZeroAreGapsAndOnlyTheMoveStandsOut() {
        List<String> rows = moving("replay", SharedData.path("reports/no-fix.csv.gz"), "--baseline-rows", 1200)
                .lines();
        assertThat(rows).hasSize(2401);
        assertThat(rows.stream().skip(1201).filter(row -> Double.parseDouble(cell(row, 3)) > 2))
                .isNotEmpty()
                .allMatch(row -> row.startsWith("180"));
        assertThat(rows.subList(1201, 1801)).allMatch(row -> Double.parseDouble(cell(row, 6)) <= 1);
    }

    @Test
    void theExampleIsTaughtByNameAndItsUsageHasDistances() throws IOException {
        Path file = write(Outcome.run("example", "vehicles", "--rows", 1500, "--labelled", 800)
                .lines());
        List<String> usage = moving("replay", file, "--stream-column", "vehicle", "--teach-column", "state", "--usage")
                .lines();
        assertThat(usage.get(0)).endsWith(",stream,distance");
        assertThat(usage).hasSize(10);
        for (String row : usage.subList(1, 10)) {
            double speed = Double.parseDouble(cell(row, 7)) / Double.parseDouble(cell(row, 2));
            switch (cell(row, 1)) {
                case "parked" -> assertThat(speed).isLessThan(0.1);
                case "town" -> assertThat(speed).isBetween(7.0, 12.0);
                default -> assertThat(speed).as(row).isBetween(24.0, 28.0);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"replay", "segment"})
    void segmentsAreGeoJsonWithoutWrongFixesAndAreCutAtTheDateLine(String command) throws IOException {
        JsonNode features = new ObjectMapper()
                .readTree(String.join(
                        "", moving(command, write(ferry()), "--geojson").lines()))
                .get("features");
        assertThat(features.findValuesAsText("cluster")).hasSize(3);
        assertThat(features.at("/2/geometry/type").asText()).isEqualTo("Point");
        JsonNode crossing = features.get(1);
        assertThat(crossing.at("/properties/distance").asDouble()).isCloseTo(33_396, withinPercentage(1));
        JsonNode lines = crossing.at("/geometry/coordinates");
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0).get(lines.get(0).size() - 1).toString()).isEqualTo("[180.0,0.5]");
        assertThat(lines.get(1))
                .allMatch(point ->
                        point.get(0).asDouble() < -179.8 && point.get(1).asDouble() == 0.5);
    }

    @Test
    void aFileThatIsNewestFirstIsAnsweredInItsOwnOrder() throws IOException {
        List<String> lines = ferry();
        List<String> forwards = new ArrayList<>(answers(lines));
        Collections.reverse(lines.subList(1, lines.size()));
        Collections.reverse(forwards);
        assertThat(answers(lines)).isEqualTo(forwards);
    }

    @Test
    void eachRepeatedRowHasItsLineAndAnOdometerIsLeftOut() throws IOException {
        List<String> lines = new ArrayList<>(List.of("time,easting,northing,odometer"));
        for (int row = 0; row < 600; row++) {
            int step = row - row / 4;
            lines.add((START + 1000L * step) + "," + (500_000 + 7 * step) + "," + (5_000_000 + 3 * step) + ","
                    + 8 * step);
        }
        Outcome outcome = moving("replay", write(lines), "--settled");
        assertThat(outcome.lines().stream().skip(1).map(row -> cell(row, 1)))
                .hasSize(600)
                .containsOnly("0");
        assertThat(outcome.err()).contains("left out 'odometer' as");
    }

    @Test
    void aFileWithoutPositionsSaysWhatItLacks() throws IOException {
        Path pump = write(Outcome.run("example", "pump", "--rows", 100).lines());
        Outcome outcome = moving("replay", pump);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("lat and lon, or x and y");
        assertThat(Outcome.run("replay", pump, "--geojson").refusal()).contains("lat and lon, or x and y");
    }

    /** It lies in port, crosses the date line with two wrong fixes on the way, and lies in port again. */
    private static List<String> ferry() {
        List<String> lines = new ArrayList<>(List.of("time,lat,lon"));
        for (int row = 0; row < 900; row++) {
            double lon = Math.IEEEremainder(179.8505 + 0.001 * Math.max(0, Math.min(300, row - 300)), 360);
            String place = row == 500 ? "0,0" : String.format(Locale.ROOT, "%s,%.4f", row == 550 ? "0.7" : "0.5", lon);
            lines.add((START + 10_000L * row) + "," + place);
        }
        return lines;
    }

    private List<String> answers(List<String> lines) throws IOException {
        return moving("replay", write(lines), "--settled").lines().stream()
                .skip(1)
                .map(row -> row.substring(row.indexOf(',')))
                .toList();
    }

    private Path write(List<String> lines) throws IOException {
        return Files.write(directory.resolve("track.csv"), lines);
    }

    private static Outcome moving(Object... args) {
        return Outcome.run(Stream.concat(Stream.of(args), Stream.of("--preset", "movement"))
                .toArray());
    }

    private static String cell(String row, int column) {
        return row.split(",", -1)[column];
    }
}
