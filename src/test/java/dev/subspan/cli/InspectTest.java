package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.file.Exports;
import dev.subspan.service.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectTest {

    @TempDir
    Path folder;

    @Test
    void aFileShowsItsFormTimesChannelsAndWhatIsLeftOut() {
        assertThat(page("inspect", Exports.path("long_historian.csv")))
                .contains(
                        "Form a table, readings joined into instants",
                        "Streams default (900)",
                        "Time 2026-12-21T10:46:40Z to 2026-12-21T11:01:39Z, usually 1 s apart; from 'DateTime'",
                        "Channels (6)",
                        "P7.flow 25.51 46.73 63.71 0",
                        "input.tag-field: 'TagName'",
                        "2026-12-21T10:46:40Z 888.6 31.68 2.07 8.78 41.15 1.26");
        assertThat(page("inspect", Exports.path("tracks_trackpy.csv")))
                .contains("Points 1800 of 60 tracks, in frames 0 to 29");
    }

    @Test
    void whatCameBeforeABadRowIsShownWithItsError() throws IOException {
        Outcome outcome = Outcome.run("inspect", Files.writeString(folder.resolve("f"), "a,b\n1,2\n3,1\n2,5\n4\n"));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).contains("Channels (2)");
        assertThat(outcome.err()).contains("line 5");
    }

    @Test
    void aTopicIsReadAsTheServiceWouldReadIt() throws Exception {
        try (Rig rig = new Rig("topics.partitions=2").createTopics()) {
            rig.send("pump", Exports.lines("long_opc_publisher.jsonl"));
            rig.send("plug", Exports.lines("tasmota_energy.jsonl"));
            rig.send("plug", List.of("{"));
            String broker = "--bootstrap=" + rig.kafka.bootstrap();
            assertThat(page("inspect", broker, "--topic", rig.topic("samples")))
                    .contains(
                            "Form JSON, readings joined into instants",
                            "Channels (12)",
                            "ENERGY.Total behaves as a clock or a counter",
                            "read the first 6301 records, of which 1 would be dead letters")
                    .anyMatch(line -> line.contains("pump (900)") && line.contains("plug (900)"))
                    .anyMatch(line -> line.endsWith("not valid JSON: it ends too soon"));
            assertThat(Outcome.run("inspect", broker, "--topic", "absent").err())
                    .contains("there is no topic 'absent'");
        }
    }

    private static List<String> page(Object... arguments) {
        return Outcome.run(arguments).lines().stream()
                .map(line -> line.strip().replaceAll(" +", " "))
                .toList();
    }
}
