package dev.subspan.kafka;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.KRaftMetadataCache;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.apache.kafka.server.common.KRaftVersion;
import org.slf4j.LoggerFactory;

/**
 * A controller and a broker in one, with one fault of Kafka 4.3 and 4.4 mended.
 *
 * <p>Those brokers take a partition without a leader for a deleted one, and end a transaction without writing its
 * marker there. After a crash every partition is without a leader for a moment. A lost commit marker holds readers up
 * for good, and a lost abort marker lets the producer's next commit publish the aborted records. Once {@code
 * EmbeddedBrokerTest} passes with a plain {@link KafkaRaftServer}, that can replace this class.
 */
final class KraftNode {

    private final ControllerServer controller;
    private final BrokerServer broker;

    KraftNode(KafkaConfig config) {
        var stored = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
        QuorumConfig quorum = config.quorumConfig();
        var shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                Server.initializeMetrics(
                        config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(QuorumConfig.parseVoterConnections(quorum.voters())),
                QuorumConfig.parseBootstrapServers(quorum.bootstrapServers()),
                new StandardFaultHandlerFactory(),
                ServerSocketFactory.INSTANCE);
        broker = new MendedBroker(shared);
        controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    }

    void start() {
        try {
            controller.startup();
            broker.startup();
        } catch (RuntimeException e) {
            stop();
            throw e;
        }
    }

    /** Stops without handing over its partitions. */
    void halt() {
        broker.shutdown(Duration.ZERO);
        stop();
    }

    void stop() {
        broker.shutdown();
        controller.shutdown();
        broker.awaitShutdown();
        controller.awaitShutdown();
    }

    private static final class MendedBroker extends BrokerServer {

        MendedBroker(SharedServer shared) {
            super(shared);
        }

        /** Scala's setter, which the broker calls as it starts and before any part has seen the cache. */
        @Override
        public void metadataCache_$eq(KRaftMetadataCache plain) {
            super.metadataCache_$eq(new MendedCache(
                    config().nodeId(), () -> raftManager().client().kraftVersion()));
        }
    }

    private static final class MendedCache extends KRaftMetadataCache {

        MendedCache(int brokerId, Supplier<KRaftVersion> version) {
            super(brokerId, version);
        }

        /** Markers for {@link Node#noNode} wait for a leader; those for an empty answer are dropped. */
        @Override
        public Optional<Node> getPartitionLeaderEndpoint(String topic, int partition, ListenerName listener) {
            return super.getPartitionLeaderEndpoint(topic, partition, listener)
                    .or(() -> contains(new TopicPartition(topic, partition))
                            ? Optional.of(Node.noNode())
                            : Optional.empty());
        }
    }
}
