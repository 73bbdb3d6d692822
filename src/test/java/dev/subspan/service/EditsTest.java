package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.cli.Commands;
import dev.subspan.service.http.Http;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Edits over HTTP and from the command line, on a real broker. Each visit has 700 samples, a second apart. */
class EditsTest {

    private static final long START = 1_760_000_000_000L;
    private static final int VISIT = 700;
    private static final int[][] LEVELS = {{10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}};

    @AutoClose
    final Rig rig = new Rig();

    private final Map<String, Integer> rows = new HashMap<>();
    private int sent;
    private Service service;
    private Http http;

    @Test
    void aMergeIsPreviewedMadeOnceAndUndoneAfterARestart() throws Exception {
        start();
        send("pump", 0, 1, 2);
        assertThat(model("name", "pump", "2", "run")).isZero();
        JsonNode preview = call("POST", "pump/merge?dryRun=true", "{\"clusters\":[0,2]}");
        assertThat(preview.get("effect").asText()).contains("will count as 'run' (regime 0), which goes from");
        assertThat(preview.get("changedMillis").asLong()).isGreaterThan(1_000_000);
        assertThat(call("GET", "pump/edits", "").get("edits")).hasSize(1);

        http = http.with("X-Subspan-User", "ann");
        JsonNode merge = call("POST", "pump/merge", "{\"clusters\":[0,2]}").get("edit");
        assertThat(call("POST", "pump/merge", "{\"clusters\":[0,2]}").get("edit"))
                .isEqualTo(merge);
        assertThat(usage("pump")).containsOnlyKeys("0 run", "1 null");
        restart();
        assertThat(send("pump", 0).name()).isEqualTo("run");
        assertThat(send("pump", 2).cluster()).isZero();

        assertThat(model("undo", "pump", merge.asText())).isZero();
        assertThat(send("pump", 1, 2).cluster()).isEqualTo(2);
        assertThat(usage("pump")).containsOnlyKeys("0 null", "1 null", "2 run");
        assertThat(usage("pump").get("0 null")).isBetween(1380L, 1420L);
        JsonNode listed = call("GET", "pump/edits", "").at("/edits/0");
        assertThat(listed.get("by").asText()).isEqualTo("ann");
        assertThat(listed.get("undone").asBoolean()).isTrue();
        assertThat(rig.events().stream().map(event -> event.get("type").asText() + event.get("clusters")))
                .containsSubsequence("merged[0,2]", "split[0,2]");
        assertThat(http.send("DELETE", "/api/streams/pump/edits/99", "").refusal())
                .startsWith("404");
    }

    @Test
    void thePastKeepsItsNamesThroughAResetAndAnImportAndADeleteForgetsAll() throws Exception {
        start();
        send("other", 1, 0, 2);
        call("PUT", "other/clusters/0/name", "{\"name\":\"run\"}");
        byte[] file = http.get("/api/streams/other/model").raw().body();
        for (String stream : List.of("reset", "imported", "deleted")) {
            send(stream, 0, 1, 2);
            call("PUT", stream + "/clusters/0/name", "{\"name\":\"idle\"}");
            call("POST", stream + "/merge", "{\"clusters\":[1,2]}");
        }
        call("POST", "reset/reset", "");
        assertThat(http.send(
                                "PUT",
                                "/api/streams/imported/model?replace=true",
                                HttpRequest.BodyPublishers.ofByteArray(file))
                        .status())
                .isEqualTo(200);
        call("DELETE", "deleted", "");
        for (String stream : List.of("reset", "imported", "deleted")) {
            send(stream, 1, 2, 1);
        }
        restart();
        assertThat(usage("reset")).containsOnlyKeys("0 idle", "1 null", "3 null", "4 null");
        assertThat(usage("imported")).containsOnlyKeys("0 idle", "1 null", "0 run", "2 null");
        assertThat(usage("deleted")).containsOnlyKeys("0 null", "1 null");
        assertThat(call("GET", "deleted/edits", "").get("edits")).isEmpty();
        assertThat(call("PUT", "deleted/clusters/0/name", "{\"name\":\"new\"}")
                        .get("edit")
                        .asInt())
                .isEqualTo(3);

        call("DELETE", "imported/edits/1", "");
        assertThat(usage("imported")).containsOnlyKeys("0 null", "1 null", "0 run", "2 null");
        assertThat(send("imported", 1).name()).isEqualTo("run");
    }

    @Test
    void undoingABaselineBringsBackTheOneBefore() throws Exception {
        start();
        send("pump", 0, 0);
        JsonNode first = call("PUT", "pump/baseline", "").get("edit");
        assertThat(call("PUT", "pump/baseline", "").get("edit")).isEqualTo(first);
        send("pump", 1, 1);
        JsonNode second = call("PUT", "pump/baseline", "").get("edit");
        send("pump", 1);
        assertThat(call("GET", "pump", "").at("/health/departed").asBoolean()).isFalse();
        restart();
        call("DELETE", "pump/edits/" + second, "");
        send("pump", 1);
        assertThat(call("GET", "pump", "").at("/health/departed").asBoolean()).isTrue();
        call("DELETE", "pump/edits/" + first, "");
        assertThat(call("GET", "pump", "").get("baseline").asBoolean()).isFalse();
    }

