package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Applies the manifests to a real API server, with strict validation. */
class ApiServerTest {

    @TempDir
    static Path directory;

    @AutoClose
    static ApiServer server;

    @BeforeAll
    static void start() throws Exception {
        server = new ApiServer(directory);
        server.start();
    }

    static List<Path> variants() throws IOException {
        try (Stream<Path> overlays = Files.list(Path.of("k8s/overlays"))) {
            return Stream.concat(Stream.of(Path.of("k8s/base")), overlays.sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("variants")
    void eachBuiltInKindIsTakenWithoutAWarning(Path variant) throws Exception {
        List<JsonNode> resources = parse(Manifests.kustomize(variant.toString(), directory));
        String namespace = resources
                .get(0)
                .at("/metadata/namespace")
                .asText(variant.getFileName().toString());
        server.createNamespace(namespace);
        List<String> taken = new ArrayList<>();
        for (JsonNode resource : resources) {
            HttpResponse<String> answer = server.apply(resource, namespace).orElse(null);
            if (answer == null) {
                assertThat(resource.get("apiVersion").asText().split("/")[0]).isIn(Manifests.CUSTOM_GROUPS);
            } else {
                assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
                assertThat(answer.headers().allValues("Warning")).isEmpty();
                taken.add(resource.get("kind").asText());
            }
        }
        assertThat(taken).contains("ConfigMap", "Deployment", "PodDisruptionBudget", "Service");
    }

    @Test
    void aMisspeltFieldOrAWrongValueIsRefusedAndAPodThatMayRunAsRootIsWarnedOf() throws Exception {
        server.createNamespace("slips");
        HttpResponse<String> misspelt = applyDeploymentWith("readinessProbe:", "readynessProbe:");
        assertThat(misspelt.statusCode()).isGreaterThanOrEqualTo(400);
        assertThat(misspelt.body()).contains("readynessProbe");
        HttpResponse<String> wrong = applyDeploymentWith("containerPort: 8080", "containerPort: 80800");
        assertThat(wrong.statusCode()).isEqualTo(422);
        assertThat(wrong.body()).contains("containerPort");
        HttpResponse<String> root = applyDeploymentWith("runAsNonRoot: true", "runAsNonRoot: false");
        assertThat(root.headers().allValues("Warning")).anyMatch(warning -> warning.contains("runAsNonRoot"));
    }

    private static HttpResponse<String> applyDeploymentWith(String right, String wrong) throws Exception {
        String base = Manifests.kustomize("k8s/base", directory);
        assertThat(base).contains(right);
        JsonNode deployment = parse(base.replace(right, wrong)).stream()
                .filter(resource -> resource.get("kind").asText().equals("Deployment"))
                .findFirst()
                .orElseThrow();
        return server.apply(deployment, "slips").orElseThrow();
    }

    private static List<JsonNode> parse(String documents) throws IOException {
        return new YAMLMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(documents)
                .readAll();
    }
}
