package dev.subspan.kafka;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.subspan.Tools;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brokers on loopback, which a test can stop and start again. The first is a process of its own, and can be killed. The
 * others run in this one where their release allows, since they then start in a tenth of the time.
 */
public final class TestCluster implements AutoCloseable {

    static final String ID = "c3Vic3Bhbi10ZXN0cy0wMQ";

    /** Where {@code .ci/run} puts the jars of an older release. */
    private static final Path OLDER = Path.of(System.getProperty("broker.jars", "target/older-broker"));

    public enum Release {
        EMBEDDED,
        OLDER
    }

    private final Path directory;
    private final Release release;
    private final List<Integer> ports;
    private final Process[] processes;
    private final Map<Integer, CompletableFuture<KraftNode>> inside = new HashMap<>();

    public TestCluster(Path directory, Release release, int nodes) throws Exception {
        assumeTrue(release == Release.EMBEDDED || Files.isDirectory(OLDER), "there is no broker in " + OLDER);
        this.directory = directory;
        this.release = release;
        ports = Stream.generate(TestKafka::freePort).limit(2L * nodes).toList();
        processes = new Process[nodes];
        for (int node = 0; node < nodes; node++) {
            Files.writeString(settingsFile(node), settings(node));
            if (release == Release.OLDER) {
                Tools.output(java(
                        "kafka.tools.StorageTool",
                        "format",
                        "-t",
                        ID,
                        "-c",
                        settingsFile(node).toString()));
            }
        }
        for (int node = 0; node < nodes; node++) {
            start(node);
        }
    }

    public TestKafka kafka() {
        return TestKafka.at(
                IntStream.range(0, processes.length).mapToObj(this::address).collect(Collectors.joining(",")));
    }

    public void start(int node) throws IOException {
        if (release == Release.EMBEDDED && node > 0) {
            // Each waits for a quorum, so they must start side by side.
            var started = new CompletableFuture<KraftNode>();
            inside.put(node, started);
            new Thread(() -> {
                        try {
                            started.complete(BrokerProcess.start(settingsFile(node)));
                        } catch (Exception e) {
                            started.completeExceptionally(e);
                        }
                    })
                    .start();
            return;
        }
        String main = release == Release.OLDER ? "kafka.Kafka" : BrokerProcess.class.getName();
        processes[node] = java(main, settingsFile(node).toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        directory.resolve("broker-" + node + ".log").toFile()))
                .start();
    }

    public void stop(int node) {
        if (processes[node] == null) {
            inside.get(node).join().stop();
            return;
        }
        processes[node].destroy();
        processes[node].onExit().completeOnTimeout(null, 1, TimeUnit.MINUTES).join();
        kill(node);
    }

    public void kill(int node) {
        processes[node].destroyForcibly().onExit().join();
    }

    /** Throws unless a node takes connections. */
    public void connect(int node) throws IOException {
        new Socket(InetAddress.getLoopbackAddress(), ports.get(2 * node)).close();
    }

    /** Where a node keeps a partition. */
    public Path log(int node, String topic, int partition) {
        return directory.resolve("data-" + node).resolve(topic + "-" + partition);
    }

    @Override
    public void close() {
        // A broker waits for leave to stop, which a controller without a quorum never gives.
        inside.values().forEach(node -> node.thenAccept(KraftNode::halt).join());
        IntStream.range(0, processes.length)
                .filter(node -> processes[node] != null)
                .forEach(this::kill);
    }

    private String address(int node) {
        return "127.0.0.1:" + ports.get(2 * node);
    }

    private String controller(int node) {
        return "127.0.0.1:" + ports.get(2 * node + 1);
    }

    private Path settingsFile(int node) {
        return directory.resolve("broker-" + node + ".properties");
    }

    private String settings(int node) {
        String voters = IntStream.range(0, processes.length)
                .mapToObj(each -> each + "@" + controller(each))
                .collect(Collectors.joining(","));
        return """
                process.roles=broker,controller
                node.id=%d
                log.dirs=%s
                listeners=PLAINTEXT://%s,CONTROLLER://%s
                advertised.listeners=PLAINTEXT://%3$s
                controller.listener.names=CONTROLLER
                controller.quorum.voters=%5$s
                default.replication.factor=%6$d
                offsets.topic.replication.factor=%6$d
                transaction.state.log.replication.factor=%6$d
                min.insync.replicas=%7$d
                transaction.state.log.min.isr=%7$d
                offsets.topic.num.partitions=1
                transaction.state.log.num.partitions=3
                auto.create.topics.enable=false
                group.initial.rebalance.delay.ms=0
                group.min.session.timeout.ms=1000
                transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
                broker.session.timeout.ms=9000
                broker.heartbeat.interval.ms=1000
                log.cleaner.dedupe.buffer.size=8388608
                """.formatted(
                        node,
                        directory.resolve("data-" + node),
                        address(node),
                        controller(node),
                        voters,
                        processes.length,
                        processes.length / 2 + 1);
    }

    private ProcessBuilder java(String... arguments) {
        String jars = release == Release.OLDER ? OLDER + File.separator + "*" : System.getProperty("java.class.path");
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", jars));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }
}
