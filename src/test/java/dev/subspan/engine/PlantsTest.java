package dev.subspan.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.SharedData;
import dev.subspan.SharedData.Labelled;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Baselines on recorded plants. */
class PlantsTest {

    @ParameterizedTest
    @CsvSource({"batadal, 0.85, 0.03", "nab, 0.12, 0.02", "turbine, 0.60, 0.05", "turbofan, 0.90, 0.10"})
    void faultyRowsDepartAndHealthyOnesSeldomDo(String family, double found, double wrong) throws IOException {
        JsonNode files = new ObjectMapper()
                .readTree(SharedData.path("health/" + family + "/healthy_rows.json")
                        .toFile());
        double[] shares = new double[2];
        for (Map.Entry<String, JsonNode> file : files.properties()) {
            Labelled data = SharedData.load("health/" + family + "/" + file.getKey());
            int healthy = file.getValue().asInt();
            double[] departures = departures(data.rows(), healthy, healthy);
            Arrays.setAll(
                    shares,
                    label -> shares[label]
                            + IntStream.range(0, departures.length)
                                            .filter(i -> data.labels()[healthy + i] == label)
                                            .map(i -> departures[i] > 1 ? 1 : 0)
                                            .average()
                                            .orElseThrow()
                                    / files.size());
        }
        assertThat(shares[1]).as("found").isGreaterThanOrEqualTo(found);
        assertThat(shares[0]).as("false").isLessThanOrEqualTo(wrong);
    }

    @ParameterizedTest
    @ValueSource(strings = {"air-handler", "film-coating", "etch", "battery"})
    void aBaselineAcceptsItsOwnSamples(String family) throws IOException {
        String first;
        try (var files = Files.list(SharedData.path("streams/" + family))) {
            first = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".gz"))
                    .sorted()
                    .findFirst()
                    .orElseThrow();
        }
        double[][] rows = SharedData.load("streams/" + family + "/" + first).rows();
        assertThat(Arrays.stream(departures(rows, rows.length, 0))
                        .filter(departure -> departure > 1)
                        .count())
                .isLessThanOrEqualTo(rows.length / 100);
    }

    private static double[] departures(double[][] rows, int healthyRows, int from) {
        HealthySamples healthy = new HealthySamples();
        Arrays.stream(rows, 0, healthyRows).map(Sample::of).forEach(healthy::add);
        HealthWatch watch = new HealthWatch(healthy.fit(), HealthOptions.DEFAULTS);
        return Arrays.stream(rows, from, rows.length)
                .map(Sample::of)
                .mapToDouble(watch::follow)
                .toArray();
    }
}
