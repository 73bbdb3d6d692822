package dev.subspan.deploy;

import static dev.subspan.view.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.Settings;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manifests to the Kubernetes model and to the real program. No cluster takes part. */
class KubernetesTest {

    private static final String SECRET = "from-a-secret";

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {"base", "overlays/strimzi", "overlays/prometheus-operator", "overlays/keda", "overlays/all"})
    void eachBuildsIntoALockedDownPodWhosePartsFitTogether(String variant) throws Exception {
        Manifests manifests = Manifests.of("k8s/" + variant, directory);
        for (HasMetadata resource : manifests.resources()) {
            if (!Manifests.CUSTOM_GROUPS.contains(resource.getApiVersion().split("/")[0])) {
                assertThat(resource).isNotInstanceOf(GenericKubernetesResource.class);
                assertThat(Manifests.unknownFields(resource))
                        .as(resource.getKind())
                        .isEmpty();
            }
        }
        Deployment deployment = manifests.only(Deployment.class, "Deployment");
        assertThat(deployment.getSpec().getTemplate().getMetadata().getLabels())
                .containsAllEntriesOf(deployment.getSpec().getSelector().getMatchLabels())
                .containsAllEntriesOf(
                        manifests.only(Service.class, "Service").getSpec().getSelector())
                .containsAllEntriesOf(manifests
                        .only(PodDisruptionBudget.class, "PodDisruptionBudget")
                        .getSpec()
                        .getSelector()
                        .getMatchLabels());
        Container container = container(manifests);
        assertThat(pod(manifests).getSecurityContext().getRunAsNonRoot()).isTrue();
        assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
        assertThat(container.getVolumeMounts()).map(VolumeMount::getMountPath).contains("/tmp");
        assertThat(container.getVolumeMounts())
                .map(VolumeMount::getName)
                .containsExactlyInAnyOrderElementsOf(pod(manifests).getVolumes().stream()
                        .map(Volume::getName)
                        .toList());
        assertThat(Files.readString(Path.of("pom.xml")))
                .contains("<artifactId>subspan</artifactId>\n  <version>"
                        + container.getImage().split(":")[1] + "<");
    }

    @Test
    void theOverlaysNameTheProgramsOwnSettingsTopicAndGroup() throws Exception {
        Manifests manifests = Manifests.of("k8s/overlays/all", directory);
        Settings settings = Settings.load(settingsFile(manifests), environment(manifests), List.of());
        assertThat(settings.kafka()).containsEntry("security.protocol", "SSL");
        assertThat(settings.kafka().keySet()).isSubsetOf(ProducerConfig.configNames());
        assertThat(container(manifests).getVolumeMounts())
                .map(mount -> Path.of(mount.getMountPath()))
                .contains(
                        Path.of(settings.kafka().get("ssl.truststore.location")).getParent(),
                        Path.of(settings.kafka().get("ssl.keystore.location")).getParent());

        String samples = KafkaSettings.topic(settings, KafkaSettings.SAMPLES);
        String group = new Clients(settings, "unused:1").group();
        JsonNode trigger = spec(manifests, "ScaledObject").at("/triggers/0/metadata");
        assertThat(trigger.get("topic").asText()).isEqualTo(samples);
        assertThat(trigger.get("consumerGroup").asText()).isEqualTo(group);
        assertThat(spec(manifests, "KafkaUser").findValues("resource"))
                .hasSize(3)
                .allSatisfy(resource -> assertThat(resource.get("type").asText().equals("topic") ? samples : group)
                        .startsWith(resource.get("name").asText()));
        assertThat(spec(manifests, "PodMonitor")
                        .at("/podMetricsEndpoints/0/port")
                        .asText())
                .isEqualTo(container(manifests).getPorts().get(0).getName());
    }

    @Test
    void theProgramStartsOnThePodsArgumentsPassesItsProbesAndStopsWithinItsGrace() throws Exception {
        Manifests manifests = Manifests.of("k8s/base", directory);
        Container container = container(manifests);
        Path file = settingsFile(manifests);
        assertThat(Settings.load(file, Map.of(), List.of()).get(HttpSettings.PORT))
                .isEqualTo(container.getPorts().get(0).getContainerPort());
        Http http = new Http(TestKafka.freePort());
        String mounted = container.getVolumeMounts().get(0).getMountPath() + "/" + file.getFileName();
        List<String> arguments = new ArrayList<>(container.getArgs());
        arguments.set(arguments.indexOf(mounted), file.toString());
        arguments.addAll(List.of("--bootstrap", TestKafka.shared().bootstrap(), "--http-port", "" + http.port()));
        arguments.addAll(List.of("--set", "topics.prefix=" + TestKafka.newPrefix()));
        ProcessBuilder command = Child.subspan(directory, arguments);
        command.environment().putAll(environment(manifests));

        try (Child pod = Child.start(directory, command)) {
            eventually(() -> assertThat(pod.messages()).contains("ready: "));
            for (Probe probe :
                    List.of(container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe())) {
                assertThat(probe.getHttpGet().getPort().getStrVal())
                        .isEqualTo(container.getPorts().get(0).getName());
                eventually(
                        () -> assertThat(http.get(probe.getHttpGet().getPath()).text())
                                .contains("\"UP\""));
            }
            assertThat(http.get("/api/streams").status()).isEqualTo(401);
            assertThat(http.with("Authorization", "Bearer " + SECRET)
                            .get("/api/streams")
                            .status())
                    .isEqualTo(200);
            assertThat(pod.terminate(pod(manifests).getTerminationGracePeriodSeconds()))
                    .isZero();
            assertThat(pod.messages()).doesNotContain(SECRET);
            assertThat(pod.messages().lines().filter(line -> !line.startsWith("Picked up")))
                    .allSatisfy(
                            line -> assertThat(new ObjectMapper().readTree(line).has("message"))
                                    .isTrue());
        }
    }

    private static PodSpec pod(Manifests manifests) {
        return manifests
                .only(Deployment.class, "Deployment")
                .getSpec()
                .getTemplate()
                .getSpec();
    }

    private static Container container(Manifests manifests) {
        return pod(manifests).getContainers().get(0);
    }

    private static JsonNode spec(Manifests manifests, String kind) {
        return new ObjectMapper()
                .valueToTree(manifests
                        .only(GenericKubernetesResource.class, kind)
                        .getAdditionalProperties()
                        .get("spec"));
    }

    private static Map<String, String> environment(Manifests manifests) {
        return container(manifests).getEnv().stream()
                .collect(Collectors.toMap(
                        EnvVar::getName, variable -> Objects.requireNonNullElse(variable.getValue(), SECRET)));
    }

    private Path settingsFile(Manifests manifests) throws Exception {
        var file = manifests
                .only(ConfigMap.class, "ConfigMap")
                .getData()
                .entrySet()
                .iterator()
                .next();
        return Files.writeString(directory.resolve(file.getKey()), file.getValue());
    }
}
