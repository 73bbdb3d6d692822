package dev.subspan.kafka;

import static dev.subspan.kafka.TestKafka.bytes;
import static dev.subspan.kafka.TestKafka.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.service.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The helper here never comes, so each commit is still under way when the next records are sent. */
class TransactionTest {

    @AutoClose
    final Rig rig = new Rig().createTopics();

    private final Clients clients = new Clients(rig.settings(), rig.kafka.bootstrap());
    private final List<String> heard = new ArrayList<>();

    @Test
    void whatIsSentDuringACommitBelongsToTheNextTransaction() {
        try (var transaction = new Transaction(clients, "one", task -> {})) {
            transaction.send(record("first"), offset -> heard.add("at " + offset));
            transaction.startCommit(Map.of(), member(), () -> {}, () -> heard.add("committed"));
            transaction.send(record("never committed"), offset -> heard.add("too soon"));
            assertThat(heard).isEmpty();

            transaction.settle();
            assertThat(heard).containsExactly("at 0", "committed");
            assertThat(transaction.isOpen()).isTrue();
        }

        assertThat(committedBeforeTheNextProducer()).containsExactly("first");
    }

    @Test
    void aCommitThatFailsTakesWhatFollowsWithIt() {
        try (var transaction = new Transaction(clients, "one", task -> {})) {
            transaction.send(record("fenced"));
            transaction.startCommit(Map.of(), member(), () -> {}, () -> heard.add("committed"));
            transaction.send(record("after the fenced"));
            new Transaction(clients, "one").close();

            assertThatThrownBy(() -> transaction.commit(Map.of(), member())).isInstanceOf(KafkaException.class);
            assertThat(transaction.isOpen()).isTrue();
            assertThat(heard).isEmpty();
        }

        assertThat(committedBeforeTheNextProducer()).isEmpty();
    }

    private List<String> committedBeforeTheNextProducer() {
        try (var next = new Transaction(clients, "one")) {
            next.send(record("end"));
            next.commit(Map.of(), member());
        }
        List<String> values = new ArrayList<>();
        Rig.until(() -> {
            values.clear();
            rig.read("events", 1).forEach(record -> values.add(text(record.value())));
            return values.remove("end");
        });
        return values;
    }

    private ConsumerGroupMetadata member() {
        try (var consumer = clients.groupConsumer("one")) {
            return consumer.groupMetadata();
        }
    }

    private ProducerRecord<byte[], byte[]> record(String value) {
        return new ProducerRecord<>(rig.topic("events"), 0, null, bytes(value));
    }
}
