package dev.subspan.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.Table;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.FakeRegistry;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/formats.md mean what the page says. */
class FormatsPageTest {

    private record Example(String kind, String text) {}

    @Test
    void eachRecordHoldsTheSameSample() throws IOException {
        List<Example> examples = examples("Records");
        assertThat(examples).extracting(Example::kind).contains("json", "influx", "csv", "avro", "float32", "float64");
        try (FakeRegistry registry = new FakeRegistry()) {
            for (Example example : examples) {
                if (example.kind.equals("avsc")) {
                    registry.register(7, example.text);
                    continue;
                }
                boolean binary = example.kind.matches("avro|float..");
                Sample sample = (Sample) only(
                        binary
                                ? HexFormat.of().parseHex(example.text.replaceAll("\\s", ""))
                                : example.text.getBytes(UTF_8),
                        "input.format=" + (binary ? example.kind : "auto"),
                        registry.setting());
                assertThat(sample.values()).as(example.text).containsExactly(12.5, 71);
                boolean timed = example.text.contains("1797850000") || example.text.contains("2026-");
                assertThat(sample.timestamp()).as(example.text).isEqualTo(timed ? 1797850000000L : null);
            }
        }
    }

    @Test
    void eachTrackPointIsTheSame() throws IOException {
        assertThat(examples("Track points"))
                .extracting(example -> only(example.text.getBytes(UTF_8), "model.preset=tracking"))
                .hasSize(3)
                .containsOnly(new TrackPoint(null, null, 12, "7", 320, 240));
    }

    @Test
    void theFilesGiveTheSameRows(@TempDir Path folder) throws IOException {
        List<Example> files = examples("Files");
        assertThat(files).hasSize(2);
        for (Example example : files) {
            Path file = Files.writeString(folder.resolve("example"), example.text);
            Table table = Table.read(file.toString(), Settings.defaults(), note -> {});
            assertThat(table.channels()).containsExactly("flow", "temp");
            assertThat(Arrays.deepToString(table.rows())).isEqualTo("[[12.5, 71.0], [1013.25, NaN]]");
        }
    }

    @Test
    void theTelegrafSectionFitsTheDefaults() throws IOException {
        Settings defaults = Settings.defaults();
        assertThat(examples("Telegraf").get(0).text)
                .contains("topic = \"" + KafkaSettings.topic(defaults, KafkaSettings.SAMPLES) + "\"")
                .contains("localhost:" + defaults.get(KafkaSettings.BROKER_PORT));
    }

    private static Reading only(byte[] record, String... settings) {
        Decoded decoded = new RecordDecoder(Settings.of(settings)).decode(record);
        assertThat(decoded)
                .isInstanceOfSatisfying(
                        Decoded.Readings.class, all -> assertThat(all.rows()).hasSize(1));
        return ((Decoded.Readings) decoded).rows().get(0).reading();
    }

    private static List<Example> examples(String heading) throws IOException {
        String section = Files.readString(Path.of("docs", "formats.md"))
                .split("\n## " + heading + "\n")[1]
                .split("\n## ")[0];
        return Pattern.compile("(?s)```(\\w+)\n(.*?)```")
                .matcher(section)
                .results()
                .map(block -> new Example(block.group(1), block.group(2)))
                .toList();
    }
}
