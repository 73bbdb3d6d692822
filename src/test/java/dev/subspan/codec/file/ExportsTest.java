package dev.subspan.codec.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Recording;
import dev.subspan.engine.Sample;
import dev.subspan.score.Scores;
import dev.subspan.solver.Preset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One pump, and one scene, as many tools export them. */
class ExportsTest {

    private static final Read CLEAN = Read.file(Read.export("clean.csv"));

    @ParameterizedTest
    @CsvSource({
        "long_telegraf_opcua.lp, speed, true",
        "long_opc_publisher.jsonl, speed, true",
        "long_historian.csv, P7.speed, true",
        "long_home_assistant.csv, sensor.pump_speed, true",
        "kepware_full.jsonl, Line1.P7.speed, true",
        "sensorlogger_push.jsonl, accelerometer.x, true",
        "debezium.jsonl, after.speed, true",
        "grafana_units.csv, speed, true",
        "sensorlogger.csv, speed, false",
        "ros_imu.jsonl, speed, false",
        "tasmota_energy.jsonl, ENERGY.Power, false",
        "labview_one.lvm, speed, false",
        "labview_segments.lvm, speed, false"
    })
    void eachGivesTheCleanSamples(String name, String firstChannel, boolean sameTimes) {
        Read read = Read.file(Read.export(name));
        assertThat(read.values()).isDeepEqualTo(CLEAN.values());
        assertThat(read.channels()).hasSize(6).startsWith(firstChannel);
        if (sameTimes) {
            assertThat(times(read)).isEqualTo(times(CLEAN));
        }
    }

    @Test
    void aValueThatIsNotReportedAgainIsHeld() {
        Read read = Read.file(Read.export("sparkplug_changes.jsonl"));
        assertThat(times(read)).isEqualTo(times(CLEAN));
        assertThat(read.channels()).isEqualTo(CLEAN.channels());
        assertThat(read.values()[2]).containsExactly(901.25, 31.68, 2.02, 8.79, 41.11, 1.26);
    }

    @Test
    void aLoggersStationLineAndRecordNumberAreNoData() {
        Read read = Read.file(Read.export("toa5.dat"));
        assertThat(times(read)).isEqualTo(times(CLEAN));
        assertThat(read.channels()).hasSize(6).allMatch(name -> name.endsWith("_Avg"));
        assertThat(read.values()[899]).isEqualTo(CLEAN.values()[899]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tracks_trackpy.csv", "tracks_deeplabcut.csv"})
    void eachTrackerGivesTheCleanTracks(String name) {
        assertThat(table(name).rows()).isDeepEqualTo(table("tracks_clean.csv").rows());
    }

    @ParameterizedTest
    @ValueSource(strings = {"clean.csv", "late_column.csv", "sparkplug_changes.jsonl"})
    void aRecordingHasTheThreeRegimesInTurn(String name) {
        List<Sample> samples = Read.file(Read.export(name)).rows().stream()
                .map(row -> (Sample) row.reading())
                .toList();
        int[] found = Recording.segment(samples, ModelOptions.defaults(Preset.SENSORS)).answers().stream()
                .mapToInt(Answer::cluster)
                .toArray();

        assertThat(Scores.accuracy(IntStream.range(0, 900).map(i -> i / 150 % 3).toArray(), found))
                .isGreaterThan(0.97);
    }

    @Test
    void aSentinelGetsALineWhoseAdviceWorks() {
        assertThat(Read.file(Read.export("sentinel_run.csv")).said())
                .contains("'temp' leaps to -9999", "--missing=-9999");
        assertThat(Read.file(Read.export("sentinel_run.csv"), "input.missing=-9999")
                        .said())
                .doesNotContain("leaps");
        assertThat(CLEAN.said()).doesNotContain("leaps");
    }

    private static Table table(String name) {
        return Table.read(Read.export(name).toString(), Settings.defaults(), note -> {});
    }

    private static List<Long> times(Read read) {
        return read.rows().stream().map(row -> row.reading().timestamp()).toList();
    }
}
