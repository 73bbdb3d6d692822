package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.SharedData.Labelled;
import dev.subspan.engine.Regimes;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {

    private static final int ROWS = 1200;
    private static final int WIDTH = 10;
    private static final Labelled DATA =
            new Regimes(2, WIDTH, 2, 3, 2).withOffsets(3).inTurn(ROWS, 400);
    private static final String HEADER =
            "kind," + IntStream.range(0, WIDTH).mapToObj(c -> "c" + c).collect(Collectors.joining(",")) + "\n";

    @TempDir
    Path folder;

    @Test
    void itFindsTheRegimesAndUsesNoLaterRow() {
        Outcome whole = replay(HEADER + rows(0, ROWS));
        assertThat(whole.lines())
                .hasSize(ROWS + 1)
                .startsWith("row,cluster,status,score,timestamp,blame", "0,,warming,,,");
        assertThat(whole.lines().get(ROWS)).matches("1199,\\d+,assigned,0\\.\\d{4},,");
        assertThat(whole.err())
                .containsPattern("1200 rows, \\d+ clusters, \\d+ outliers?; accuracy 0\\.[89]\\d+, NMI 0\\.[789]");
        assertThat(replay(HEADER + rows(0, 700)).lines())
                .isEqualTo(whole.lines().subList(0, 701));
    }

    @Test
    void labelsChangeNoAnswer() {
        String relabelled = rows(0, 500).replaceAll("(?m)^\\d+", "9");
        assertThat(replay(HEADER + relabelled).lines())
                .isEqualTo(replay(HEADER + rows(0, 500)).lines());
    }

    @Test
    void aSavedModelGoesOnWhereItStopped() {
        Path model = folder.resolve("m");
        List<String> whole = answers(replay(HEADER + rows(0, ROWS)));
        replay(HEADER + rows(0, 600), "--save-model", model);
        assertThat(answers(replay(HEADER + rows(600, ROWS), "--model", model))).isEqualTo(whole.subList(600, ROWS));
        assertThat(answers(replay(HEADER + rows(900, ROWS), "--model", model, "--freeze")))
                .allMatch(line -> line.contains("outlier"));
    }

    @Test
    void eachStreamHasItsOwnModelAndItsNameStaysText() throws IOException {
        String file = "site," + HEADER
                + IntStream.range(0, 300)
                        .mapToObj(i -> "a," + rows(i, i + 1) + "=1+1," + rows(400 + i, 401 + i))
                        .collect(Collectors.joining());
        Path page = folder.resolve("r.html");
        List<String> both = answers(replay(file, "--stream-column", "Site", "--report", page));
        assertThat(both.stream().filter(line -> line.contains(",'=1+1,")).map(line -> line.replace(",'=1+1", "")))
                .containsExactlyElementsOf(answers(replay(HEADER + rows(400, 700))));
        assertThat(Files.readString(page)).contains("<html", "=1+1");
    }

    @Test
    void streamsThatRunSideBySideAnswerAsEachWouldAlone() {
        int streams = 12;
        int length = 600;
        String file = "site," + HEADER
                + IntStream.range(0, streams * length)
                        .mapToObj(i -> {
                            int row = 50 * (i % streams) + i / streams;
                            return "s" + i % streams + "," + rows(row, row + 1);
                        })
                        .collect(Collectors.joining());
        List<String> all = answers(replay(file, "--stream-column", "site", "--settled"));
        for (int stream = 0; stream < streams; stream++) {
            String name = ",s" + stream + ",";
            assertThat(all.stream().filter(line -> line.contains(name)).map(line -> line.replace(name, ",")))
                    .containsExactlyElementsOf(answers(
                            replay(HEADER + rows(50 * stream, 50 * stream + length), "--settled")));
        }
    }

    @Test
    void aBadLineEndsTheRunAfterTheRowsBeforeIt() {
        Outcome outcome = replay(HEADER + rows(0, 100) + "0,1,2\n" + rows(100, 200));
        assertThat(outcome.refusal()).contains("standard input line 102: it has 3 cells");
        assertThat(outcome.out()).hasLineCount(101);
    }

    @Test
    void aRowThatDoesNotFitIsMarkedAndTheRestGoOn() {
        Outcome outcome = Outcome.fed("[1,2]\n[2,1]\n[2,2]\n\n[1]\n[3,1]\n", "replay", "-");
        assertThat(outcome.refusal()).contains("line 5: wrong width", "1 row rejected");
        assertThat(outcome.out()).contains("3,,rejected,,,\n4,,warming,");
    }

    @Test
    void pointsListedByTrackAreTakenByFrame() throws IOException {
        Random random = new Random(1);
        List<String> byTrack = new ArrayList<>();
        for (int track = 0; track < 24; track++) {
            double x = 100 * random.nextDouble();
            double y = 100 * random.nextDouble();
            for (int frame = 0; frame < 20; frame++) {
                byTrack.add(frame + "," + track + "," + (x + (track % 2 == 0 ? frame : 0.1 * frame * frame)) + ","
                        + (y - track % 2 * frame));
            }
        }
        List<String> byFrame = byTrack.stream()
                .sorted(Comparator.comparingInt(line -> Integer.parseInt(line.split(",")[0])))
                .toList();
        Path file = Files.writeString(folder.resolve("gt.txt"), "frame,track,x,y\n" + String.join("\n", byTrack));
        Outcome listed = Outcome.run("replay", file);
        assertThat(listed.lines()).startsWith("row,cluster,status,score,frame,track");
        assertThat(listed.lines().get(20)).contains("assigned").endsWith(",19,0");
        assertThat(answers(listed))
                .containsExactlyInAnyOrderElementsOf(
                        answers(Outcome.fed("frame,track,x,y\n" + String.join("\n", byFrame), "replay", "-")));
    }

    @Test
    @Timeout(180)
    void aLivePipeIsAnsweredAsItComesAndAHugeLineIsRefusedInASmallHeap() throws Exception {
        Process process = Outcome.process("48m", "replay", "-", "--ignore-columns", "kind")
                .start();
        try (BufferedReader answers = process.inputReader()) {
            OutputStream pipe = new BufferedOutputStream(process.getOutputStream());
            pipe.write((HEADER + rows(0, 3)).getBytes(UTF_8));
            pipe.flush();
            assertThat(answers.lines().limit(4)).endsWith("2,,warming,,,");
            pipe.write(rows(3, 4).getBytes(UTF_8));
            pipe.flush();
            assertThat(answers.readLine()).isEqualTo("3,,warming,,,");
            pipe.write("1".repeat((4 << 20) + 1).getBytes(UTF_8));
            pipe.flush();
            assertThat(process.waitFor()).isEqualTo(2);
            assertThat(process.errorReader().lines())
                    .singleElement()
                    .asString()
                    .contains("line 6", "input.max-record-bytes");
        } finally {
            process.destroyForcibly();
        }
    }

    private static Outcome replay(String file, Object... options) {
        List<Object> args = new ArrayList<>(List.of("replay", "-", "--label-column", "kind"));
        args.addAll(List.of(options));
        return Outcome.fed(file, args.toArray());
    }

    /** Without the header and the rows' numbers. */
    private static List<String> answers(Outcome outcome) {
        return outcome.lines().stream()
                .skip(1)
                .map(line -> line.substring(line.indexOf(',') + 1))
                .toList();
    }

    private static String rows(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> DATA.labels()[i]
                        + Arrays.stream(DATA.rows()[i])
                                .mapToObj(value -> "," + (float) value)
                                .collect(Collectors.joining())
                        + "\n")
                .collect(Collectors.joining());
    }
}
