package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.subspan.cli.Main;
import dev.subspan.kafka.TestKafka;
import dev.subspan.service.http.Http;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** {@code subspan serve} as a process of its own, which a test can kill, pause and start again. */
public final class Node implements AutoCloseable {

    /** Starts sooner, and leaves the cores to the test. */
    static final List<String> QUICK = List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final int port = TestKafka.freePort();
    private final List<String> command = new ArrayList<>();
    private final Path log;
    private Process process;

    public Node(List<String> javaOptions, List<String> settings, String... arguments) {
        this(System.getProperty("java.class.path"), javaOptions, settings, arguments);
    }

    Node(String classPath, List<String> javaOptions, List<String> settings, String... arguments) {
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(javaOptions);
        command.addAll(List.of("-cp", classPath, Main.class.getName(), "serve"));
        settings.forEach(setting -> command.addAll(List.of("--set", setting)));
        command.addAll(List.of("--http-port", Integer.toString(port)));
        command.addAll(List.of(arguments));
        try {
            log = Files.createTempFile("subspan-node", ".log");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        start();
    }

    void start() {
        try {
            process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Node awaitReady() {
        Rig.until(() -> {
            assertThat(process.isAlive()).as(this::log).isTrue();
            return status("/health/ready") == 200;
        });
        return this;
    }

    /** 0 if it does not answer. */
    int status(String route) {
        try {
            return request(route).statusCode();
        } catch (UncheckedIOException e) {
            return 0;
        }
    }

    public String get(String route) {
        return request(route).body();
    }

    Http http() {
        return new Http(port);
    }

    public double metric(String series) {
        return Rig.metric(get("/metrics"), series);
    }

    public long pid() {
        return process.pid();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    void signal(String name) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Sends SIGTERM, and returns the exit status. */
    int terminate() throws InterruptedException {
        process.destroy();
        return exitStatus();
    }

    int exitStatus() throws InterruptedException {
        assertThat(process.waitFor(TestKafka.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(this::log)
                .isTrue();
        return process.exitValue();
    }

    public String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        kill();
        if (Boolean.getBoolean("node.logs")) {
            System.err.println("--- port " + port + "\n" + log());
        }
        Files.deleteIfExists(log);
    }

    private HttpResponse<String> request(String route) {
        try {
            var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + route))
                    .timeout(Duration.ofSeconds(60));
            return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
