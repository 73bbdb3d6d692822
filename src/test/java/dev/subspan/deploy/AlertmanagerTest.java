package dev.subspan.deploy;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.subspan.Tools;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlertmanagerTest {

    private static final String ALERTS = """
            [{"labels":{"alertname":"SubspanMachineDeparted","stream":"pump-4"}},
             {"labels":{"alertname":"SubspanMachineDeparted","stream":"pump-7"}}]""";

    @Test
    void theShippedSettingsPostOnceForEachMachine(@TempDir Path directory) throws Exception {
        Path program = Tools.require("prometheus-alertmanager");
        List<JsonNode> posts = new CopyOnWriteArrayList<>();
        HttpServer webhook = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        webhook.createContext("/alerts", exchange -> {
            posts.add(new ObjectMapper().readTree(exchange.getRequestBody()));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        webhook.start();
        Path config = Files.writeString(
                directory.resolve("alertmanager.yml"),
                Files.readString(Path.of("config/prometheus/alertmanager.yml"))
                        .replace(":5001", ":" + webhook.getAddress().getPort()));
        Http api = new Http(TestKafka.freePort(), "Content-Type", "application/json");
        var command = new ProcessBuilder(
                program.toString(),
                "--config.file=" + config,
                "--storage.path=" + directory.resolve("data"),
                "--cluster.listen-address=",
                "--web.listen-address=127.0.0.1:" + api.port());
        try (Child alertmanager = Child.start(directory, command)) {
            eventually(() -> assertThat(alertmanager.messages()).contains("Listening on"));
            assertThat(api.send("POST", "/api/v2/alerts", ALERTS).status()).isEqualTo(200);
            eventually(() -> assertThat(posts)
                    .map(post -> post.at("/commonLabels/stream").asText())
                    .containsExactlyInAnyOrder("pump-4", "pump-7"));
        } finally {
            webhook.stop(0);
        }
    }
}
