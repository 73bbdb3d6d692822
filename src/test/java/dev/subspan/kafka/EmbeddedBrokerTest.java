package dev.subspan.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {

    private static final String EXPIRY_CHECKS = "transaction.abort.timed.out.transaction.cleanup.interval.ms";

    @TempDir
    Path directory;

    @Test
    void keepsItsDataAndLetsNoSecondBrokerIn() {
        try (var broker = EmbeddedBroker.start(directory, 0, Map.of())) {
            TestKafka.at(broker.bootstrap()).send("kept", "key", List.of("one", "two"));
            assertThatThrownBy(() -> EmbeddedBroker.start(directory, 0, Map.of()))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("is in use");
        }
        try (var broker = EmbeddedBroker.start(directory, 0, Map.of())) {
            assertThat(TestKafka.at(broker.bootstrap()).read("kept", 2))
                    .extracting(record -> TestKafka.text(record.value()))
                    .containsExactly("one", "two");
        }
    }

    @Test
    void endsTheTransactionsThatACrashCutShort() throws Exception {
        int port = TestKafka.freePort();
        TestKafka kafka = TestKafka.at("127.0.0.1:" + port);
        CrashImage crash;
        try (var broker = EmbeddedBroker.start(directory.resolve("before"), port, Map.of(EXPIRY_CHECKS, "600000"));
                var open = transactional(broker, "open", 100);
                var decided = transactional(broker, "decided", 60_000);
                var admin = kafka.admin()) {
            // The more partitions lose their leader at the next start, the longer the moment that loses markers.
            admin.createTopics(List.of(new NewTopic("ballast", 300, (short) 1)))
                    .all()
                    .get();
            write(open, "open", "never committed");
            write(decided, "decided", "committed");
            decided.commitTransaction();
            Awaitility.await()
                    .atMost(TestKafka.PATIENCE)
                    .until(() -> admin.describeTransactions(List.of("decided"))
                                    .description("decided")
                                    .get()
                                    .state()
                            == TransactionState.COMPLETE_COMMIT);
            crash = CrashImage.copy(directory.resolve("before"), directory.resolve("after"));
        }
        crash.undoCompletion();
        crash.undoMarker("decided");

        try (var broker = EmbeddedBroker.start(crash.directory(), port, Map.of());
                var open = transactional(broker, "open", 60_000)) {
            write(open, "open", "later");
            open.commitTransaction();
            assertThat(values(kafka, "open")).containsExactly("later");
            assertThat(values(kafka, "decided")).containsExactly("committed");
        }
    }

    @Test
    void namesAPortThatIsTaken() throws IOException {
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> EmbeddedBroker.start(directory, taken.getLocalPort(), Map.of()))
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining("port " + taken.getLocalPort());
        }
    }

    @Test
    void namesADirectoryThatItCannotUse() throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        assertThatThrownBy(() -> EmbeddedBroker.start(file, 0, Map.of()))
                .isInstanceOf(SetupException.class)
                .hasMessageContaining(file.toString());
    }

    private static KafkaProducer<String, String> transactional(EmbeddedBroker broker, String id, int timeoutMillis) {
        var producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers", broker.bootstrap(),
                        "transactional.id", id,
                        "transaction.timeout.ms", timeoutMillis),
                new StringSerializer(),
                new StringSerializer());
        producer.initTransactions();
        return producer;
    }

    private static void write(KafkaProducer<String, String> producer, String topic, String value) throws Exception {
        producer.beginTransaction();
        producer.send(new ProducerRecord<>(topic, value)).get();
    }

    private static List<String> values(TestKafka kafka, String topic) {
        return kafka.read(topic, 1).stream()
                .map(record -> TestKafka.text(record.value()))
                .toList();
    }
}
