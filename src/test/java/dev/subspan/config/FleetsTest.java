package dev.subspan.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.engine.Detail;
import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.engine.ModelOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FleetsTest {

    @Test
    void theFirstFleetThatFitsGivesItsSettingsOverTheSharedOnes(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("subspan.yaml"), """
                health: {persist: 10m}
                fleets:
                  pumps: {match: "pump-.*", model: {detail: fine}, health: {sensitivity: high}}
                  all: {match: ".*-.*", model: {k: 3}}
                """);
        Settings settings = Settings.load(file, Map.of("SUBSPAN_FLEETS_PUMPS_MODEL_HALF_LIFE", "77"), List.of())
                .with(ModelSettings.K, 2);
        ModelOptions pump = ModelSettings.options(settings.forStream("pump-1"));
        assertThat(List.of(pump.detail(), pump.k(), pump.halfLife())).isEqualTo(List.of(Detail.FINE, 2, 77));
        assertThat(pump.health()).isEqualTo(new HealthOptions(Sensitivity.HIGH, 1, 600_000));
        assertThat(settings.forStream("old-pump-1").get(ModelSettings.K)).isEqualTo(3);
        assertThat(settings.fleetOf("pump")).isNull();
        assertThat(settings.kafka()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "fleets.fans.model.k=2, needs a match",
        "fleets.pumps.match=*pump, must be a regular expression",
        "fleets.pumps.model.detial=fine, did you mean model.detail",
        "fleets.pumps.http.port=1, the same for all streams",
        "fleets.pumps.health.sensitivity=great, one of low",
        "fleets.pumps=pump-.*, fleets.pumps.match"
    })
    void aMistakeIsNamed(String assignment, String words) {
        assertThatThrownBy(() -> Settings.of("fleets.pumps.match=pump-.*", assignment))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(words);
    }
}
