package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.subspan.SharedData.Labelled;
import dev.subspan.solver.Damage;
import dev.subspan.solver.Synthetic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterTest {

    @TempDir
    Path folder;

    private final Labelled data = Synthetic.flats(6, Synthetic.times(2, 2), 60, 0.01, 2, 1);

    @Test
    void everyRowIsAnsweredAndTheChoiceAndScoresAreSaid() {
        Outcome outcome = Outcome.fed(csv(data), "cluster", "-", "--label-column", "label");
        assertThat(outcome.lines()).hasSize(121).first().isEqualTo("row,cluster,status,score");
        assertThat(outcome.lines().get(120)).matches("119,[01],assigned,0\\.\\d{4}");
        assertThat(outcome.err())
                .matches("subspan: 120 rows, 2 clusters, 0 outliers, by .+; accuracy 1.0000, NMI 1.0000\\R");
    }

    @Test
    void theMethodAndItsParametersAreTheUsers() {
        Outcome outcome = Outcome.fed(
                csv(data),
                "cluster",
                "-",
                "--ignore-columns=label",
                "--method=lrs",
                "--k=3",
                "--set=cluster.p=0.8",
                "--set=cluster.flats=linear",
                "--set=cluster.sample=90");
        assertThat(outcome.lines()).hasSize(121);
        assertThat(outcome.err())
                .contains("120 rows (90 solved, the rest assigned), 3 clusters", "by linear LRS at p 0.80");
    }

    @Test
    void theExtraOutputsAreWritten() throws IOException {
        Outcome outcome = Outcome.fed(
                csv(Damage.hide(data, 0.05, 1)),
                "cluster",
                "-",
                "--ignore-columns=label",
                "--errors",
                "--cleaned",
                folder.resolve("cleaned.csv"),
                "--bases",
                folder.resolve("bases.csv"),
                "--affinity",
                folder.resolve("affinity.csv"),
                "--report",
                folder.resolve("report.html"));
        assertThat(outcome.lines().get(0)).isEqualTo("row,cluster,status,score,error");
        List<String> cleaned = Files.readAllLines(folder.resolve("cleaned.csv"));
        assertThat(cleaned).hasSize(121).first().isEqualTo("c0,c1,c2,c3,c4,c5");
        for (int row = 0; row < 120; row++) {
            assertThat(numbers(cleaned.get(row + 1))).containsExactly(data.rows()[row], within(0.1));
        }
        assertThat(Files.readAllLines(folder.resolve("bases.csv")))
                .map(line -> line.replaceAll("^([^,]*,[^,]*),.*", "$1"))
                .containsExactly("cluster,vector", "0,mean", "0,0", "0,1", "1,mean", "1,0", "1,1");
        double[] ties =
                numbers(Files.readAllLines(folder.resolve("affinity.csv")).get(120));
        assertThat(ties).hasSize(121).startsWith(119);
        assertThat(Arrays.stream(ties, 1, 61).sum())
                .isLessThan(0.1 * Arrays.stream(ties, 61, 121).sum());
        assertThat(folder.resolve("report.html")).content().contains("<html", "stdin.csv");
    }

    @Test
    void severalFilesGoUnderTheirNamesAndABadOneStopsNoOther() throws IOException {
        Path out = folder.resolve("new/results");
        Outcome outcome = Outcome.run(
                "cluster",
                file("a.csv"),
                folder.resolve("absent.csv"),
                file("b.csv.gz"),
                "--label-column=label",
                "--output-dir",
                out);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err()).contains("absent.csv: no such file", "mean of 2 files: accuracy 1.0000");
        try (var zipped = new GZIPInputStream(Files.newInputStream(out.resolve("b.csv.gz")))) {
            assertThat(new String(zipped.readAllBytes(), UTF_8))
                    .hasLineCount(121)
                    .isEqualTo(Files.readString(out.resolve("a.csv")));
        }
    }

    @Test
    void noInputOrOutputIsOverwritten() throws IOException {
        Path input = file("a.csv");
        Path twin = file("other/a.csv");
        assertThat(Outcome.run("cluster", input, "--output-dir", folder).refusal())
                .contains("it is also the input");
        assertThat(Outcome.run("cluster", input, "--cleaned", folder.resolve("other/../a.csv"))
                        .refusal())
                .contains("it is also the input");
        assertThat(Outcome.run("cluster", input, twin, "--output-dir", folder.resolve("out"))
                        .refusal())
                .contains("it is also the result of");
        assertThat(input).hasContent(csv(data));
    }

    @Test
    void badUsageGetsOneLine() throws IOException {
        Path input = file("a.csv");
        assertThat(Outcome.run("cluster", input, input).refusal()).endsWith("several files need --output-dir");
        assertThat(Outcome.run("cluster", input, "--method=lrx").refusal()).contains("--method", "lrx");
        assertThat(Outcome.run("cluster", input, "--bases", folder.resolve("no/b.csv"))
                        .refusal())
                .endsWith("no such directory");
        assertThat(Outcome.fed("a,b\n1,2\n3,\n4,5\n", "cluster", "-", "--method=ssc")
                        .refusal())
                .isEqualTo(
                        "subspan: standard input: row 1 has a missing value, which ssc cannot take; ilrr and auto can");
    }

    private Path file(String name) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), csv(data));
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
    }

    private static String csv(Labelled data) {
        return IntStream.range(0, data.rows().length)
                .mapToObj(row -> Arrays.stream(data.rows()[row])
                        .mapToObj(value -> Double.isNaN(value) ? "" : Double.toString(value))
                        .collect(Collectors.joining(",", data.labels()[row] + ",", "\n")))
                .collect(Collectors.joining("", "label,c0,c1,c2,c3,c4,c5\n", ""));
    }

    @Test
    void equalRowsAreNotPartedToMakeUpK() {
        Outcome outcome = Outcome.fed("1,2,3\n9,1,4\n2,8,1\n".repeat(100), "cluster", "-", "--k", "5");
        List<String> ids =
                outcome.lines().stream().skip(1).map(line -> line.split(",")[1]).toList();
        assertThat(ids.subList(0, 3)).doesNotHaveDuplicates();
        assertThat(ids.subList(3, 300)).isEqualTo(ids.subList(0, 297));
        assertThat(outcome.err()).contains("only 3 distinct rows");
    }
}
