package dev.subspan.deploy;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import dev.subspan.view.Browser;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A first hour with the demo's fleet, in a real browser, across a restart of the process. */
class FleetDemoTest {

    private static final String NAME = "=<b>worn</b>";

    @TempDir
    Path directory;

    private final Http http = new Http(TestKafka.freePort());

    @Test
    void theWornMachineIsFoundZoomedAndTaughtAndLooksTheSameAfterARestart() throws Exception {
        try (Browser browser = new Browser()) {
            String link;
            String segments;
            JsonNode signal;
            try (Child demo = start("demo", "--rate", "120")) {
                eventually(() -> assertThat(demo.messages()).contains("open " + http.url()));
                browser.open(http.url());
                eventually(() -> assertThat(browser.text("#fleet-summary")).startsWith("9 machines"));
                eventually(() -> assertThat(browser.text("#fleet")).contains("Healthy"));
                eventually(() -> assertThat(browser.text("#fleet li:first-child"))
                        .contains("pump-4", "Departed", "vibration_radial"));
                eventually(() -> assertThat(
                                http.get("/api/streams/forklift-1/usage").text())
                        .contains("distance"));
                look(browser, "fleet");
                browser.find("#fleet a").sendKeys(Keys.ENTER);
                eventually(() -> assertThat(browser.text("#signal"))
                        .as(browser.text("main"))
                        .contains("Departure", "vibration_radial"));
                eventually(() -> assertThat(browser.text("#cards")).contains("visit", "Typical"));
                look(browser, "machine");

                browser.drag("#signal", 0.6, 0.8);
                browser.click("#zoom-in");
                eventually(() -> assertThat(browser.texts("#presets [aria-pressed=true], #signal[aria-busy=true]"))
                        .isEmpty());
                link = String.valueOf(browser.evaluate("location.href"));
                browser.drag("#signal", 0.4, 0.5);
                browser.type("#lesson", NAME, Keys.ENTER);
                browser.click("#confirm:enabled");
                eventually(() -> assertThat(browser.texts(".card input"))
                        .as(browser.text("#toast"))
                        .contains(NAME));
                eventually(() ->
                        assertThat(history("signal", link).json().get("taught")).hasSize(1));
                signal = history("signal", link).json();
                segments = history("segments", link + "&format=csv").text();
                assertThat(browser.consoleErrors()).isEmpty();
                assertThat(demo.terminate(60)).isZero();
                assertThat(demo.messages()).doesNotContain("ERROR", "BrokerServer");
            }
            try (Child service = start("serve")) {
                await().atMost(Duration.ofMinutes(4))
                        .ignoreExceptions()
                        .until(() -> http.get("/health/live").status() == 200);
                eventually(() -> assertThat(http.get("/health/ready").text())
                        .as(service.messages())
                        .contains("UP"));
                browser.open(link);
                eventually(() -> assertThat(browser.texts(".card input")).contains(NAME));
                eventually(() -> assertThat(browser.text("#signal")).contains("vibration_radial"));
                assertThat(history("signal", link).json()).isEqualTo(signal);
                assertThat(browser.texts("#signal-legend b, .card h3 b")).isEmpty();
                browser.screenshot("zoomed");
                browser.saveDownloadsIn(directory);
                browser.click("#exports summary");
                browser.click("[data-route=segments]");
                eventually(() ->
                        assertThat(directory.resolve("pump-4-segments.csv")).hasContent(segments));
                assertThat(segments)
                        .hasLineCount(
                                history("segments", link).json().get("segments").size() + 1)
                        .doesNotContain(",=");
            }
        }
    }

    private Http.Response history(String route, String link) throws Exception {
        return http.get("/api/streams/pump-4/" + route + "?" + link.substring(link.indexOf("from=")));
    }

    private static void look(Browser browser, String page) {
        browser.screenshot(page);
        browser.prefer("dark");
        browser.resize(380);
        eventually(() -> assertThat(browser.evaluate("document.documentElement.scrollWidth"))
                .isEqualTo(380L));
        browser.screenshot(page + "-narrow-dark");
        browser.prefer("light");
        browser.resize(1360);
    }

    private Child start(String... command) throws Exception {
        List<String> arguments = new ArrayList<>(List.of(command));
        arguments.addAll(
                List.of("--kafka-port", "0", "--http-port", "" + http.port(), "--data-dir", directory + "/data"));
        return Child.start(directory, Child.subspan(directory, arguments));
    }
}
