package dev.subspan.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real single-node KRaft broker in this process, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {

    private static final String HOST = "127.0.0.1";

    private final KraftNode node;
    private final FileChannel lock;
    private final int port;

    private EmbeddedBroker(KraftNode node, FileChannel lock, int port) {
        this.node = node;
        this.lock = lock;
        this.port = port;
    }

    /**
     * Starts a broker on the data that the directory holds, if any.
     *
     * @param port the port for clients, or 0 for any free one
     * @param overrides broker settings that replace the defaults; the clients' listener is named {@code CLIENT}
     * @throws SetupException if the port or the directory cannot be used
     */
    public static EmbeddedBroker start(Path directory, int port, Map<String, String> overrides) {
        int clientPort = availablePort(port);
        Path logs = directory.toAbsolutePath().resolve("kafka");
        FileChannel lock = lock(directory);
        try {
            if (!Files.exists(logs.resolve("meta.properties"))) {
                format(logs);
            }
            Map<String, String> settings = settings(logs, clientPort, anotherPort(clientPort));
            settings.putAll(overrides);
            var node = new KraftNode(new KafkaConfig(settings, false));
            node.start();
            return new EmbeddedBroker(node, lock, clientPort);
        } catch (Exception e) {
            release(lock);
            throw new SetupException("the embedded broker cannot start in " + directory + ": " + Causes.of(e), e);
        }
    }

    public String bootstrap() {
        return HOST + ":" + port;
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        node.stop();
        release(lock);
    }

    private static Map<String, String> settings(Path logs, int port, int controllerPort) {
        Map<String, String> settings = new HashMap<>();
        String client = "CLIENT://" + HOST + ":" + port;
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("log.dirs", logs.toString());
        settings.put("listeners", client + ",CONTROLLER://" + HOST + ":" + controllerPort);
        settings.put("advertised.listeners", client);
        settings.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "CLIENT");
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("transaction.state.log.num.partitions", "1");
        settings.put("share.coordinator.state.topic.replication.factor", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
        // After a crash the broker must outwait its own old session, then recover its newest segments.
        settings.put("broker.session.timeout.ms", "5000");
        settings.put("broker.heartbeat.interval.ms", "1000");
        settings.put("log.segment.bytes", Integer.toString(128 << 20));
        // Kafka's default of 1 MiB is less than input.max-record-bytes allows.
        settings.put("message.max.bytes", Integer.toString(Clients.MAX_RECORD_BYTES));
        // The default buffer would take 128 MiB of the heap that the models need.
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(8 << 20));
        // A laptop may stay shut for weeks, and its group must not start over.
        settings.put("offsets.retention.minutes", Integer.toString(10 * 365 * 24 * 60));
        return settings;
    }

    private static void format(Path logs) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(logs.toString())
                .setMetadataLogDirectory(logs.toString())
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .run();
    }

    /** Nothing listens on the first port yet, so the system may offer it again. */
    private static int anotherPort(int first) {
        int port = availablePort(0);
        while (port == first) {
            port = availablePort(0);
        }
        return port;
    }

    private static int availablePort(int port) {
        try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new SetupException(
                    "the embedded broker cannot listen on port " + port + ": " + e.getMessage()
                            + "; choose another with --kafka-port, or name a running broker with --bootstrap",
                    e);
        }
    }

    /** Kafka locks the directory too, but only after its controller has begun to write there. */
    private static FileChannel lock(Path directory) {
        FileChannel channel;
        try {
            Files.createDirectories(directory);
            channel = FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new SetupException("cannot write to the data directory " + directory + ": " + e, e);
        }
        String inUse = "the data directory " + directory + " is in use; choose another with --data-dir";
        try {
            if (channel.tryLock() != null) {
                return channel;
            }
        } catch (IOException | OverlappingFileLockException e) {
            release(channel);
            throw new SetupException(inUse, e);
        }
        release(channel);
        throw new SetupException(inUse);
    }

    private static void release(FileChannel lock) {
        try {
            lock.close();
        } catch (IOException e) {
            throw new SetupException("cannot unlock the data directory: " + e, e);
        }
    }
}
