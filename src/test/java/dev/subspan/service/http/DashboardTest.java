package dev.subspan.service.http;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.view.Browser;
import dev.subspan.view.Report;
import dev.subspan.view.Scripted;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Each state of the dashboard, in a real browser. ViewStateTest and CorrectionsTest use it on the real service. */
class DashboardTest {

    private static final Report.Stream PUMP = Scripted.pump("pump", "vibration_axial");

    @AutoClose
    private static final Servers SERVERS = new Servers();

    private static Browser browser;

    private final ScriptedApi api = new ScriptedApi();

    @BeforeAll
    static void openBrowser() {
        browser = new Browser();
    }

    @AfterAll
    static void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void itGoesFromEmptyThroughWarmingToClusters() {
        browser.open(SERVERS.start(api).url());
        eventually(() -> assertThat(browser.text("#empty")).contains("No samples yet"));
        api.refused.add(new DeadLetter(1, "pump", 0, 0, "not valid JSON"));
        eventually(() -> assertThat(browser.text("#empty")).contains("refused", "not valid JSON"));
        browser.screenshot("empty");

        api.with(Scripted.warming("pump"));
        eventually(() -> assertThat(browser.text("#notice")).startsWith("Warming up: 40 samples"));
        browser.screenshot("warming");

        api.with(PUMP);
        eventually(() -> assertThat(browser.texts(".card")).hasSize(5));
        assertThat(browser.texts("#notice, #empty")).isEmpty();
        assertThat(browser.text(".card[data-id='0']")).contains("low");
        browser.click("[data-tab=model]");
        eventually(
                () -> assertThat(browser.text("#model-facts")).contains("12,000", "Converged", "42 steps", "Lag\n12"));
        assertThat(browser.text("#sizes tbody tr:first-child td:last-child")).isEqualTo("2");
        assertThat(browser.texts("#plane path[data-cluster]"))
                .hasSize(PUMP.history().projection().points().size());
        assertThat(browser.text(".list")).contains("cluster 4 is new", "vibration_axial", "partition 0, offset 41");
        browser.screenshot("sensors");
        browser.prefer("dark");
        browser.screenshot("dark");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void itSaysWhenItIsCutOffAndRecoversByItself() {
        Http http = SERVERS.start(api.with(PUMP));
        browser.open(http.url());
        eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Live"));
        api.problems.add("the broker does not answer");
        eventually(() -> assertThat(browser.text("#trouble")).contains("not ready: the broker does not answer"));
        api.problems.clear();

        SERVERS.stop(http);
        eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Disconnected"));
        assertThat(browser.text("#trouble")).contains("out of date");
        browser.screenshot("disconnected");
        SERVERS.start(api, "http.port=" + http.port());
        eventually(() -> assertThat(browser.text("#connection")).isEqualTo("Live"));
        assertThat(browser.texts("#trouble")).isEmpty();
    }

    @Test
    void aStreamThatCannotBeShownDoesNotLeaveAnothersPicturesUnderItsName() {
        api.with(PUMP).with(Scripted.warming("valve"));
        api.failures.put("valve", new ApiException(ApiException.Kind.CONFLICT, "its checkpoint is too new"));
        browser.open(SERVERS.start(api).url() + "#stream=pump");
        eventually(() -> assertThat(browser.texts(".card")).hasSize(5));
        browser.find("#streams").sendKeys("valve");
        eventually(() -> assertThat(browser.text("#problem")).containsIgnoringCase("its checkpoint is too new"));
        assertThat(browser.texts(".card, #solve")).isEmpty();
    }

    @Test
    void itWorksByKeyboardAloneFromTheTokenToANameAndASolve() {
        browser.open(SERVERS.start(api.with(PUMP), "http.token=s3cret").url());
        eventually(() -> assertThat(browser.text("#login")).contains("http.token"));
        browser.focused().sendKeys("guess", Keys.ENTER);
        eventually(() -> assertThat(browser.text("#refused")).contains("refused"));
        browser.screenshot("token");
        browser.focused().sendKeys("s3cret", Keys.ENTER);
        eventually(() -> assertThat(browser.texts(".card")).hasSize(5));

        browser.type("[data-tab=model]", Keys.ENTER);
        browser.type("#solve", Keys.ENTER);
        browser.type("#timeline", Keys.HOME);
        assertThat(browser.text("#readout")).startsWith("Samples 0 to 63: warming 100%");
        browser.focused().sendKeys(Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT).repeat(12));
        assertThat(browser.text("#readout")).contains("outliers", "mostly from vibration_axial");

        browser.type("[data-tab=overview]", Keys.ENTER);
        browser.type(".card input", "id");
        int drawn = api.calls.size();
        eventually(() -> assertThat(api.calls).hasSizeGreaterThan(drawn + 1));
        browser.focused().sendKeys("le", Keys.ENTER);
        eventually(() -> assertThat(browser.text("#keeper")).contains("idle"));
        assertThat(api.calls).contains("pump: solve", "pump: name 0 'idle'");
        assertThat(api.calls).noneMatch(call -> call.contains("'id'"));
    }

