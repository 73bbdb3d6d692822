package dev.subspan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.groups.LabelledScene;
import dev.subspan.engine.groups.Travellers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A scene's file through {@code replay --preset groups}. */
class GroupsTest {

    private final List<TrackPoint> points = Travellers.BOATS.scene(1).points().subList(0, 1500);
    private final List<String> expected = StreamModel.create(LabelledScene.OPTIONS).accept(points).stream()
            .map(answer -> Integer.toString(answer.cluster()))
            .toList();

    private static String text(List<TrackPoint> rows, String line) {
        return rows.stream()
                .map(point -> line.formatted(point.timestamp(), point.track(), point.y(), point.x()) + "\n")
                .collect(Collectors.joining());
    }

    private static List<String> column(List<String> lines, int column) {
        return lines.stream().skip(1).map(line -> line.split(",", -1)[column]).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "timestamp,track,lat,lon|%s,%s,%s,%s|model.preset=groups",
                "time;id;Latitude;Longitude;knots|%s;%s;%s;%s;8|model.preset=groups",
                "timestamp,boat,lat,lon|%s,%s,%s,%s|input.id-field=boat",
                "|{\"timestamp\":%s,\"track\":\"%s\",\"gps\":{\"lat\":%s,\"lon\":%s}}|model.preset=groups",
                "|{\"timestamp\":%s,\"mmsi\":\"%s\",\"lat\":%s,\"lon\":%s}|input.id-field=mmsi"
            })
    void eachFormGivesTheLibrarysAnswers(String header, String line, String setting) {
        String file = (header == null ? "" : header + "\n") + text(points, line);
        List<String> lines = Outcome.fed(file, "replay", "-", "--preset", "groups", "--set", setting)
                .lines();
        assertThat(lines.get(0)).isEqualTo("row,cluster,status,score,track,timestamp");
        assertThat(column(lines, 1)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileInAnotherOrderIsTakenByTimeAndAnsweredInItsOwn(boolean byTrack, @TempDir Path folder) throws IOException {
        List<TrackPoint> rows = new ArrayList<>(points);
        if (byTrack) {
            rows.sort(Comparator.comparing(TrackPoint::track));
        } else {
            Collections.reverse(rows);
        }
        Path file =
                Files.writeString(folder.resolve("boats.csv"), "timestamp,track,lat,lon\n" + text(rows, "%s,%s,%s,%s"));
        List<String> lines =
                Outcome.fed("", "replay", file, "--preset", "groups").lines();
        assertThat(column(lines, 4))
                .isEqualTo(rows.stream().map(TrackPoint::track).toList());
        assertThat(column(lines, 1))
                .isEqualTo(rows.stream()
                        .map(row -> expected.get(points.indexOf(row)))
                        .toList());
    }

    @Test
    void theExampleHasGroups() {
        String crowd = String.join("\n", Outcome.fed("", "example", "crowd").lines());
        assertThat(Outcome.fed(crowd, "replay", "-", "--preset", "groups").err())
                .containsPattern("\\d\\d groups formed")
                .doesNotContain("left out");
        assertThat(Outcome.fed(crowd, "inspect", "-", "--preset", "groups").out())
                .contains("person-1")
                .doesNotContain("Left out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"timestamp,x,y\n1767592800000,1,2\n", "track,x,y\na,1,2\n"})
    void aFileThatIsNoSceneIsToldWhatItLacks(String file) {
        assertThat(Outcome.fed(file, "replay", "-", "--preset", "groups").err())
                .contains("needs the columns timestamp, track, and x and y or lat and lon");
    }
}
