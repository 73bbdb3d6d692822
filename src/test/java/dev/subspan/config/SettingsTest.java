package dev.subspan.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {

    private static final Path EXAMPLE = Path.of("config", "subspan.yaml");

    @TempDir
    Path folder;

    @Test
    void flagsBeatVariablesWhichBeatTheFile() throws IOException {
        Settings settings = Settings.load(
                write("model: {k: 1, seed: 1, window: 1}".getBytes(UTF_8)),
                Map.of("SUBSPAN_MODEL_K", "2", "SUBSPAN_MODEL_SEED", "2"),
                List.of(Settings.assignment("model.k=3")));
        assertThat(settings.get(ModelSettings.K)).isEqualTo(3);
        assertThat(settings.get(ModelSettings.SEED)).isEqualTo(2);
        assertThat(settings.get(ModelSettings.WINDOW)).isEqualTo(1);
    }

    @Test
    void kafkaSettingsPassThroughAndAreNeverShown() {
        Settings settings = Settings.load(null, Map.of("SUBSPAN_KAFKA_SSL_KEY_PASSWORD", "hush"), List.of());
        assertThat(settings.kafka()).isEqualTo(Map.of("ssl.key.password", "hush"));
        assertThat(settings.toString()).doesNotContain("hush");
    }

    @Test
    void variablesThatKubernetesSetsAreNotMisspeltSettings() {
        Map<String, String> links = Map.of("SUBSPAN_SERVICE_HOST", "x", "SUBSPAN_HTTP_PORT", "tcp://x:80");
        assertThat(Settings.load(null, links, List.of()).isSet(HttpSettings.PORT))
                .isFalse();
        assertThatThrownBy(() -> Settings.load(null, Map.of("SUBSPAN_MODEL_SEDE", "1"), List.of()))
                .hasMessage("unknown variable SUBSPAN_MODEL_SEDE; did you mean SUBSPAN_MODEL_SEED?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
    void yamlIsReadAsEditorsSaveIt(String charset) throws IOException {
        String text = (charset.equals("UTF-8") ? "\ufeff" : "")
                + "---\r\ninput:\r\n  exclude: [no, débit]\r\nmodel.k:\u00a0\"4\"\r\n";
        Settings settings = load(text.getBytes(Charset.forName(charset)));
        assertThat(settings.get(InputSettings.EXCLUDE)).containsExactly("no", "débit");
        assertThat(settings.get(ModelSettings.K)).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            model:¶  halflife: 5    | line 2: unknown setting 'model.halflife'; did you mean model.half-life?
            model:¶  k: many        | line 2: model.k must be a whole number from 0 to 10000, but is 'many'
            model.k: 1¶model: {k: 2} | line 2: model.k is already set at
            model: [¶               | not valid YAML
            model.k=3               | line 1: expected settings in the form 'name: value'
            a: &a {b: *a}           | nested too deeply
            """)
    void aBadFileGetsItsLine(String yaml, String message) {
        assertThatThrownBy(() -> load(yaml.replace('¶', '\n').getBytes(UTF_8)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theExampleShowsDefaultsAndItsSuggestionsAreValid() throws IOException {
        Settings example = Settings.load(EXAMPLE, Map.of(), List.of());
        assertThat(Catalogue.BY_NAME.values())
                .allSatisfy(setting -> assertThat((Object) example.get(setting))
                        .isEqualTo(Settings.defaults().get(setting)));
        Settings uncommented = load(
                Files.readString(EXAMPLE).replaceAll("# ([a-z.-]+: )", "$1").getBytes(UTF_8));
        assertThat(uncommented.get(InputSettings.MISSING)).containsExactly("-9999", "offline");
        assertThat(uncommented.kafka()).containsKey("security.protocol");
    }

    private Settings load(byte[] yaml) throws IOException {
        return Settings.load(write(yaml), Map.of(), List.of());
    }

    private Path write(byte[] yaml) throws IOException {
        return Files.write(folder.resolve("settings.yaml"), yaml);
    }
}
