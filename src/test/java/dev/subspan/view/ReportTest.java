package dev.subspan.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.linalg.Matrix;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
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
            assertThat(browser.texts(".card")).hasSize(5);
            assertThat(browser.text("#source")).isEqualTo("replay of " + Scripted.MARKUP);
            assertThat(browser.text("#outliers")).contains(Scripted.MARKUP);
            assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
            assertThat(browser.texts("#signal .channel")).hasSize(4);
            assertThat(browser.text(".card[data-id='0']")).contains("visit", "Typical");
            browser.screenshot("report");
            browser.drag("#signal", 0.5, 0.6);
            browser.find("#zoom-in").click();
            browser.focused().sendKeys(Keys.HOME);
            assertThat(browser.text("#signal-readout")).matches("sample 5,\\d{3}: Regime .*");
            browser.find("#streams").sendKeys("yard");
            assertThat(browser.text("#plane-title")).isEqualTo("Tracks by motion");
            assertThat(browser.consoleErrors()).isEmpty();

            browser.open(cluster.toUri().toString());
            assertThat(browser.texts(".card")).hasSize(3).allMatch(card -> card.contains("30 rows"));
            assertThat(browser.texts("#affinity image")).hasSize(1);
            assertThat(browser.evaluate("performance.getEntriesByType('resource').length"))
                    .isEqualTo(0L);
            assertThat(browser.consoleErrors()).isEmpty();

            browser.open(empty.toUri().toString());
            assertThat(browser.text("main")).isEqualTo("The file gave no samples");
        }
    }

    @Test
    void theAffinityIsSortedIntoBlocks() {
        AffinityImage image = AffinityImage.of(solvedFile().affinity());
        for (int cell = 0; cell < 90 * 90; cell++) {
            assertThat(image.shades()[cell] != 0).isEqualTo(cell / 90 / 30 == cell % 90 / 30);
        }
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
