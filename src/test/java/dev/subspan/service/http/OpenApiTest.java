package dev.subspan.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.Answer;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.view.Scripted;
import io.swagger.v3.parser.OpenAPIV3Parser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Holds the document to the routes, and the routes' answers to the document. */
class OpenApiTest {

    @AutoClose
    private static final Servers SERVERS = new Servers();

    private final ScriptedApi api =
            new ScriptedApi().with(Scripted.pump("pump", "noise_db")).with(Scripted.warming("new"));
    private final HttpVerticle verticle = SERVERS.deploy(api);
    private final Http http = new Http(verticle.port());
    private final List<Endpoint> endpoints = verticle.endpoints().stream()
            .filter(endpoint -> !endpoint.path().startsWith("/assets/"))
            .toList();
    private JsonNode document;

    @BeforeEach
    void fetchTheDocument() throws Exception {
        document = http.get("/openapi.json").json();
    }

    @Test
    void theDocumentIsValid() {
        var parsed = new OpenAPIV3Parser().readContents(document.toString());
        assertThat(parsed.getMessages()).isEmpty();
        assertThat(parsed.getOpenAPI().getPaths()).containsKey("/api/streams");
    }

    @Test
    void itListsEveryRouteAndNoOtherAndSaysWhichAreOpen() {
        List<String> documented = new ArrayList<>();
        for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
            path.getValue().properties().stream()
                    .filter(operation -> !operation.getKey().equals("parameters"))
                    .forEach(operation -> documented.add(operation.getKey() + " " + path.getKey() + " "
                            + operation.getValue().has("security")));
        }
        assertThat(endpoints)
                .map(each -> method(each) + " " + each.path() + " " + (each.access() == Endpoint.Access.OPEN))
                .containsExactlyInAnyOrderElementsOf(documented);
    }

    @Test
    void everyAnswerHasTheDocumentedForm() throws Exception {
        api.refused.add(new DeadLetter(1, "pump", 0, 41, "not JSON"));
        api.answers = List.of(Answer.scored(1, 2, 5, "idle", List.of("flow")));
        for (String stream : List.of("pump", "new", "absent")) {
            for (Endpoint endpoint : endpoints) {
                String path = endpoint.path().replace("{name}", stream).replace("{id}", "0");
                Http.Response response = http.send(
                        endpoint.method().name(),
                        path,
                        "{\"name\":\"a\",\"frozen\":true,\"detail\":\"fine\",\"from\":1,\"to\":2,\"clusters\":[0,1]}");
                JsonNode responses = document.get("paths")
                        .get(endpoint.path())
                        .get(method(endpoint))
                        .get("responses");
                JsonNode declared =
                        resolve(responses.path(path.contains("absent") ? "default" : "" + response.status()));
                String mediaType = response.header("Content-Type").split(";")[0];
                assertThat(declared.path("content").has(mediaType))
                        .as("%s: %s", path, response.status())
                        .isTrue();
                if (mediaType.equals("application/json")) {
                    check(
                            path,
                            response.json(),
                            declared.get("content").get(mediaType).get("schema"));
                }
            }
        }
    }

    /** Stricter than a validator: a field that the document leaves out is a fault too. */
    private void check(String place, JsonNode value, JsonNode given) {
        JsonNode schema = resolve(given.has("oneOf") ? given.get("oneOf").get(value.isArray() ? 1 : 0) : given);
        if (value.isNull()) {
            assertThat(schema.path("nullable").asBoolean())
                    .as("%s may be null", place)
                    .isTrue();
            return;
        }
        String type = value.isIntegralNumber()
                ? "integer"
                : value.getNodeType().name().toLowerCase(Locale.ROOT);
        assertThat(type).as(place).isEqualTo(schema.path("type").asText());
        if (schema.has("enum")) {
            assertThat(schema.get("enum")).as(place).contains(value);
        }
        schema.path("required")
                .forEach(name -> assertThat(value.has(name.asText()))
                        .as("%s has %s", place, name)
                        .isTrue());
        if (value.isArray()) {
            value.forEach(item -> check(place + "[]", item, schema.get("items")));
        } else if (schema.has("properties")) {
            value.properties()
                    .forEach(field -> check(
                            place + "." + field.getKey(),
                            field.getValue(),
                            schema.get("properties").path(field.getKey())));
        }
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    }

    private static String method(Endpoint endpoint) {
        return endpoint.method().name().toLowerCase(Locale.ROOT);
    }
}
