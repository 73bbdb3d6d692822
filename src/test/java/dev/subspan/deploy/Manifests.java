package dev.subspan.deploy;

import com.sun.net.httpserver.HttpServer;
import dev.subspan.Tools;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.lang.reflect.Method;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What Kustomize makes of a directory, in the Kubernetes model's classes. */
record Manifests(List<HasMetadata> resources) {

    /** The API groups of the operators, which Kubernetes itself does not know. */
    static final List<String> CUSTOM_GROUPS = List.of("kafka.strimzi.io", "monitoring.coreos.com", "keda.sh");

    static Manifests of(String directory, Path scratch) throws Exception {
        KubernetesSerialization model = new KubernetesSerialization();
        return new Manifests(Stream.of(kustomize(directory, scratch).split("(?m)^---$"))
                .map(document -> model.<HasMetadata>unmarshal(document))
                .toList());
    }

    <T> T only(Class<T> type, String kind) {
        List<HasMetadata> found =
                resources.stream().filter(each -> each.getKind().equals(kind)).toList();
        if (found.size() != 1) {
            throw new AssertionError(found.size() + " resources of the kind " + kind);
        }
        return type.cast(found.get(0));
    }

    /** The model keeps the fields that it does not know aside; this lists them, at any depth. */
    static List<Object> unknownFields(Object node) throws ReflectiveOperationException {
        List<Object> unknown = new ArrayList<>();
        if (node instanceof List<?> items) {
            for (Object item : items) {
                unknown.addAll(unknownFields(item));
            }
        } else if (node != null && node.getClass().getName().startsWith("io.fabric8.")) {
            for (Method getter : node.getClass().getDeclaredMethods()) {
                if (getter.getName().equals("getAdditionalProperties")) {
                    unknown.addAll(((Map<?, ?>) getter.invoke(node)).keySet());
                } else if (getter.getName().startsWith("get") && getter.getParameterCount() == 0) {
                    unknown.addAll(unknownFields(getter.invoke(node)));
                }
            }
        }
        return unknown;
    }

    static String kustomize(String directory, Path scratch) throws Exception {
        if (Tools.find("kustomize").isPresent()) {
            return Tools.output(new ProcessBuilder("kustomize", "build", directory));
        }
        ProcessBuilder kubectl = new ProcessBuilder(Tools.require("kubectl").toString(), "kustomize", directory);
        // Some kubectl wrappers first ask the current cluster for its version, so give them one that is ours.
        HttpServer cluster = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        cluster.start();
        try {
            Path config = Files.writeString(scratch.resolve("kubeconfig"), """
                    apiVersion: v1
                    kind: Config
                    current-context: test
                    contexts: [{name: test, context: {cluster: test}}]
                    clusters: [{name: test, cluster: {server: "http://127.0.0.1:%d"}}]
                    """.formatted(
                            cluster.getAddress().getPort()));
            kubectl.environment().putAll(Map.of("KUBECONFIG", config.toString(), "HOME", scratch.toString()));
            return Tools.output(kubectl);
        } finally {
            cluster.stop(0);
        }
    }
}
