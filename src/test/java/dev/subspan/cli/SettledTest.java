package dev.subspan.cli;

import static dev.subspan.cli.Machines.column;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettledTest {
    private static final String TWO = Machines.file(1600, 0, 1);

    @TempDir
    Path folder;

    @Test
    void interleavedStreamsKeepTheFilesOrderAndTheirOwnAnswers() {
        Outcome both =
                Machines.run("replay", TWO, "--stream-column", "machine", "--settled", "--label-column", "truth");
        assertThat(both.lines().get(0)).isEqualTo("row,cluster,status,score,stream,timestamp,blame");
        assertThat(column(both.lines(), "stream")).isEqualTo(column(TWO.lines().toList(), "machine"));
        assertThat(column(both.lines(), "timestamp"))
                .isEqualTo(column(TWO.lines().toList(), "time"));
        assertThat(column(both.lines(), "status")).doesNotContain("warming");
        assertThat(both.err()).containsPattern("accuracy (1|0\\.9[5-9])");
        List<String> alone =
                Machines.run("replay", Machines.file(1600, 1), "--settled").lines();
        List<String> ids = column(both.lines(), "cluster");
        assertThat(IntStream.range(0, 1600).mapToObj(row -> ids.get(2 * row + 1)))
                .containsExactlyElementsOf(column(alone, "cluster"));
    }

    @Test
    void aFileCutShortSettlesTheSameButForItsLastRows() {
        List<String> whole =
                Machines.run("replay", Machines.file(1600, 0), "--settled").lines();
        assertThat(Machines.run("replay", Machines.file(1000, 0), "--settled").lines())
                .hasSize(1001)
                .startsWith(whole.subList(0, 1001 - 512).toArray(String[]::new));
    }

    @Test
    void segmentsAreTheRunsOfSettledAnswers() {
        List<String> segments = Machines.run("replay", TWO, "--stream-column", "machine", "--segments")
                .lines();
        assertThat(segments.get(0)).isEqualTo("cluster,first_row,last_row,start,end,stream");
        assertThat(segments.get(1)).startsWith("0,0,").contains("," + Machines.START + ",");
        assertThat(Machines.withoutTimes(segments))
                .hasSizeBetween(8, 12)
                .isEqualTo(Machines.runs(Machines.run("replay", TWO, "--stream-column", "machine", "--settled")
                        .lines()));
    }

    @Test
    void aSavedModelsSegmentsStartWithTheNewFile() {
        Path model = folder.resolve("m");
        Machines.run("replay", Machines.file(1300, 0), "--save-model", model).lines();
        List<String> segments = Machines.run("replay", Machines.file(300, 0), "--model", model, "--segments")
                .lines();
        assertThat(segments)
                .containsExactly(
                        "cluster,first_row,last_row,start,end",
                        "0,0,299," + Machines.START + "," + (Machines.START + 299_000));
    }

    @Test
    void rowsBeforeABadLineAreStillSettled() {
        Outcome outcome = Machines.run("replay", Machines.file(700, 0) + "1,2\n", "--settled");
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).hasLineCount(701);
    }

    @Test
    void heldLinesLeaveInOrderThroughATemporaryFile() {
        HeldLines held = new HeldLines(5);
        Random random = new Random(1);
        List<Runnable> unfilled = new ArrayList<>();
        List<HeldLines.Line> expected = new ArrayList<>();
        List<HeldLines.Line> released = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            HeldLines.Place place = held.add();
            var line = new HeldLines.Line(i, Answer.Status.OUTLIER, i / 7.0, List.of("é" + i, ""));
            expected.add(line);
            unfilled.add(() -> place.line = line);
            Collections.shuffle(unfilled, random);
            while (unfilled.size() > (i % 500 == 499 ? 0 : 10)) {
                unfilled.remove(0).run();
            }
            held.release(released::add);
        }
        assertThat(released).isEqualTo(expected);
    }

    @Test
    void segmentSolvesARecordingWhole() throws IOException {
        Path page = folder.resolve("r.html");
        Outcome outcome = Machines.run("segment", Machines.file(1600, 0), "--label-column", "truth", "--report", page);
        assertThat(outcome.lines()).hasSize(1601).first().isEqualTo("row,cluster,status,score");
        assertThat(outcome.err()).containsPattern("1600 rows, 3 clusters, .* 4 segments; accuracy (1|0\\.99)");
        assertThat(Files.readString(page)).contains("<html", "heat");
        assertThat(Machines.withoutTimes(Machines.run("segment", TWO, "--stream-column", "machine", "--segments")
                        .lines()))
                .isEqualTo(Machines.runs(Machines.run("segment", TWO, "--stream-column", "machine")
                        .lines()));
    }

    @Test
    void segmentGoesOnPastABadFileAndNeverWritesOverItsInput() throws IOException {
        Path good = Files.writeString(folder.resolve("good.csv"), Machines.file(3, 0));
        Path bad = Files.writeString(folder.resolve("bad.csv"), "");
        Outcome outcome = Outcome.run("segment", bad, good, "--output-dir", folder.resolve("out"));
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("bad.csv holds no rows");
        assertThat(Files.readAllLines(folder.resolve("out/good.csv"))).hasSize(4);
        assertThat(Outcome.run("segment", good, "--output-dir", folder).refusal())
                .contains("it is also the input");
    }

    @Test
    void trackPointsHaveNoSegments() {
        String points = "frame,track,x,y\n0,1,2,3\n1,1,2,4\n";
        assertThat(Outcome.fed(points, "replay", "-", "--segments").refusal()).contains("track points");
        assertThat(Outcome.fed(points, "segment", "-").refusal()).contains("track point");
    }
}
