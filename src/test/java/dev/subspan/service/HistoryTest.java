package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.cli.Commands;
import dev.subspan.service.http.Http;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** History and teaching over HTTP, on a real broker. The samples' times are a year before their records'. */
class HistoryTest {

    private static final long START = 1_760_000_000_000L;
    private static final String PUMP = "/api/streams/pump";

    @AutoClose
    final Rig rig = new Rig("metrics.streams=1");

    @TempDir
    Path directory;

    private final Feed feed = Feed.of(1, 6000);
    private Service service;
    private Http http;

    @Test
    void segmentsUsageAndSignalAreTheSameAfterARestartAndFromAnotherInstance() throws Exception {
        start();
        send("pump", 0, 4000);
        rig.answers(4000);
        restart();
        JsonNode segments = json(PUMP + "/segments").get("segments");
        assertThat(segments)
                .hasSameSizeAs(rig.read("segments", 0).stream()
                        .map(record -> Assignment.tree(record).get("position"))
                        .distinct()
                        .toList());
        assertThat(segments.get(0).get("start").asLong()).isEqualTo(START);
        JsonNode usage = json(PUMP + "/usage?from=" + time(100) + "&to=" + Instant.ofEpochMilli(time(3100)))
                .get("regimes");
        assertThat(usage.findValues("totalMillis").stream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(3_000_000);
        assertThat(usage.get(0).get("medianMillis").asLong()).isBetween(200_000L, 600_000L);

        JsonNode raw = json(PUMP + "/signal?from=" + time(1000) + "&to=" + time(1099));
        assertThat(raw.get("thinned").asBoolean()).isFalse();
        assertThat(raw.get("times")).hasSize(100);
        assertThat(raw.at("/channels/3/min/7").asDouble()).isEqualTo(value(1007, 3));
        checkThePeakStays(json(PUMP + "/signal?points=50"), 4000);

        int id = segments.get(0).get("cluster").asInt();
        http.send("PUT", PUMP + "/clusters/" + id + "/name", "{\"name\":\"=1+1\"}");
        Http other = new Http(
                rig.own(Service.start(rig.settings("service.instance=second"))).httpPort());
        until(() -> other.get(PUMP + "/segments?format=csv").status() == 200
                && http.get(PUMP + "/segments").status() == 200);
        Http.Response csv = other.get(PUMP + "/segments?format=csv");
        assertThat(csv.header("Content-Type")).startsWith("text/csv");
        assertThat(csv.text()).contains("\n" + id + ",'=1+1,,0,").hasLineCount(segments.size() + 1);
        assertThat(other.get(PUMP + "/signal?from=" + time(1000) + "&to=" + time(1099))
                        .json())
                .isEqualTo(raw);
    }

    @Test
    void aRangeThatIsWrongOrPastRetentionGetsAClearAnswer() throws Exception {
        start();
        send("pump", 0, 2000);
        rig.answers(2000);
        restart();
        assertThat(http.get(PUMP + "/signal?from=5&to=4").refusal())
                .startsWith("400 from")
                .contains("is after to");
        assertThat(http.get(PUMP + "/usage?from=yesterday").refusal()).startsWith("400 from must be epoch");
        assertThat(http.get(PUMP + "/signal?points=999999").refusal()).startsWith("400 points must be");
        assertThat(http.get("/api/streams/nobody/segments").refusal()).startsWith("404");
        assertThat(json(PUMP + "/segments?to=2001-01-01T00:00:00+01:00")
                        .get("note")
                        .asText())
                .contains("history runs from 2025-10-09");

        rig.deleteBefore("samples", -1);
        checkThePeakStays(json(PUMP + "/signal"), 2000);
        rig.deleteBefore("segments", -1);
        rig.deleteBefore("digests", -1);
        send("pump", 2000, 4000);
        rig.answers(4000);
        restart();
        for (String route : List.of("segments", "usage", "signal")) {
            assertThat(http.get(PUMP + "/" + route + "?to=" + time(400)).refusal())
                    .startsWith("410 that time is past retention");
        }
    }

    @Test
    void aMachineThatLeavesItsBaselineIsNamedFirstInEventsTheFleetAndTheMetrics() throws Exception {
        start();
        send("a-sound-one", 0, 300);
        send("pump", 0, 4000);
        rig.answers(4300);
        assertThat(model("baseline", "pump")).isZero();
        restart();
        rig.send(
                "pump",
                IntStream.range(4000, 5000)
                        .mapToObj(row -> timed(row).replaceFirst("\\[[^,]+", "[" + (value(row, 0) + 40)))
                        .toList());
        JsonNode answer = Assignment.tree(rig.read("assignments", 5300).get(4300));
        assertThat(answer.has("departure")).isTrue();
        assertThat(answer.at("/channels/0/actual").asDouble()).isCloseTo(value(4000, 0) + 40, within(1e-3));
        assertThat(rig.events())
                .filteredOn(event -> event.get("type").asText().equals("departed"))
                .first()
                .satisfies(event ->
                        assertThat(event.at("/channels/0/name").asText()).isEqualTo("0"));
        until(() -> json("/api/fleet").get("departed").asInt() == 1);
        assertThat(json("/api/fleet").get("streams").findValuesAsText("health"))
                .containsExactly("departed", "unwatched");
        assertThat(service.scrape())
                .contains("subspan_stream_departed{stream=\"pump\"} 1", "subspan_streams_unreported 1")
                .doesNotContain("a-sound-one");

        assertThat(model("baseline", "pump", "--clear")).isZero();
        until(() -> json("/api/fleet").get("departed").asInt() == 0);
        send("pump", 5000, 5001);
        assertThat(Assignment.tree(rig.read("assignments", 5301).get(5300)).has("departure"))
                .isFalse();
    }

    @Test
    void aNewStreamAnswersFromItsFirstSampleUnderTheTemplatesNames() throws Exception {
        start();
        send("pump", 0, 4000);
        rig.answers(4000);
        teach("idle", 2100, 2400);
        String file = directory.resolve("fleet.model").toString();
        assertThat(model("export", "pump", file)).isZero();
        restart("model.template=" + file);
        send("another", 4100, 4400);
        List<Assignment> answers = rig.answers(4300).subList(4000, 4300);
        assertThat(answers.get(0).name()).isEqualTo("idle");
        assertThat(answers.stream().filter(each -> "idle".equals(each.name()))).hasSizeGreaterThan(280);
    }

    private void checkThePeakStays(JsonNode signal, int rows) {
        assertThat(signal.get("times").size()).isBetween(5, 50);
        assertThat(signal.at("/channels/2/max")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .max())
                .isEqualTo(IntStream.range(0, rows)
                        .mapToDouble(row -> value(row, 2))
                        .max());
    }

    private Http.Response teach(String name, int first, int last) throws Exception {
        return http.send(
                "POST",
                PUMP + "/teach",
                "{\"name\":\"" + name + "\",\"from\":" + time(first) + ",\"to\":" + time(last) + "}");
    }

    private int model(String... arguments) {
        return Commands.run(Stream.of(new String[] {"model"}, arguments, new String[] {"--url", http.url()})
                .flatMap(Stream::of)
                .toArray(String[]::new));
    }

    private JsonNode json(String route) throws Exception {
        Http.Response response = http.get(route);
        assertThat(response.status()).as(response.text()).isEqualTo(200);
        return response.json();
    }

    private void start(String... settings) throws Exception {
        service = rig.start(Stream.concat(Stream.of(settings), Stream.of("service.instance=first"))
                .toArray(String[]::new));
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
    }

    private void restart(String... settings) throws Exception {
        service.close();
        start(settings);
    }

    private void send(String stream, int from, int to) {
        rig.send(stream, IntStream.range(from, to).mapToObj(this::timed).toList());
    }

    private String timed(int row) {
        return "{\"timestamp\":" + time(row) + "," + feed.json(row).substring(1);
    }

    private double value(int row, int channel) {
        return Math.rint(feed.data().rows()[row][channel] * 1e4) / 1e4;
    }

    private static long time(int row) {
        return START + 1000L * row;
    }
}
