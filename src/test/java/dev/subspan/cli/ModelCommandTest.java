package dev.subspan.cli;

import static dev.subspan.service.Rig.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.engine.ModelView;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.Assignment;
import dev.subspan.service.Feed;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelCommandTest {

    private static final String COPY = "line 2/pump+8";

    @AutoClose
    final Rig rig = new Rig("topics.partitions=2", "http.token=token-of-this-test");

    @TempDir
    Path directory;

    final Feed feed = Feed.of(1, 4000);
    final ByteArrayOutputStream errors = new ByteArrayOutputStream();
    Service service;

    @Test
    void namesSurviveAnExportAnImportAFreezeAndARestartButNotAReset() throws Exception {
        service = rig.start();
        rig.send("pump", feed.rows(0, 3000));
        int id = rig.answers(3000).get(2400).cluster();
        get(service.api().name("pump", id, "idle"));
        String file = directory.resolve("pump.model").toString();
        assertThat(model("export", "pump", file)).isZero();
        assertThat(model("import", COPY, file)).isZero();
        assertThat(model("freeze", COPY)).isZero();

        assertThat(rig.events())
                .filteredOn(event -> event.get("stream").asText().equals(COPY))
                .map(event -> event.get("type").asText() + event.get("clusters"))
                .contains("born[" + id + "]");

        service.close();
        service = rig.start();
        ModelView frozen = get(service.api().stream(COPY)).model();
        // Both partitions, since a producer need not put the key where the import did.
        rig.send(0, COPY, feed.rows(0, 100));
        rig.send(1, COPY, feed.rows(100, 200));
        assertThat(answers(3200))
                .hasSize(200)
                .allMatch(answer -> answer.cluster() == id && "idle".equals(answer.name()));
        assertThat(get(service.api().stream(COPY)).model().clusters())
                .usingRecursiveComparison()
                .isEqualTo(frozen.clusters());
        assertThat(get(service.api().assign(COPY, TestKafka.bytes(feed.json(0))))
                        .get(0)
                        .name())
                .isEqualTo("idle");

        assertThat(model("unfreeze", COPY)).isZero();
        assertThat(get(service.api().stream(COPY)).model().frozen()).isFalse();
        assertThat(model("import", COPY, file)).isEqualTo(2);
        assertThat(errors.toString(UTF_8)).hasLineCount(1).contains("has had regimes");
        assertThat(model("import", COPY, file, "--replace")).isZero();

        assertThat(model("reset", COPY)).isZero();
        rig.send(0, COPY, feed.rows(200, 500));
        int highest =
                frozen.clusters().stream().mapToInt(ModelView.Cluster::id).max().orElseThrow();
        assertThat(answers(3500).stream().filter(answer -> answer.row() >= 200 && answer.isAssigned()))
                .isNotEmpty()
                .allMatch(answer -> answer.cluster() > highest && answer.name() == null);

        assertThat(model("export", "nobody", file)).isEqualTo(2);
        assertThat(errors.toString(UTF_8)).hasLineCount(1).contains("no stream 'nobody'");
        Files.write(Path.of(file), List.of("not a model"));
        assertThat(model("import", "new", file)).isEqualTo(2);
        assertThat(errors.toString(UTF_8)).hasLineCount(1).contains("not a Subspan model");
        service.close();
        assertThat(model("reset", "pump")).isEqualTo(2);
        assertThat(errors.toString(UTF_8)).hasLineCount(1).contains("no answer from a service");
    }

    private List<Assignment> answers(int total) {
        return rig.answers(total).stream()
                .filter(answer -> answer.stream().equals(COPY))
                .toList();
    }

    private int model(String... arguments) {
        List<String> line = new ArrayList<>(List.of("model"));
        line.addAll(List.of(arguments));
        line.addAll(List.of("--set", "http.port=" + service.httpPort(), "--set", "http.token=token-of-this-test"));
        PrintStream usual = System.err;
        errors.reset();
        System.setErr(new PrintStream(errors, true, UTF_8));
        try {
            return Main.run(line.toArray(String[]::new));
        } finally {
            System.setErr(usual);
        }
    }
}
