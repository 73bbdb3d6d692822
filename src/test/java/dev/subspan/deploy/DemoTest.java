package dev.subspan.deploy;

import static dev.subspan.view.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.Tools;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import dev.subspan.view.Browser;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The demo as a process, watched by a real browser and a real Prometheus with the shipped rules and queries. */
class DemoTest {

    private static final double FAILS_AT = 9000;

    @TempDir
    Path directory;

    @Test
    void itFindsThePumpsRegimesAndAnAlertFiresWhenThePumpFails() throws Exception {
        Tools.require("prometheus");
        Http subspan = new Http(TestKafka.freePort());
        Http prometheus = new Http(TestKafka.freePort());
        Path temporary = Files.createDirectory(directory.resolve("tmp"));
        String arguments =
                "demo --alone --kafka-port 0 --set metrics.streams=5 --rate 1000 --http-port " + subspan.port();
        try (Browser browser = new Browser();
                Child scraper = Child.start(directory, prometheus(prometheus, subspan));
                Child demo = Child.start(directory, Child.subspan(temporary, List.of(arguments.split(" "))))) {
            eventually(() -> assertThat(demo.messages()).contains("open " + subspan.url()));
            browser.open(subspan.url());
            eventually(() -> assertThat(browser.texts(".card")).hasSizeGreaterThanOrEqualTo(4));
            browser.find(".card[data-id='0'] input").sendKeys("resting", Keys.ENTER);
            eventually(() -> assertThat(browser.text("#signal-legend")).contains("resting"));
            eventually(() -> assertThat(demo.output()).containsPattern("idle +regime 0 'resting' \\((9\\d|100)%"));

            eventually(() -> assertThat(scraper.messages()).contains("ready to receive web requests"));
            checkTheSurgeAlertFiresAtTheFirstFailure(prometheus);
            eventually(() -> assertThat(demo.output()).containsPattern("bearing failing .*outlier .*; blame"));
            browser.click("[data-tab=model]");
            browser.click("#solve");
            eventually(() -> assertThat(browser.text("#events")).contains("born", "Solved"));
            String stream = subspan.get("/api/streams").json().at("/0/name").asText();
            assertThat(subspan.send("PUT", "/api/streams/" + stream + "/baseline", "")
                            .status())
                    .isEqualTo(200);
            checkEveryGrafanaQueryReturnsData(prometheus);
            assertThat(browser.consoleErrors()).isEmpty();

            assertThat(demo.output()).contains("* regime 3 born").containsPattern("part load +regime 1");
            assertThat(demo.terminate(60)).isZero();
            assertThat(demo.messages()).doesNotContain("ERROR", "Exception");
            assertThat(temporary).isDirectoryNotContaining("glob:**/subspan-demo*");
        }
    }

    private static void checkTheSurgeAlertFiresAtTheFirstFailure(Http prometheus) throws Exception {
        String samplesWhenFirstFiring = "min_over_time((sum(subspan_samples_total)"
                + " and on() ALERTS{alertname='SubspanOutlierSurge',alertstate='firing'})[10m:1s])";
        eventually(() -> assertThat(query(prometheus, samplesWhenFirstFiring)).isNotEmpty());
        assertThat(query(prometheus, samplesWhenFirstFiring).get(0)).isBetween(FAILS_AT, FAILS_AT + 20_000);
    }

    private static void checkEveryGrafanaQueryReturnsData(Http prometheus) throws Exception {
        List<String> queries = new ObjectMapper()
                .readTree(Path.of("config/grafana/subspan.json").toFile())
                .findValuesAsText("expr");
        assertThat(queries).hasSizeGreaterThan(15);
        for (String template : queries) {
            String query = template.replace("$job", "subspan").replace("$__rate_interval", "1m");
            eventually(() ->
                    assertThat(query(prometheus, query)).as(query).isNotEmpty().allMatch(Double::isFinite));
        }
        for (String metric :
                Files.readString(Path.of("config/prometheus/alerts.yml")).split("[^\\w:]+")) {
            if (metric.startsWith("subspan_")) {
                assertThat(query(prometheus, metric))
                        .as("%s, which a rule reads", metric)
                        .isNotEmpty();
            }
        }
    }

    private static List<Double> query(Http prometheus, String query) throws Exception {
        JsonNode answer = prometheus
                .get("/api/v1/query?query=" + URLEncoder.encode(query, UTF_8))
                .json();
        assertThat(answer.path("status").asText()).as("%s", answer).isEqualTo("success");
        return answer.findValues("value").stream()
                .map(value -> value.get(1).asDouble(Double.NaN))
                .toList();
    }

    /** The shipped example, on the test's ports and at a faster pace. */
    private ProcessBuilder prometheus(Http prometheus, Http subspan) throws Exception {
        String example = Files.readString(Path.of("config/prometheus/prometheus.yml"));
        assertThat(example).contains("127.0.0.1:8080");
        Path config = Files.writeString(
                directory.resolve("prometheus.yml"),
                example.replace(":8080", ":" + subspan.port()).replace("15s", "1s"));
        Files.copy(Path.of("config/prometheus/alerts.yml"), directory.resolve("alerts.yml"));
        return new ProcessBuilder(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + directory.resolve("tsdb"),
                "--web.listen-address=127.0.0.1:" + prometheus.port());
    }
}
