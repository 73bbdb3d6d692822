package dev.subspan.service;

import static dev.subspan.service.Rig.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.cli.Commands;
import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The recipes of docs/operations.md. Each visit has 700 samples, a second apart. */
class BackupTest {

    private static final long START = 1_760_000_000_000L;
    private static final int VISIT = 700;
    private static final int[][] LEVELS = {{10, 50, 5, 100}, {30, 20, 9, 140}, {60, 80, 2, 60}, {10, 50, 13, 100}};
    private static final String FLEET = "fleets.pumps.match=pump-.*";

    @AutoClose
    final Rig rig = new Rig("topics.partitions=2", FLEET);

    @TempDir
    Path directory;

    private final Map<String, Integer> rows = new HashMap<>();
    private final Map<Rig, Integer> sent = new HashMap<>();
    private Http http;
    private String messages;

    @Test
    void allThatWasTaughtComesBackOnAnEmptyCluster() throws Exception {
        start(rig);
        send(rig, "pump-1", 0, 1, 2, 0, 1, 2);
        send(rig, "fan", 0, 1, 0, 1);
        call("PUT", "fleets/pumps/baseline", "");
        call("PUT", "streams/pump-1/clusters/0/name", "{\"name\":\"idle\"}");
        JsonNode merge = call("POST", "streams/pump-1/merge", "{\"clusters\":[0,2]}");
        call("POST", "streams/pump-1/relabel", range("cleaning", VISIT + 100, VISIT + 300));
        call("POST", "streams/fan/teach", range("running", VISIT + 50, 2 * VISIT - 50));
        call("PUT", "streams/fan/baseline", range(null, 0, VISIT - 50));
        JsonNode wider = call("PUT", "streams/fan/baseline", range(null, 0, 4 * VISIT));
        Map<String, JsonNode> before = past();
        assertThat(before.get("pump-1/usage").findValuesAsText("name")).contains("idle", "cleaning");
        assertThat(run(rig, "backup", file())).as(messages).isZero();

        Path data = directory.resolve("empty");
        assertThat(run("restore", file(), "--data-dir", data.toString(), "--set", "topics.prefix=" + rig.prefix))
                .as(messages)
                .isZero();
        try (var broker = EmbeddedBroker.start(data, 0, Map.of());
                Rig moved = new Rig(TestKafka.at(broker.bootstrap()), rig.prefix, List.of(FLEET))) {
            Service service = start(moved);
            assertThat(past()).isEqualTo(before);
            assertThat(send(moved, "pump-1", 2))
                    .extracting(Assignment::cluster, Assignment::name)
                    .containsExactly(0, "idle");
            assertThat(send(moved, "fan", 1).name()).isEqualTo("running");
            assertThat(isDeparted("fan")).isFalse();
            send(moved, "pump-new", 3);
            assertThat(isDeparted("pump-new")).as("by the fleet's baseline").isTrue();

            service.close();
            start(moved);
            call("DELETE", "streams/pump-1/edits/" + merge.get("edit"), "");
            assertThat(send(moved, "pump-1", 1, 2).cluster()).isEqualTo(2);
            call("DELETE", "streams/fan/edits/" + wider.get("edit"), "");
            send(moved, "fan", 1);
            assertThat(isDeparted("fan")).as("by its first baseline").isTrue();
            assertThat(Segments.of(moved, "pump-1").followOn(0)).isGreaterThan(7L * VISIT);
        }
    }

    @Test
    void aRestoreOverADeploymentNeedsItStoppedAndAskedForAndGoesOnFromTheBackup() throws Exception {
        Service service = start(rig);
        send(rig, "pump-1", 0, 1, 2);
        call("PUT", "streams/pump-1/clusters/1/name", "{\"name\":\"run\"}");
        assertThat(run(rig, "backup", file())).as(messages).isZero();
        send(rig, "pump-1", 0, 1);
        call("DELETE", "streams/pump-1", "");

        assertThat(run(rig, "restore", file(), "--replace")).isEqualTo(2);
        assertThat(messages).contains("are running; stop them first");
        service.close();
        assertThat(run(rig, "restore", file())).isEqualTo(2);
        assertThat(messages).contains(rig.topic("state"), "--replace");
        byte[] whole = Files.readAllBytes(Path.of(file()));
        Path cut = Files.write(directory.resolve("cut"), Arrays.copyOf(whole, whole.length - 1));
        assertThat(run(rig, "restore", cut.toString(), "--replace")).isEqualTo(2);
        assertThat(messages).contains("cut short");
        assertThat(rig.read("state", 0)).isNotEmpty();

        assertThat(run(rig, "restore", file(), "--replace")).as(messages).isZero();
        start(rig);
        List<Assignment> answers = rig.answers(7 * VISIT);
        assertThat(answers).hasSize(7 * VISIT);
        assertThat(answers.get(5 * VISIT).offset()).isEqualTo(3 * VISIT);
        assertThat(answers.get(7 * VISIT - 100).name()).isEqualTo("run");
        assertThat(Segments.of(rig, "pump-1").followOn(0)).isGreaterThan(3L * VISIT);
    }

