package dev.subspan.view;

import static dev.subspan.view.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.cli.Commands;
import dev.subspan.linalg.Matrix;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class ReportTest {

    private static final int[] CLUSTERS =
            IntStream.range(0, 90).map(row -> row % 3).toArray();

    @Test
    void aReportDrawsWithNoOtherFileAndKeepsNamesAsText(@TempDir Path directory) throws Exception {
        Path replay = directory.resolve("replay.html");
        Report.write(
                replay,
                Scripted.MARKUP,
                List.of(Scripted.pump("pump", Scripted.MARKUP, Recorder.whole()), Scripted.scene("yard")));
        Path cluster = directory.resolve("cluster.html");
        Report.write(cluster, "table.csv", solvedFile());
        Path empty = directory.resolve("empty.html");
        Report.write(empty, "empty.csv", List.of());

        try (Browser browser = new Browser()) {
            browser.open(replay.toUri().toString());
            eventually(() -> assertThat(browser.texts("#signal .channel")).hasSize(4));
            assertThat(browser.texts(".card")).hasSize(5);
            assertThat(browser.text("#source")).isEqualTo("Report on " + Scripted.MARKUP);
            assertThat(browser.text("#outliers")).contains(Scripted.MARKUP);
            assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
            assertThat(browser.text(".card[data-id='0']")).contains("samples", "low");
            browser.screenshot("report");
            browser.drag("#signal", 0.5, 0.6);
            browser.click("#zoom-in");
            browser.focused().sendKeys(Keys.HOME);
            eventually(() -> assertThat(browser.text("#signal-readout")).matches("sample 5,\\d{3}: Regime .*"));
            browser.find("#streams").sendKeys("yard");
            eventually(() -> assertThat(browser.text("#plane-title")).isEqualTo("Tracks by motion"));
            assertThat(browser.consoleErrors()).isEmpty();

            browser.open(cluster.toUri().toString());
            assertThat(browser.texts(".card")).hasSize(3).allMatch(card -> card.contains("30 rows"));
            eventually(() -> assertThat(browser.texts("#affinity image")).hasSize(1));
            assertThat(browser.evaluate("performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
            assertThat(browser.consoleErrors()).isEmpty();

            browser.open(empty.toUri().toString());
            assertThat(browser.text("main")).isEqualTo("The file gave no samples");
        }
    }

    @Test
    void aReportAgreesWithItsCommandAndShiftsNoTime(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(
                directory.resolve("press.csv"), Press.healthy(1).csv());
        Path page = directory.resolve("press.html");
        String summary = messagesOf(
                "segment",
                "" + file,
                "--report",
                "" + page,
                "--usage",
                "--by",
                "day",
                "--output-dir",
                directory + "/out");
        try (Browser browser = new Browser()) {
            browser.liveIn("America/Chicago");
            browser.open(page.toUri().toString());
            browser.type("#signal", Keys.HOME);
            eventually(() -> assertThat(browser.text("#signal-readout")).startsWith("24 Oct 2025, 00:00:00"));
            assertThat(browser.text("#zone")).isEqualTo("UTC time");
            assertThat(browser.texts("#signal .regimes .gap")).hasSize(1);
            List<MatchResult> shares = Pattern.compile("regime (\\d+): (\\d\\d%)")
                    .matcher(summary)
                    .results()
                    .toList();
            assertThat(shares)
                    .hasSize(3)
                    .allSatisfy(share -> assertThat(browser.text(".card[data-id='" + share.group(1) + "'] .use b"))
                            .isEqualTo(share.group(2)));
            assertThat(browser.text("#usage")).contains("No data", "104 h");
            eventually(() -> assertThat(browser.texts("#cycle-band .usual")).hasSize(4));
            browser.saveDownloadsIn(directory);
            browser.click("[data-by=day]");
            browser.click("#periods-csv");
            eventually(() -> assertThat(directory.resolve("press-usage-by-day.csv"))
                    .hasSameTextualContentAs(directory.resolve("out/press.csv")));
            browser.screenshot("press");
            assertThat(browser.consoleErrors()).isEmpty();
        }
    }

    @Test
    void theAffinityIsSortedIntoBlocks() {
        AffinityImage image = AffinityImage.of(solvedFile().affinity());
        for (int cell = 0; cell < 90 * 90; cell++) {
            assertThat(image.shades()[cell] != 0).isEqualTo(cell / 90 / 30 == cell % 90 / 30);
        }
    }

    private static String messagesOf(String... arguments) {
        PrintStream usual = System.err;
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        System.setErr(new PrintStream(messages, true, UTF_8));
        try {
            assertThat(Commands.run(arguments))
                    .as(() -> messages.toString(UTF_8))
                    .isZero();
        } finally {
            System.setErr(usual);
        }
        return messages.toString(UTF_8);
    }

    private static SolvedFile solvedFile() {
        Matrix ties = Matrix.zeros(90, 90);
        for (int cell = 0; cell < 90 * 90; cell++) {
            ties.set(cell / 90, cell % 90, CLUSTERS[cell / 90] == CLUSTERS[cell % 90] ? 1 : 0);
        }
        return new SolvedFile(
                List.of("a", "b", "c"),
                Matrix.gaussian(3, 90, new Random(1)),
                false,
                CLUSTERS,
                new double[90],
                new int[] {1, 1, 1},
                Scripted.SOLVE,
                new SolvedFile.Affinity(ties, CLUSTERS));
    }
}
