package dev.subspan.service.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Answer;
import dev.subspan.service.api.ApiException;
import dev.subspan.view.Report;
import dev.subspan.view.Scripted;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesTest {

    private static final Report.Stream PUMP = Scripted.pump("pump", "noise_db");

    @AutoClose
    private static final Servers SERVERS = new Servers();

    private final ScriptedApi api = new ScriptedApi().with(PUMP);
    private final Http http = SERVERS.start(api);

    @Test
    void anAbsentBrokerMakesItNotReadyButLeavesItLive() throws Exception {
        assertThat(http.get("/health/ready").status()).isEqualTo(200);
        api.problems.add("the broker does not answer");
        assertThat(http.get("/health/ready").status()).isEqualTo(503);
        assertThat(http.get("/health/ready").text()).contains("the broker does not answer");
        assertThat(http.get("/health/live").status()).isEqualTo(200);
        assertThat(http.send("HEAD", "/health/live", "").status()).isEqualTo(200);
    }

    @Test
    void metricsArePrometheusText() throws Exception {
        Http.Response metrics = http.get("/metrics");
        assertThat(metrics.text()).isEqualTo(Servers.SCRAPE);
        assertThat(metrics.header("Content-Type")).startsWith("text/plain; version=0.0.4");
    }

    @Test
    void theListCanBeNarrowedAndCut() throws Exception {
        api.with(Scripted.warming("fan-1")).with(Scripted.warming("fan-2"));
        assertThat(http.get("/api/streams").json().findValuesAsText("name")).containsExactly("fan-1", "fan-2", "pump");
        assertThat(http.get("/api/streams?contains=-2").json().findValuesAsText("name"))
                .containsExactly("fan-2");
        assertThat(http.get("/api/streams?limit=1").json().findValuesAsText("name"))
                .containsExactly("fan-1");
    }

    @Test
    void aStreamListsItsClusters() throws Exception {
        JsonNode stream = http.get("/api/streams/pump").json();
        assertThat(stream.has("history")).isFalse();
        assertThat(stream.at("/clusters")).hasSize(5);
        assertThat(stream.at("/clusters/0/dimension").asInt()).isEqualTo(2);
        assertThat(stream.at("/clusters/0/mean/0").asDouble()).isBetween(550.0, 650.0);
        assertThat(stream.at("/clusters/0/leading")).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plant/line 2/pump+1", "100%", "a?b#c;d&e", "насос", "../..", Scripted.MARKUP})
    void anyNameCanBeAskedFor(String name) throws Exception {
        api.with(Scripted.warming(name));
        String encoded = URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
        assertThat(http.get("/api/streams/" + encoded).json().path("name").asText())
                .isEqualTo(name);
        assertThat(http.get("/api/streams/-?stream=" + encoded)
                        .json()
                        .path("name")
                        .asText())
                .isEqualTo(name);
    }

    @Test
    void assignAnswersLikeAnAssignmentWhateverTheContentType() throws Exception {
        Http curl = http.with("Content-Type", "application/x-www-form-urlencoded");
        assertThat(curl.send("POST", "/api/streams/pump/assign", "[" + "1,".repeat(20_000) + "1]")
                        .text())
                .isEqualTo("{\"stream\":\"pump\",\"cluster\":3,\"status\":\"assigned\",\"score\":0.42,\"model\":17}\n");
        assertThat(api.calls).containsExactly("pump: assign 40003 bytes");

        api.answers = List.of(Answer.warming(0), Answer.scored(1, 2, 5, "idle", List.of("flow")));
        JsonNode several = http.send("POST", "/api/streams/pump/assign", "x").json();
        assertThat(several.at("/0/cluster").isNull() && several.at("/0/score").isNull())
                .isTrue();
        assertThat(several.at("/1").toString()).contains("\"outlier\"", "\"name\":\"idle\"", "\"blame\":[\"flow\"]");

        api.answers = List.of(Answer.rejected(1, "3 values for 12 channels"));
        assertThat(http.send("POST", "/api/streams/pump/assign", "[1,2,3]").refusal())
                .isEqualTo("400 3 values for 12 channels");
    }

    @Test
    void changesReachTheService() throws Exception {
        assertThat(http.send("POST", "/api/streams/pump/solve", "").status()).isEqualTo(202);
        http.send("PUT", "/api/streams/pump/clusters/2/name", "{\"name\":\" full load \"}");
        http.send("PUT", "/api/streams/pump/clusters/2/name", "\"busy\"");
        http.send("PUT", "/api/streams/pump/clusters/2/name", "{\"name\":null}");
        http.send("PUT", "/api/streams/pump/frozen", "{\"frozen\":true}");
        http.send("POST", "/api/streams/pump/reset", "");
        http.send("DELETE", "/api/streams/pump", "");
        assertThat(api.calls)
                .containsExactly(
                        "pump: solve",
                        "pump: name 2 'full load'",
                        "pump: name 2 'busy'",
                        "pump: name 2 ''",
                        "pump: freeze true",
                        "pump: reset",
                        "pump: delete");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET    | /api/streams/fan                  |               | 404 there is no stream fan
            GET    | /api/stream                       |               | 404 there is no '/api/stream'
            GET    | /api/streams?limit=-1             |               | 400 limit must be a whole number
            GET    | /api/streams/pump?history=maybe   |               | 400 history must be true or false
            GET    | /api/streams/pump/solve           |               | 405 '/api/streams/pump/solve' takes POST
            DELETE | /api/streams/pump/model           |               | 405 '/api/streams/pump/model' takes GET, PUT
            POST   | /api/streams/pump/assign          |               | 400 the body is empty
            PUT    | /api/streams/pump/clusters/x/name | {"name":"a"}  | 400 the regime's id must be a whole number
            PUT    | /api/streams/pump/clusters/1/name | {"name":      | 400 the body is not JSON
            PUT    | /api/streams/pump/clusters/1/name | {"name":3}    | 400 the body has no name
            PUT    | /api/streams/pump/clusters/1/name |               | 400 the body has no name
            PUT    | /api/streams/pump/frozen          | {"frozen":1}  | 400 the body must be {"frozen":true}
            """)
    void aBadRequestGetsItsCauseInJson(String method, String path, String body, String refusal) throws Exception {
        assertThat(http.send(method, path, body == null ? "" : body).refusal()).startsWith(refusal);
    }

    @Test
    void malformedHttpGetsItsCauseInJsonToo() throws Exception {
        assertThat(http.raw("GET /api/streams/%zz HTTP/1.1", "localhost")).contains(" 400 ", "{\"error\":");
        assertThat(http.raw("GET /api/streams?contains=%zz HTTP/1.1", "localhost"))
                .contains(" 400 ", "{\"error\":");
        assertThat(http.raw("GET /api/streams/pump?stream=%zz HTTP/1.1", "localhost"))
                .contains(" 400 ", "{\"error\":");
        assertThat(http.raw("GET /" + "a".repeat(5000) + " HTTP/1.1", "localhost"))
                .contains(" 414 ", "{\"error\":");
        assertThat(http.raw("GET / HTTP/1.1", "a:b:c")).contains(" 400 ", "{\"error\":");
    }

    @Test
    void theServicesFailuresKeepTheirKindButABugsMessageStaysInTheLog() throws Exception {
        api.failures.put("frozen", new ApiException(ApiException.Kind.CONFLICT, "it is frozen"));
        api.failures.put("away", new ApiException(ApiException.Kind.UNAVAILABLE, "it is being restored"));
        api.failures.put("bug", new IllegalStateException("private detail"));
        assertThat(http.send("POST", "/api/streams/frozen/solve", "").refusal()).isEqualTo("409 it is frozen");
        assertThat(http.get("/api/streams/away").refusal()).isEqualTo("503 it is being restored");
        assertThat(http.get("/api/streams/bug").refusal()).startsWith("500 ").doesNotContain("private");
    }

    @Test
    void manyDashboardsCostThePipelineLittleAndStillSeeAChangeAtOnce() throws Exception {
        long start = System.nanoTime();
        for (int i = 0; i < 40; i++) {
            assertThat(http.get("/api/streams/pump?history=true").status()).isEqualTo(200);
        }
        assertThat(api.calls).hasSizeLessThanOrEqualTo(1 + (int) ((System.nanoTime() - start) / 500_000_000));
        http.send("PUT", "/api/streams/pump/clusters/0/name", "{\"name\":\"idle\"}");
        assertThat(http.get("/api/streams/pump?history=true")
                        .json()
                        .at("/clusters/0/name")
                        .asText())
                .isEqualTo("idle");
    }

    @Test
    void anotherInstancesStreamIsAnsweredThroughThisOne() throws Exception {
        Http owner = SERVERS.start(api, "http.token=t");
        ScriptedApi other = new ScriptedApi();
        other.failures.put("pump", ApiException.elsewhere(owner.url()));
        Http front = SERVERS.start(other, "http.token=t").with("Authorization", "Bearer t");
        byte[] file = {1, -2, 0, 3};

        assertThat(front.get("/api/streams/pump?history=true").json().has("history"))
                .isTrue();
        front.send("PUT", "/api/streams/pump/model?replace=true", HttpRequest.BodyPublishers.ofByteArray(file));
        assertThat(api.calls).endsWith("pump: import replace=true");
        assertThat(front.get("/api/streams/pump/model").raw().body()).isEqualTo(file);

        api.failures.put("pump", ApiException.elsewhere(front.url()));
        assertThat(front.get("/api/streams/pump").refusal()).startsWith("503 the instance at");
        SERVERS.stop(owner);
        assertThat(front.get("/api/streams/pump").refusal()).startsWith("503").contains(owner.url(), "does not answer");
    }

    @Test
    void aPortInUseIsNamed() {
        assertThatThrownBy(() -> SERVERS.start(api, "http.port=" + http.port()))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("127.0.0.1:" + http.port(), "in use", "--http-port");
    }
}
