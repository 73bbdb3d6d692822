package dev.subspan.service.http;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.view.Scripted;
import java.io.ByteArrayInputStream;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuardTest {

    private static final String RESET = "/api/streams/pump/reset";

    @AutoClose
    private static final Servers SERVERS = new Servers();

    private final ScriptedApi api = new ScriptedApi().with(Scripted.warming("pump"));

    @Test
    void theTokenGuardsAllOfTheApiAndNothingElse() throws Exception {
        HttpVerticle verticle = SERVERS.deploy(api, "http.token=s3cret");
        Http http = new Http(verticle.port());
        for (Endpoint endpoint : verticle.endpoints()) {
            int expected = endpoint.path().startsWith("/api") ? 401 : 200;
            assertThat(call(http, endpoint).status()).as(endpoint.path()).isEqualTo(expected);
            assertThat(call(http.with("Authorization", "Bearer s3cre"), endpoint)
                            .status())
                    .isEqualTo(expected);
        }
        assertThat(api.calls).isEmpty();
        assertThat(http.get("/api/streams").header("WWW-Authenticate")).isEqualTo("Bearer");
        assertThat(http.raw("GET /assets/../api//streams/ HTTP/1.1", "localhost"))
                .contains(" 401 ");
        assertThat(http.with("Authorization", "bearer s3cret")
                        .send("POST", RESET, "")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aViewersTokenReadsAndChangesNothing() throws Exception {
        HttpVerticle verticle = SERVERS.deploy(api, "http.token=s3cret", "http.viewer-token=look");
        Http http = new Http(verticle.port());
        Http viewer = http.with("Authorization", "Bearer look");
        for (Endpoint endpoint : verticle.endpoints()) {
            if (endpoint.method().name().equals("GET") || endpoint.path().endsWith("/assign")) {
                assertThat(call(viewer, endpoint).status()).as(endpoint.path()).isEqualTo(200);
            } else {
                assertThat(call(viewer, endpoint).refusal()).startsWith("403 this is a viewer's token");
            }
        }
        assertThat(viewer.get("/api/status").json().get("canEdit").asBoolean()).isFalse();
        Http editor = http.with("Authorization", "Bearer s3cret");
        assertThat(editor.get("/api/status").json().get("canEdit").asBoolean()).isTrue();
        assertThat(editor.send("POST", RESET + "?dryRun=true", "").refusal())
                .startsWith("400 there is no parameter 'dryRun'");
    }

    @Test
    void offLoopbackNothingChangesWithoutAToken() throws Exception {
        HttpVerticle verticle = SERVERS.deploy(api, "http.host=0.0.0.0");
        Http http = new Http(verticle.port());
        for (Endpoint endpoint : verticle.endpoints()) {
            if (endpoint.method().name().equals("GET") || endpoint.path().endsWith("/assign")) {
                assertThat(call(http, endpoint).status()).as(endpoint.path()).isEqualTo(200);
            } else {
                assertThat(call(http, endpoint).refusal()).startsWith("403").contains("http.token");
            }
        }
        Http guarded = SERVERS.start(api, "http.host=0.0.0.0", "http.token=t");
        assertThat(guarded.with("Authorization", "Bearer t")
                        .send("POST", RESET, "")
                        .status())
                .isEqualTo(200);
    }

    @Test
    void otherSitesPagesAreRefused() throws Exception {
        Http http = SERVERS.start(api);
        for (Http page : List.of(
                http.with("Origin", "https://other.example"),
                http.with("Origin", "http://127.0.0.1:1"),
                http.with("Origin", "null"),
                http.with("Sec-Fetch-Site", "cross-site"),
                http.with("Sec-Fetch-Site", "same-site"))) {
            assertThat(page.send("POST", RESET, "").refusal()).startsWith("403 pages of other sites");
            assertThat(page.send("OPTIONS", RESET, "").header("Access-Control-Allow-Origin"))
                    .isNull();
        }
        assertThat(api.calls).isEmpty();
        assertThat(http.with("Origin", http.url()).send("POST", RESET, "").status())
                .isEqualTo(200);
        Http behindProxy = http.with("Origin", "https://subspan.example", "Sec-Fetch-Site", "same-origin");
        assertThat(behindProxy.send("POST", RESET, "").status()).isEqualTo(200);
        assertThat(http.get("/").header("Content-Security-Policy"))
                .contains("default-src 'self'", "frame-ancestors 'none'");
    }

    @Test
    void withoutATokenOnlyKnownHostNamesAreAnswered() throws Exception {
        Http http = SERVERS.start(api, "http.allowed-hosts=subspan.example");
        String list = "GET /api/streams HTTP/1.1";
        assertThat(http.raw(list, "other.example:8080")).contains(" 403 ", "http.allowed-hosts");
        assertThat(http.raw(list, "127.0.0.1.other.example")).contains(" 403 ");
        for (String host : List.of("localhost:8080", "Subspan.Example", "127.0.0.1", "[::1]:8080")) {
            assertThat(http.raw(list, host)).as(host).startsWith("HTTP/1.1 200");
        }
        assertThat(http.raw("GET /health/ready HTTP/1.1", "other.example")).startsWith("HTTP/1.1 200");
    }

    @Test
    void bodiesAreBoundedWhetherOrNotTheyDeclareALength() throws Exception {
        Http http = SERVERS.start(api, "http.max-body-bytes=2000", "http.max-model-bytes=4000");
        String assign = "/api/streams/pump/assign";
        assertThat(http.send("POST", assign, "1".repeat(2000)).status()).isEqualTo(200);
        assertThat(http.send("POST", assign, "1".repeat(2001)).refusal())
                .startsWith("413")
                .contains("http.max-body-bytes");
        var chunked = HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(new byte[300_000]));
        assertThat(http.send("POST", assign, chunked).status()).isEqualTo(413);
        assertThat(http.send("PUT", "/api/streams/pump/model", "1".repeat(4000)).status())
                .isEqualTo(200);
        assertThat(http.send("PUT", "/api/streams/pump/model", "1".repeat(4001)).refusal())
                .contains("http.max-model-bytes");
        assertThat(api.calls).hasSize(2);
    }

    @Test
    void idleConnectionsMakeWayForAProbe() throws Exception {
        Http http = SERVERS.start(api, "http.max-connections=3");
        List<Socket> idle = new ArrayList<>();
        try {
            for (int i = 0; i < 3; i++) {
                idle.add(new Socket("127.0.0.1", http.port()));
            }
            assertThat(http.get("/health/live").status()).isEqualTo(200);
            idle.get(0).setSoTimeout(30_000);
            assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
    }

    @Test
    void answersDoNotPileUpForAClientThatDoesNotRead() throws Exception {
        api.modelFile = new byte[1 << 20];
        Http http = SERVERS.start(api);
        try (Socket socket = new Socket("127.0.0.1", http.port())) {
            String request = "GET /api/streams/pump/model HTTP/1.1\r\nHost: localhost\r\n\r\n";
            socket.getOutputStream().write(request.repeat(100).getBytes(StandardCharsets.UTF_8));
            eventually(() -> assertThat(api.calls).isNotEmpty());
            // Each of these gives the event loop a turn, in which it could have written one more answer.
            for (int i = 0; i < 150; i++) {
                assertThat(http.get("/health/live").status()).isEqualTo(200);
            }
            assertThat(api.calls).hasSizeLessThan(40);
        }
    }

    private static Http.Response call(Http http, Endpoint endpoint) throws Exception {
        String path = endpoint.path().replace("{name}", "pump").replace("{id}", "0");
        return http.send(endpoint.method().name(), path, "{}");
    }
}
