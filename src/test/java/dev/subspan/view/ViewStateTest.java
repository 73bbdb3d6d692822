package dev.subspan.view;

import static dev.subspan.view.Browser.eventually;
import static dev.subspan.view.Plant.WHOLE;
import static dev.subspan.view.Plant.hours;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** What the page shows is what its address says, and only what there is. Two machines share the tab. */
class ViewStateTest {

    @RegisterExtension
    static final Plant PLANT = new Plant("history.timezone=Europe/Berlin");

    private final Browser browser = PLANT.browser;

    @BeforeAll
    static void runTwoMachines() {
        PLANT.add("one", Press.healthy(1));
        PLANT.add("two", Press.healthy(2));
    }

    @Test
    void nothingOfOneMachineIsLeftOnTheNext() {
        PLANT.open("stream=one&channel=oil_bar&" + hours(0, 16));
        PLANT.awaitSignal("one");
        browser.drag("#signal", 0.4, 0.6);
        browser.type("#lesson", "half typed");
        browser.click("#pause");
        browser.type("#streams", "two");
        PLANT.awaitSignal("two");
        assertThat(PLANT.address()).isEqualTo("#stream=two");
        assertThat(browser.texts("#picked, #lesson")).isEmpty();
        assertThat(browser.texts("#signal .channel")).hasSize(4);
        assertThat(browser.text("#connection")).isEqualTo("Live");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void theReadoutHasNoValuesInAGapOrInTheFuture() {
        visitOneThen("from=" + Plant.at(30) + "&to=" + Plant.at(40));
        assertThat(browser.texts("#signal .regimes .gap")).hasSize(1);
        browser.type("#signal", Keys.HOME);
        eventually(() -> assertThat(browser.text("#signal-readout")).contains("08:00:00: Regime", "force_kn "));
        browser.type("#signal", Keys.ARROW_RIGHT.toString().repeat(25));
        eventually(() -> assertThat(browser.text("#signal-readout"))
                .startsWith("25 Oct 2025, 13:00:00: No data from 25 Oct 2025, 10:0")
                .endsWith(" to 16:00:00."));
        browser.screenshot("gap");

        PLANT.go("stream=two&" + hours(100, 110));
        eventually(
                () -> assertThat(browser.text("#signal[aria-busy=false] .axis")).contains("28 Oct"));
        browser.type("#signal", Keys.END);
        eventually(() ->
                assertThat(browser.text("#signal-readout")).contains("No data").doesNotContain("force_kn", "Regime"));
    }

    @Test
    void aSilentRangeDrawsNoPointAndSaysWhy() {
        visitOneThen(hours(33, 37));
        assertThat(
                        browser.evaluate(
                                "[...document.querySelectorAll('#signal :is(.values, .dots)')].filter(path => path.getAttribute('d')).length"))
                .isEqualTo(0L);
        assertThat(browser.text("#signal")).contains("No data");
        assertThat(browser.text("#signal-note")).isNotBlank();
    }

    @Test
    void anExportAndALinkHaveTheNewRangeWhileItLoads(@TempDir Path directory) throws Exception {
        visitOneThen(hours(0, 8));
        browser.saveDownloadsIn(directory);
        browser.evaluate(
                "(real => window.fetch = (url, options) => /signal\\?/.test(url) ? new Promise(() => {}) : real(url, options))(fetch)");
        PLANT.go("stream=two&" + hours(16, 24));
        eventually(() -> assertThat(browser.texts("#signal[aria-busy=true]")).hasSize(1));
        browser.click("#share");
        eventually(() -> assertThat(browser.text("#toast")).contains("link"));
        assertThat(PLANT.address()).startsWith("#stream=two&" + hours(16, 24));
        browser.click("#exports summary");
        browser.click("[data-route=segments]");
        String expected = PLANT.text("two", "/segments?format=csv&" + hours(16, 24));
        eventually(() -> assertThat(directory.resolve("two-segments.csv")).hasContent(expected));
    }

    @Test
    void fromAndToFollowBackAndAreInThePlantsZone() {
        visitOneThen(hours(0, 8));
        List<String> before = List.of("2025-10-24T02:00", "2025-10-24T10:00");
        assertThat(browser.texts("#from, #to")).isEqualTo(before);
        browser.fill("#to", "2025-10-27T10:00");
        browser.type("#to", Keys.ENTER);
        eventually(() -> assertThat(PLANT.address()).endsWith(hours(0, 81)));
        browser.evaluate("history.back()");
        eventually(() -> assertThat(browser.texts("#from, #to")).isEqualTo(before));
    }

    @Test
    void aLinkKeepsTheChosenChannels() {
        visitOneThen(WHOLE + "&channel=temp_c");
        browser.click("#channels summary");
        browser.click("#channels [value=oil_bar]");
        browser.click("#share");
        PLANT.open(PLANT.address().substring(1));
        PLANT.awaitSignal("two");
        assertThat(browser.texts("#signal .channel h3")).containsExactlyInAnyOrder("temp_c", "oil_bar");
    }

    @Test
    void aLinkToAnUnknownMachineSaysSo() {
        visitOneThen(WHOLE);
        PLANT.go("stream=three");
        eventually(() -> assertThat(browser.text("main")).contains("There is no machine named “three”"));
        assertThat(browser.texts(".card")).isEmpty();
        browser.click("#unknown a");
        eventually(() -> assertThat(browser.text("#fleet")).contains("one", "two"));
    }

    @Test
    void aPauseEndsAtTheFleet() {
        visitOneThen(WHOLE);
        browser.click("#pause");
        eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Paused"));
        browser.click("#to-fleet");
        eventually(() -> assertThat(browser.text("#fleet")).contains("two").doesNotContain("late"));
        PLANT.add("late", Press.healthy(3));
        eventually(() -> assertThat(browser.text("#fleet")).contains("late"));
        browser.screenshot("plant");
    }

    @Test
    void aCardsFiguresAreThoseOfTheRange() throws Exception {
        visitOneThen(hours(12.5, 15.5));
        String pressing = ".card[data-id='" + PLANT.intervalAt("two", 14).get("cluster") + "']";
        eventually(() -> assertThat(browser.text(pressing + " .use")).isEqualTo("100% 3 h in 1 visit"));
        assertThat(browser.texts(".card:not(" + pressing + ") .use"))
                .isNotEmpty()
                .containsOnly("Not in this range");
        assertThat(browser.text("#cards")).doesNotContain("samples");
    }

    @Test
    void onAPhoneATapReadsTheSignalAndNoTabScrollsSideways() {
        visitOneThen(hours(12.5, 15.5));
        browser.resize(360);
        browser.tap("#signal");
        eventually(() -> assertThat(browser.text("#signal-readout")).contains("Regime", "force_kn "));
        PLANT.go("stream=two&" + WHOLE);
        for (String tab : List.of("usage", "cycles", "health", "edits", "model", "overview")) {
            browser.click("[data-tab=" + tab + "]");
            eventually(() -> assertThat(browser.texts("[data-tab=" + tab + "][aria-current=page]"))
                    .hasSize(1));
            eventually(() -> assertThat(browser.texts("[aria-busy=true]")).isEmpty());
            assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                    .as(tab)
                    .isEqualTo(360L);
            browser.screenshot("phone-" + tab);
        }
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void noTwoOfTheFirstHundredRegimesShareAColour() {
        PLANT.open("");
        Object colours = browser.evaluate(
                "import('./assets/core/regimes.js').then(({ colourOf }) => Array.from({ length: 100 }, (_, id) => colourOf(id)))");
        assertThat((List<?>) colours).hasSize(100).doesNotHaveDuplicates();
    }

    @Test
    void usageAddsUpByDayAcrossTheChangeOfClocksAndExportsAsShown(@TempDir Path directory) throws Exception {
        visitOneThen(hours(22, 95));
        browser.click("[data-tab=usage]");
        browser.click("[data-by=day]");
        eventually(() -> assertThat(browser.texts("[aria-busy=false] #usage-bars .period"))
                .hasSize(3));
        assertThat(browser.text("#periods")).contains("Europe/Berlin", "Sun 26 Oct 2025, 00:00");
        assertThat(browser.text("#usage tfoot")).contains("73 h");
        assertThat(browser.text("#usage tbody tr:last-child")).containsPattern("No data\\s+(6 h|5 h 5\\d min)");
        for (var regime : PLANT.json("two", "/usage?" + hours(22, 95)).get("regimes")) {
            assertThat(browser.text("#usage"))
                    .contains("%.2f".formatted(regime.get("totalMillis").asDouble() / Press.HOUR));
        }
        browser.screenshot("usage");
        browser.saveDownloadsIn(directory);
        browser.click("#periods-csv");
        String expected = PLANT.text("two", "/usage?format=csv&by=day&" + hours(22, 95));
        eventually(() -> assertThat(directory.resolve("two-usage-by-day.csv")).hasContent(expected));
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void theOddBatchComesFirstAndLiesOverTheUsualBand() throws Exception {
        visitOneThen(WHOLE);
        PLANT.go("stream=two&tab=cycles&start=" + PLANT.intervalAt("two", 9).get("cluster") + "&" + WHOLE);
        eventually(() -> assertThat(browser.texts("#cycle-band .usual")).hasSize(4));
        assertThat(browser.text("#cycles tbody tr:first-child")).containsPattern("26 Oct 2025, 2[23]:");
        assertThat(browser.text("#cycle .banner")).isNotBlank();
        browser.screenshot("cycles");
        browser.click("#cycles tbody tr:nth-last-child(2) button");
        eventually(() -> assertThat(browser.text("#cycle h2")).startsWith("24 Oct 2025"));
        assertThat(browser.consoleErrors()).isEmpty();
    }

    private static void visitOneThen(String view) {
        PLANT.open("stream=one");
        PLANT.awaitSignal("one");
        PLANT.go("stream=two&" + view);
        PLANT.awaitSignal("two");
    }
}
