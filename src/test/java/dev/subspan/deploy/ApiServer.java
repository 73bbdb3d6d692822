package dev.subspan.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.Tools;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.Rig;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A real Kubernetes API server and its etcd, on loopback. With no controller and no node, it runs nothing that it stores. */
final class ApiServer implements AutoCloseable {

    private final Path directory;
    private final int port = TestKafka.freePort();
    private final String token = UUID.randomUUID().toString();
    private final List<Child> children = new ArrayList<>();
    private HttpClient client;

    ApiServer(Path directory) {
        this.directory = directory;
    }

    /** Skips the test where the programs are not installed. */
    void start() throws Exception {
        Path apiServer = Tools.require("kube-apiserver");
        String store = "http://127.0.0.1:" + TestKafka.freePort();
        String peer = "http://127.0.0.1:" + TestKafka.freePort();
        run(
                Tools.require("etcd").toString(),
                "--data-dir=" + directory.resolve("etcd"),
                "--unsafe-no-fsync",
                "--listen-client-urls=" + store,
                "--advertise-client-urls=" + store,
                "--listen-peer-urls=" + peer,
                "--initial-advertise-peer-urls=" + peer,
                "--initial-cluster=default=" + peer);
        Path key = signingKey();
        run(
                apiServer.toString(),
                "--etcd-servers=" + store,
                "--bind-address=127.0.0.1",
                "--advertise-address=127.0.0.1",
                "--endpoint-reconciler-type=none",
                "--secure-port=" + port,
                "--cert-dir=" + directory,
                "--token-auth-file=" + Files.writeString(directory.resolve("tokens"), token + ",test,1,system:masters"),
                "--authorization-mode=RBAC",
                "--service-cluster-ip-range=10.0.0.0/24",
                "--service-account-issuer=https://127.0.0.1",
                "--service-account-key-file=" + key,
                "--service-account-signing-key-file=" + key);
        Rig.until(() -> {
            for (Child child : children) {
                assertThat(child.process().isAlive()).as(child.messages()).isTrue();
            }
            return isReady();
        });
    }

    /** Creates a namespace in which a workload that breaks the restricted Pod Security Standard gets a warning. */
    void createNamespace(String name) throws Exception {
        HttpResponse<String> answer = patch("/api/v1/namespaces/" + name, """
                {"apiVersion":"v1","kind":"Namespace",
                 "metadata":{"name":"%s","labels":{"pod-security.kubernetes.io/warn":"restricted"}}}
                """.formatted(name));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201);
    }

    /** As {@code kubectl apply --server-side --validate=strict} does. Empty if the server has no such API group. */
    Optional<HttpResponse<String>> apply(JsonNode resource, String namespace) throws Exception {
        String version = resource.get("apiVersion").asText();
        String base = (version.contains("/") ? "/apis/" : "/api/") + version;
        HttpResponse<String> kinds = send(request(base));
        if (kinds.statusCode() == 404) {
            return Optional.empty();
        }
        for (JsonNode kind : new ObjectMapper().readTree(kinds.body()).get("resources")) {
            String plural = kind.get("name").asText();
            if (kind.get("kind").equals(resource.get("kind")) && !plural.contains("/")) {
                String name = resource.at("/metadata/name").asText();
                return Optional.of(patch(String.join("/", base, "namespaces", namespace, plural, name), "" + resource));
            }
        }
        throw new AssertionError(version + " has no kind " + resource.get("kind"));
    }

    @Override
    public void close() {
        children.forEach(Child::close);
    }

    private void run(String... command) throws IOException {
        children.add(0, Child.start(directory, new ProcessBuilder(command)));
    }

    private boolean isReady() throws Exception {
        try {
            // The server writes its own certificate as it starts, and its key after that.
            if (client == null && Files.exists(directory.resolve("apiserver.key"))) {
                client = trusting(directory.resolve("apiserver.crt"));
            }
            return client != null && send(request("/readyz")).statusCode() == 200;
        } catch (IOException notListening) {
            return false;
        }
    }

    private HttpResponse<String> patch(String path, String body) throws Exception {
        return send(request(path + "?fieldManager=test&fieldValidation=Strict")
                .header("Content-Type", "application/apply-patch+yaml")
                .method("PATCH", HttpRequest.BodyPublishers.ofString(body)));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("https://127.0.0.1:" + port + path))
                .header("Authorization", "Bearer " + token)
                .timeout(TestKafka.PATIENCE);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private Path signingKey() throws Exception {
        byte[] key = KeyPairGenerator.getInstance("RSA")
                .generateKeyPair()
                .getPrivate()
                .getEncoded();
        return Files.writeString(
                directory.resolve("signing.key"),
                "-----BEGIN PRIVATE KEY-----\n" + Base64.getMimeEncoder().encodeToString(key)
                        + "\n-----END PRIVATE KEY-----\n");
    }

    private static HttpClient trusting(Path certificates) throws Exception {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        try (var in = Files.newInputStream(certificates)) {
            for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("certificate-" + store.size(), each);
            }
        }
        var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder().sslContext(tls).build();
    }
}