    @Test
    void pastSamplesRunAgainUnderAnotherPrefixAfreshOrFromABackup() throws Exception {
        start(rig);
        send(rig, "pump-1", 0, 1, 2);
        call("PUT", "streams/pump-1/clusters/1/name", "{\"name\":\"run\"}");
        assertThat(run(rig, "backup", file())).as(messages).isZero();
        send(rig, "pump-1", 0, 1);
        String samples = "topics.samples=" + rig.topic("samples");

        try (Rig afresh = new Rig(samples, "model.k=2")) {
            start(afresh);
            List<Assignment> answers = afresh.answers(5 * VISIT);
            assertThat(answers).hasSize(5 * VISIT).allMatch(answer -> answer.name() == null);
            assertThat(call("GET", "streams/pump-1", "").get("clusters")).hasSize(2);
        }
        try (Rig taught = new Rig(samples, "model.detail=coarse")) {
            assertThat(run(taught, "restore", file())).as(messages).isZero();
            taught.start();
            List<Assignment> answers = taught.answers(2 * VISIT);
            assertThat(answers).hasSize(2 * VISIT);
            assertThat(answers.get(0).offset()).isEqualTo(3 * VISIT);
            assertThat(answers.get(2 * VISIT - 100).name()).isEqualTo("run");
        }
        assertThat(rig.answers(0)).hasSize(5 * VISIT);
    }

    @Test
    void anEditDuringABackupIsInBothTheModelAndTheLogOrInNeither() throws Exception {
        start(rig);
        send(rig, "pump-1", 0, 1);
        var done = new AtomicBoolean();
        Http first = http;
        var renaming = CompletableFuture.runAsync(() -> {
            Random pauses = new Random(1);
            for (int i = 0; !done.get(); i++) {
                try {
                    first.send("PUT", "/api/streams/pump-1/clusters/0/name", "{\"name\":\"n" + i + "\"}");
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
                LockSupport.parkNanos(pauses.nextInt(10) == 0 ? 1_000_000_000 : 0);
            }
        });
        try {
            until(() -> !call("GET", "streams/pump-1/edits", "").get("edits").isEmpty());
            assertThat(run(rig, "backup", file())).as(messages).isZero();
        } finally {
            done.set(true);
            renaming.join();
        }
        try (Rig copy = new Rig()) {
            assertThat(run(copy, "restore", file())).as(messages).isZero();
            start(copy);
            int edits = call("GET", "streams/pump-1/edits", "").get("edits").size();
            assertThat(call("GET", "streams/pump-1", "").at("/clusters/0/name").asText())
                    .isEqualTo("n" + (edits - 1));
        }
    }

    @Test
    void aDeploymentThatIsNotThereOrHasTooFewPartitionsIsNamed() throws Exception {
        assertThat(run(rig, "backup", file())).isEqualTo(2);
        assertThat(messages).contains("there is no topic " + rig.topic("state"));
        assertThat(directory).isEmptyDirectory();
        assertThat(run(rig.createTopics(), "backup", file())).as(messages).isZero();
        try (Rig narrow = new Rig().createTopics()) {
            assertThat(run(narrow, "restore", file())).isEqualTo(2);
            assertThat(messages).contains("needs the backup's 2 partitions, but has 1");
        }
    }

    /** What users see of their edits, over a range that is settled. */
    private Map<String, JsonNode> past() throws Exception {
        Map<String, JsonNode> past = new TreeMap<>();
        for (String stream : List.of("pump-1", "fan")) {
            String range = "?from=" + START + "&to=" + (START + 3000L * VISIT);
            past.put(stream + "/usage", call("GET", "streams/" + stream + "/usage" + range, ""));
            past.put(stream + "/events", call("GET", "streams/" + stream + "/events" + range, ""));
            past.put(stream + "/edits", call("GET", "streams/" + stream + "/edits", ""));
            past.put(stream + "/baseline", call("GET", "streams/" + stream + "/baseline", ""));
        }
        return past;
    }

    private boolean isDeparted(String stream) throws Exception {
        return call("GET", "streams/" + stream, "").at("/health/departed").asBoolean();
    }

    private static String range(String name, int fromRow, int toRow) {
        return "{" + (name == null ? "" : "\"name\":\"" + name + "\",") + "\"from\":" + (START + 1000L * fromRow)
                + ",\"to\":" + (START + 1000L * toRow) + "}";
    }

    /** Returns the answer in the middle of the last visit, once history has the start of that. */
    private Assignment send(Rig to, String stream, int... levels) {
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
        to.send(stream, records);
        List<Assignment> answers = to.answers(sent.merge(to, records.size(), Integer::sum)).stream()
                .filter(answer -> answer.stream().equals(stream))
                .toList();
        long lastVisit = START + 1000L * (first + records.size() - VISIT + 100);
        until(() -> !http.get("/api/streams/" + stream + "/usage?from=" + lastVisit)
                .json()
                .path("regimes")
                .isEmpty());
        return answers.get(answers.size() - VISIT / 2);
    }

    private JsonNode call(String method, String route, String body) throws Exception {
        Http.Response response = http.send(method, "/api/" + route, body);
        assertThat(response.status()).as(response.text()).isEqualTo(200);
        return response.json();
    }

    private Service start(Rig on) {
        Service service = on.start();
        http = new Http(service.httpPort());
        until(() -> http.get("/api/fleet").status() == 200);
        return service;
    }

    private String file() {
        return directory.resolve("monday.backup").toString();
    }

    private int run(Rig on, String... arguments) {
        List<String> line = new ArrayList<>(List.of(arguments));
        on.assignmentsOf().forEach(setting -> line.addAll(List.of("--set", setting)));
        return run(line.toArray(String[]::new));
    }

    private int run(String... arguments) {
        PrintStream usual = System.err;
        var errors = new ByteArrayOutputStream();
        System.setErr(new PrintStream(errors, true, UTF_8));
        try {
            return Commands.run(arguments);
        } finally {
            System.setErr(usual);
            messages = errors.toString(UTF_8);
        }
    }
}