    @Test
    void aStretchIsPickedAndZoomedByKeyboard() {
        long start = ScriptedHistory.START;
        browser.open(SERVERS.start(api.with(PUMP)).url() + "#from=" + start + "&to=" + ScriptedHistory.END);
        eventually(() -> assertThat(browser.text("#signal")).contains("Departure", "flow"));
        assertThat(browser.text("#facts")).contains("Departed", "flow 4.8, expected 2.1");
        assertThat(browser.text(".card[data-id='0']")).contains("1 min in 1 visit");
        browser.type(
                "#signal", Keys.HOME + Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT).repeat(5));
        eventually(() -> assertThat(browser.text("#signal-readout")).contains("idle", "flow 2.1"));
        browser.focused().sendKeys(Keys.ENTER);
        eventually(() -> assertThat(browser.evaluate("location.hash"))
                .isEqualTo("#stream=pump&from=" + start + "&to=" + (start + 12_000)));
    }

    @Test
    void tracksAreColouredByMotionAndAColourStaysWithItsId() {
        browser.open(SERVERS.start(api.with(PUMP).with(Scripted.scene("yard"))).url() + "#stream=pump&tab=model");
        String colour = "document.querySelector('#plane path[data-cluster=\"2\"][fill]').getAttribute('fill')";
        eventually(() -> assertThat(browser.texts("#plane svg")).hasSize(1));
        Object before = browser.evaluate(colour);
        browser.find("#streams").sendKeys("yard");
        eventually(() -> assertThat(browser.text("#plane-title")).isEqualTo("Tracks by motion"));
        assertThat(browser.texts("#plane path[data-cluster='0'][stroke]")).hasSize(40);
        assertThat(browser.texts("#plane path[data-cluster='2'][stroke]")).hasSize(20);
        assertThat(browser.evaluate(colour)).isEqualTo(before);
        browser.screenshot("tracking");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void namesStayTextAndANarrowScreenNeedsNoSidewaysScrolling() {
        api.with(Scripted.pump(Scripted.MARKUP, Scripted.MARKUP)).name(Scripted.MARKUP, 1, Scripted.MARKUP);
        browser.open(SERVERS.start(api).url());
        eventually(() -> assertThat(browser.texts(".card input")).contains(Scripted.MARKUP));
        browser.click("[data-tab=model]");
        eventually(() -> assertThat(browser.text("#outliers")).contains(Scripted.MARKUP));
        assertThat(browser.evaluate("document.images.length")).isEqualTo(0L);
        browser.resize(360);
        eventually(() -> assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                .isEqualTo(360L));
        browser.screenshot("narrow");
        assertThat(browser.consoleErrors()).isEmpty();
    }

    @Test
    void anyStreamOfALargeFleetCanBeFound() {
        Report.Stream warming = Scripted.warming("..");
        api.with(warming).with(PUMP);
        for (int i = 0; i < 600; i++) {
            api.with(new Report.Stream("fan-" + i, warming.model(), warming.history()));
        }
        browser.open(SERVERS.start(api).url());
        eventually(() -> assertThat(browser.text("#fleet-summary")).startsWith("602 machines"));
        browser.find("#fleet a").sendKeys(Keys.ENTER);
        eventually(() -> assertThat(browser.evaluate("document.title")).isEqualTo(".. · Subspan"));
        browser.find("#filter").sendKeys("pum");
        eventually(() -> assertThat(browser.evaluate("document.querySelector('#streams').length"))
                .isEqualTo(2L));
        browser.find("#streams").sendKeys("pump");
        eventually(() -> assertThat(browser.texts(".card")).hasSize(5));
        assertThat(browser.consoleErrors()).isEmpty();
    }
}
