package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.RecordChecks;
import dev.subspan.config.Settings;
import dev.subspan.engine.Sample;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The settings that a mapping prints give the same rows again. */
class MappingTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "exports/long_historian.csv",
                "exports/long_home_assistant.csv",
                "exports/long_opc_publisher.jsonl",
                "exports/long_telegraf_opcua.lp",
                "exports/kepware_full.jsonl",
                "exports/debezium.jsonl",
                "exports/ros_imu.jsonl",
                "exports/tasmota_energy.jsonl",
                "exports/sensorlogger.csv",
                "exports/sensorlogger_push.jsonl",
                "exports/toa5.dat",
                "reports/date-and-time.csv",
                "reports/time-us.csv",
                "reports/newest-first.csv",
                "reports/angle-north.csv",
                "reports/unsigned.csv"
            })
    void pinnedSettingsReadAlike(String name) {
        Path file = Path.of("src/test/resources/dev/subspan/codec/file", name + ".gz");
        String[] pinned = mapping(file).settings().entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .toArray(String[]::new);
        assertThat(pinned).contains("input.counters=keep");
        assertThat(shown(Read.file(file, pinned))).as(String.join(" ", pinned)).isEqualTo(shown(Read.file(file)));
    }

    @Test
    void theTimeIsNotLeftOut() {
        Mapping mapping = mapping(Read.export("sensorlogger.csv"));
        assertThat(mapping.time()).containsExactly("time");
        assertThat(mapping.leftOut()).containsOnlyKeys("seconds_elapsed");
        assertThat(mapping.settings()).containsEntry("input.time-field", "time").containsEntry("input.join", "no");
    }

    private static Mapping mapping(Path file) {
        try (RowReader reader = RowReader.open(file.toString(), Settings.defaults(), note -> {})) {
            return reader.mapping(((Sample) reader.next().reading()).channels());
        }
    }

    private static List<String> shown(Read read) {
        return read.rows().stream().map(RecordChecks::show).toList();
    }
}
