package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.HealthOptions;
import dev.subspan.engine.HealthWatch;
import dev.subspan.engine.HealthySamples;
import dev.subspan.engine.Sample;
import dev.subspan.service.http.Http;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class BaselinesTest {
    private static final long START = 1_760_000_000_000L;
    private static final String PUMP = "/api/streams/pump-1";
    private static final List<String> CHANNELS = List.of("flow", "heat", "power");

    @AutoClose
    final Rig rig = new Rig("fleets.pumps.match=pump-.*");

    private Service service;
    private Http http;
    private int sent;

    @Test
    void aPastRangeIsTakenForHealthyAndGivesTheDeparturesOfAFile() throws Exception {
        start();
        send("pump-1", 0, 2000, 0);
        send("pump-1", 2000, 2600, 4);
        assertThat(json("GET", PUMP + "/baseline", "").toString())
                .isEqualTo("{\"stream\":\"pump-1\",\"baseline\":false}");
        JsonNode preview = json("GET", PUMP + "/baseline/preview?from=" + time(100) + "&to=" + time(1699), "");
        assertThat(preview.get("samples").asInt()).isEqualTo(2600);
        assertThat(preview.get("levels").findValuesAsText("alarms")).containsExactly("1", "1", "1");

        JsonNode baseline = json("PUT", PUMP + "/baseline", range(100, 1699, ""));
        assertThat(baseline.get("ranges").toString()).isEqualTo("[" + range(100, 1699, ",\"samples\":1600") + "]");
        assertThat(baseline.get("departingShare").asDouble()).isLessThan(0.02);
        assertThat(baseline.get("regimes")).isNotEmpty();
        until(() -> machine("pump-1").get("health").asText().equals("departed"));
        assertThat(machine("pump-1").get("departedSince").asLong()).isBetween(time(2000), time(2003));

        send("pump-1", 2600, 2900, 9);
        JsonNode now = json("GET", PUMP, "").at("/health/channels/0");
        assertThat(now.get("name").asText()).isEqualTo("heat");
        assertThat(now.get("actual").asDouble() - now.get("expected").asDouble())
                .isCloseTo(9, within(1.0));

        HealthySamples healthy = new HealthySamples();
        IntStream.range(100, 1700).forEach(row -> healthy.add(sample("pump-1", row, 0)));
        HealthWatch file = new HealthWatch(healthy.fit(), HealthOptions.DEFAULTS);
        IntStream.range(1700, 2600).forEach(row -> file.follow(sample("pump-1", row, row < 2000 ? 0 : 4)));
        var answers = rig.read("assignments", 2900);
        for (int row = 2600; row < 2900; row++) {
            assertThat(Assignment.tree(answers.get(row)).get("departure").asDouble())
                    .isCloseTo(file.follow(sample("pump-1", row, 9)), within(0.01));
        }

        assertThat(http.send("PUT", PUMP + "/baseline", range(10, 20, "")).refusal())
                .startsWith("409")
                .contains("at least 64");
        assertThat(http.send("PUT", PUMP + "/baseline", "{\"form\":1}").refusal())
                .startsWith("400")
                .contains("form");
        assertThat(json("PUT", PUMP + "/baseline", "{\"sensitivity\":\"low\"}").get("ranges"))
                .isEqualTo(baseline.get("ranges"));

        // The machine is stopped for repair, so no sample follows the new baseline.
        assertThat(json("PUT", PUMP + "/baseline", "").get("sensitivity").asText())
                .isEqualTo("low");
        until(() -> !machine("pump-1").get("health").asText().equals("departed"));
        assertThat(machine("pump-1").get("departedSince").isNull()).isTrue();
        until(() -> healthEvents().equals(List.of("departed", "recovered")));
    }

    @Test
    void aRangeIsAddedEvenWhenTheOldSamplesAreGoneButOneThatIsGoneIsRefused() throws Exception {
        start();
        send("pump-1", 0, 1200, 0);
        send("pump-1", 1200, 2400, 5);
        json("PUT", PUMP + "/baseline", range(0, 1199, ""));
        assertThat(json("PUT", PUMP + "/baseline", range(1200, 2399, ",\"add\":true"))
                        .get("samples")
                        .asInt())
                .isEqualTo(2400);
        service.close();
        rig.deleteBefore("samples", -1);
        start();
        send("pump-1", 2400, 3800, 10);
        assertThat(http.send("PUT", PUMP + "/baseline", range(0, 1199, "")).refusal())
                .startsWith("410");
        JsonNode baseline = json("PUT", PUMP + "/baseline", range(2600, 3799, ",\"add\":true"));
        assertThat(baseline.get("ranges").findValuesAsText("samples")).containsExactly("1200", "1200", "1200");
        send("pump-1", 3800, 4200, 0);
        send("pump-1", 4200, 4600, 10);
        send("pump-1", 4600, 4700, 20);
        assertThat(departing(3800, 4600)).isLessThan(8);
        assertThat(departing(4600, 4700)).isGreaterThan(95);
    }

    @Test
    void aFleetsBaselineWatchesItsNewStreamsAfterARestartButNotOneWithItsOwn() throws Exception {
        start();
        send("pump-1", 0, 1200, 0);
        send("pump-2", 0, 1200, 0);
        send("pump-3", 0, 1200, 6);
        send("fan", 0, 100, 0);
        json("PUT", "/api/streams/pump-3/baseline", "");
        assertThat(http.send("PUT", "/api/fleets/fans/baseline", "").refusal()).startsWith("404");
        JsonNode fitted = json("PUT", "/api/fleets/pumps/baseline", "{\"streams\":[\"pump-1\",\"pump-2\"]}");
        assertThat(fitted.get("samples").asInt()).isEqualTo(2400);
        assertThat(json("GET", PUMP, "").get("baseline").asBoolean()).isTrue();
        service.close();
        start();
        send("pump-4", 0, 200, 6);
        send("pump-3", 1200, 1400, 6);
        until(() -> machine("pump-4").get("health").asText().equals("departed"));
        assertThat(machine("pump-4").get("fleet").asText()).isEqualTo("pumps");
        assertThat(json("GET", "/api/streams/pump-3", "").at("/health/departed").asBoolean())
                .isFalse();
        assertThat(json("GET", "/api/streams/fan/baseline", "").get("baseline").asBoolean())
                .isFalse();

        json("DELETE", "/api/fleets/pumps/baseline", "");
        until(() -> machine("pump-4").get("health").asText().equals("unwatched"));
        assertThat(json("GET", "/api/streams/pump-3/baseline", "")
                        .get("baseline")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void settingsThatWouldStopAStoredStreamAreReportedBeforeItSendsAgain() throws Exception {
        start();
        send("pump-1", 0, 2400, 0);
        send("fan", 0, 2400, 0);
        assertThat(json("GET", PUMP, "").get("clusters").size()).isGreaterThan(1);
        service.close();
        start("fleets.pumps.model.k=1");
        until(() -> !json("GET", "/api/status", "").get("conflicts").isEmpty());
        JsonNode conflicts = json("GET", "/api/status", "").get("conflicts");
        assertThat(conflicts.findValuesAsText("stream")).containsExactly("pump-1");
        assertThat(conflicts.at("/0/problem").asText()).contains("k is 1");
    }

    /** Two regimes take turns every 300 rows. */
    private static Sample sample(String stream, int row, double warmer) {
        Random random = new Random(new Random(31L * stream.hashCode() + row).nextLong());
        int load = row / 300 % 2;
        double[] values = {10 + 20 * load, 40 + 2 * load + warmer, 5 + 9 * load};
        for (int c = 0; c < values.length; c++) {
            values[c] = Math.rint(1000 * (values[c] + 0.3 * random.nextGaussian())) / 1000;
        }
        return new Sample(null, time(row), CHANNELS, values);
    }

    private void send(String stream, int from, int to, double warmer) {
        rig.send(
                stream,
                IntStream.range(from, to)
                        .mapToObj(row -> sample(stream, row, warmer))
                        .map(each -> String.format(
                                Locale.ROOT,
                                "{\"timestamp\":%d,\"flow\":%s,\"heat\":%s,\"power\":%s}",
                                each.timestamp(),
                                each.values()[0],
                                each.values()[1],
                                each.values()[2]))
                        .toList());
        sent += to - from;
        rig.answers(sent);
    }

    private long departing(int from, int to) {
        return rig.read("assignments", to).subList(from, to).stream()
                .filter(record -> Assignment.tree(record).get("departure").asDouble() > 1)
                .count();
    }

    private List<String> healthEvents() {
        return rig.events().stream()
                .map(event -> event.get("type").asText())
                .filter(List.of("departed", "recovered")::contains)
                .toList();
    }

    private JsonNode machine(String stream) throws Exception {
        until(() ->
                !json("GET", "/api/fleet?stream=" + stream, "").get("streams").isEmpty());
        return json("GET", "/api/fleet?stream=" + stream, "").at("/streams/0");
    }

    private JsonNode json(String method, String route, String body) throws Exception {
        Http.Response response = method.equals("GET") ? http.get(route) : http.send(method, route, body);
        assertThat(response.status()).as(response.text()).isEqualTo(200);
        return response.json();
    }

    private void start(String... settings) throws Exception {
        service = rig.start(Stream.concat(Stream.of(settings), Stream.of("service.instance=first"))
                .toArray(String[]::new));
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
    }

    private static String range(int first, int last, String more) {
        return "{\"from\":" + time(first) + ",\"to\":" + time(last) + more + "}";
    }

    private static long time(int row) {
        return START + 1000L * row;
    }
}