    @Test
    void randomEditsWithUndosAndRestartsGiveTheHistoryOfThoseThatStand() throws Exception {
        start();
        send("edited", 0, 1, 2, 0, 1, 2);
        send("twin", 0, 1, 2, 0, 1, 2);
        Random random = new Random(25);
        Map<Integer, String[]> standing = new TreeMap<>();
        for (int step = 1; step <= 40; step++) {
            if (step % 20 == 0) {
                restart();
            } else if (random.nextInt(3) == 0 && !standing.isEmpty()) {
                int edit = List.copyOf(standing.keySet()).get(random.nextInt(standing.size()));
                call("DELETE", "edited/edits/" + edit, "");
                standing.remove(edit);
            } else {
                String[] request = request(random, call("GET", "edited", "").findValuesAsText("id"));
                standing.put(
                        call(request[0], "edited" + request[1], request[2])
                                .get("edit")
                                .asInt(),
                        request);
            }
        }
        assertThat(standing).hasSizeGreaterThan(5);
        for (String[] request : standing.values()) {
            call(request[0], "twin" + request[1], request[2]);
        }
        assertThat(usage("edited")).isEqualTo(usage("twin")).hasSizeGreaterThan(2);
        assertThat(call("GET", "edited/segments", "").get("segments"))
                .isEqualTo(call("GET", "twin/segments", "").get("segments"));
        assertThat(call("GET", "edited", "").get("clusters").findValues("name"))
                .isEqualTo(call("GET", "twin", "").get("clusters").findValues("name"));
    }

    private static String[] request(Random random, List<String> ids) {
        String name = "{\"name\":\"" + "abcde".charAt(random.nextInt(5)) + "\"";
        long from = START + 1000L * (VISIT * random.nextInt(5) + 100);
        String range = name + ",\"from\":" + from + ",\"to\":" + (from + 1000 * (50 + random.nextInt(500))) + "}";
        return switch (random.nextInt(ids.size() > 1 ? 7 : 6)) {
            case 0, 1 -> new String[] {"PUT", "/clusters/" + ids.get(random.nextInt(ids.size())) + "/name", name + "}"};
            case 2, 3 -> new String[] {"POST", "/teach", range};
            case 4, 5 -> new String[] {"POST", "/relabel", range};
            default ->
                new String[] {"POST", "/merge", "{\"clusters\":" + ids.subList(ids.size() - 2, ids.size()) + "}"};
        };
    }

    /** Seconds by id and name. */
    private Map<String, Long> usage(String stream) throws Exception {
        Map<String, Long> usage = new TreeMap<>();
        call("GET", stream + "/usage", "")
                .get("regimes")
                .forEach(row -> usage.put(
                        row.get("cluster") + " " + row.get("name").asText(),
                        row.get("totalMillis").asLong() / 1000));
        return usage;
    }

    /** Returns the answer in the middle of the last visit, once history has the start of that. */
    private Assignment send(String stream, int... levels) {
        List<String> records = new ArrayList<>();
        int first = rows.getOrDefault(stream, 0);
        Random noise = new Random(first);
        for (int i = 0; i < levels.length * VISIT; i++) {
            List<Double> values = new ArrayList<>();
            for (int level : LEVELS[levels[i / VISIT]]) {
                values.add(level + noise.nextGaussian());
            }
            records.add("{\"timestamp\":" + (START + 1000L * (first + i)) + ",\"values\":" + values + "}");
        }
        rows.put(stream, first + records.size());
        rig.send(stream, records);
        sent += records.size();
        Assignment middle = rig.answers(sent).get(sent - VISIT / 2);
        long lastVisit = START + 1000L * (first + records.size() - VISIT + 100);
        until(() -> !http.get("/api/streams/" + stream + "/usage?from=" + lastVisit)
                .json()
                .path("regimes")
                .isEmpty());
        return middle;
    }

    private JsonNode call(String method, String route, String body) throws Exception {
        Http.Response response = http.send(method, "/api/streams/" + route, body);
        assertThat(response.status()).as(response.text()).isEqualTo(200);
        return response.json();
    }

    private int model(String... arguments) {
        return Commands.run(Stream.of(new String[] {"model"}, arguments, new String[] {"--url", http.url()})
                .flatMap(Stream::of)
                .toArray(String[]::new));
    }

    private void start() {
        service = rig.start("service.instance=one");
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
    }

    private void restart() {
        service.close();
        start();
    }
}
