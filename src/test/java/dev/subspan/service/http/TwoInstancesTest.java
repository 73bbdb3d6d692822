package dev.subspan.service.http;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.service.Feed;
import dev.subspan.service.Rig;
import dev.subspan.service.Service;
import java.net.http.HttpRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The API over real pipelines, asked of the instance that does not keep the stream. */
class TwoInstancesTest {

    private static final String PUMP = "/api/streams/plant%2Fpump";
    private static final int SAMPLES = 1500;

    @Test
    void theTokenGoesOnlyToAnAddressThatWasSignedWithIt() throws Exception {
        try (Rig rig = new Rig("topics.partitions=2", "http.token=t")) {
            List<Service> both = List.of(rig.start("service.instance=a"), rig.start("service.instance=b"));
            Rig.until(() -> both.stream()
                    .allMatch(each -> each.api().status().partitions().size() == 1));
            Service other = both.get(both.get(0).api().status().partitions().contains(0) ? 1 : 0);
            Http http = new Http(other.httpPort(), "Authorization", "Bearer t");
            rig.send(0, "plant/pump", List.of("[1,2]"));
            eventually(() -> assertThat(http.get(PUMP).status()).isEqualTo(200));

            // The owner's own address, but from one who has no token.
            Service owner = both.get(1 - both.indexOf(other));
            rig.kafka.send(rig.topic("directory"), "owner/0/", List.of("http://127.0.0.1:" + owner.httpPort()));
            eventually(
                    () -> assertThat(http.get(PUMP).refusal()).startsWith("503").contains("not to be trusted"));
        }
    }

    @Test
    void eitherInstanceListsAStreamAndAnswersForIt() throws Exception {
        try (Rig rig = new Rig("topics.partitions=2", "http.token=t")) {
            List<Service> both = List.of(rig.start("service.instance=a"), rig.start("service.instance=b"));
            Rig.until(() -> both.stream()
                    .allMatch(each -> each.api().status().partitions().size() == 1));
            Service other = both.get(both.get(0).api().status().partitions().contains(0) ? 1 : 0);
            Http http = new Http(other.httpPort(), "Authorization", "Bearer t");
            Feed feed = Feed.of(1, SAMPLES + 1);
            rig.send(0, "plant/pump", feed.rows(0, SAMPLES));
            rig.send(0, "plant/pump", List.of("{\"values\":[1,"));

            eventually(() -> {
                JsonNode listed = http.get("/api/streams").json().path(0);
                assertThat(listed.path("name").asText()).isEqualTo("plant/pump");
                assertThat(listed.path("owner").asText())
                        .startsWith("http://127.0.0.1:")
                        .isNotEqualTo(http.url());
                JsonNode stream = http.get(PUMP + "?history=true").json();
                assertThat(stream.path("samples").asInt()).isEqualTo(SAMPLES);
                assertThat(stream.at("/history/deadLetters")).hasSize(1);
            });

            String sample = feed.json(SAMPLES - 1);
            int cluster = http.send("POST", PUMP + "/assign", sample)
                    .json()
                    .get("cluster")
                    .asInt();
            assertThat(http.send("PUT", PUMP + "/clusters/" + cluster + "/name", "{\"name\":\"idle\"}")
                            .status())
                    .isEqualTo(200);
            assertThat(http.send("POST", PUMP + "/assign", sample)
                            .json()
                            .path("name")
                            .asText())
                    .isEqualTo("idle");
            assertThat(http.get(PUMP).json().path("samples").asInt()).isEqualTo(SAMPLES);
            assertThat(http.send("POST", PUMP + "/assign", "[1,2]").status()).isEqualTo(400);
            assertThat(http.send("PUT", PUMP + "/clusters/99/name", "{\"name\":\"x\"}")
                            .status())
                    .isEqualTo(404);
            assertThat(http.get("/api/streams/absent").status()).isEqualTo(404);

            var model = HttpRequest.BodyPublishers.ofByteArray(
                    http.get(PUMP + "/model").raw().body());
            assertThat(http.send("PUT", PUMP + "/model", model).status()).isEqualTo(409);
            assertThat(http.send("PUT", "/api/streams/copy/model", model).status())
                    .isEqualTo(200);
            assertThat(http.send("POST", "/api/streams/copy/assign", sample)
                            .json()
                            .path("name")
                            .asText())
                    .isEqualTo("idle");
        }
    }
}
