package dev.subspan.service;

import static dev.subspan.kafka.TestKafka.text;
import static dev.subspan.service.Rig.get;
import static dev.subspan.service.Rig.header;
import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.engine.ModelView;
import dev.subspan.service.api.StreamSummary;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints that are damaged, too new, or at odds with the settings. */
class StateTest {

    @AutoClose
    final Rig rig = new Rig();

    @AutoClose
    final Logs logs = new Logs();

    final Feed feed = Feed.of(1, 5000);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDamagedOrHalfWrittenCheckpointFallsBackToTheOneBefore(boolean damaged) {
        try (Service service = learn()) {
            get(service.api().name("pump", 0, "idle"));
            get(service.api().name("pump", 1, "only in the latest"));
        }
        ConsumerRecord<byte[], byte[]> latest = latestChunk();
        latest.value()[latest.value().length / 2] ^= 1;
        overwrite(latest, damaged ? latest.value() : null);

        Service service = rig.start();
        rig.send("pump", feed.rows(3000, 5000));
        new Audit(feed, rig.answers(5000)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
        assertThat(get(service.api().stream("pump")).model().clusters())
                .extracting(ModelView.Cluster::name)
                .containsExactly("idle", null, null, null);
        assertThat(logs.text()).contains("the latest checkpoint of stream 'pump' is damaged");
        assertThat(metric(service.scrape(), "subspan_checkpoint_fallbacks_total"))
                .isEqualTo(1);
    }

    @Test
    void aFallbackHandsOutNoIdThatTheDamagedCheckpointHad() {
        try (Service service = learn()) {
            rig.send("young", feed.rows(0, 500));
            rig.answers(3500);
            byte[] four = get(service.api().exportModel("pump"));
            get(service.api().importModel("pump", get(service.api().exportModel("young")), true));
            get(service.api().importModel("pump", four, true));
        }
        overwrite(latestChunk(), new byte[] {1, 2, 3});

        rig.start();
        rig.send("pump", feed.rows(500, 1000));
        assertThat(rig.answers(4000).subList(3900, 4000).stream().filter(Assignment::isAssigned))
                .isNotEmpty()
                .allMatch(answer -> answer.cluster() >= 4);
    }

    @Test
    void aStreamWithNoSoundCheckpointIsStoppedUntilItIsReset() {
        learn().close();
        int highest =
                rig.answers(3000).stream().mapToInt(Assignment::cluster).max().orElseThrow();
        current().values().stream()
                .filter(chunk -> !text(chunk.key()).startsWith("0/2/"))
                .forEach(chunk -> overwrite(chunk, new byte[] {1, 2, 3}));

        Service service = expectStopped("all damaged");
        get(service.api().reset("pump"));
        rig.send("pump", feed.rows(0, 500));
        assertThat(rig.answers(3501).stream().skip(3001).filter(Assignment::isAssigned))
                .isNotEmpty()
                .allMatch(answer -> answer.cluster() > highest);
    }

    @Test
    void aNewerFormatStopsItsStreamAndIsNotOverwritten() {
        learn().close();
        change(latestChunk(), value -> value.putInt(4, 2));
        expectStopped("format 2");
    }

    @Test
    void settingsThatContradictACheckpointStopItsStreamUntilTheyArePutBack() {
        learn().close();
        expectStopped("k is 2", "model.k=2").close();

        rig.start();
        rig.send("pump", feed.rows(3000, 5000));
        Audit.of(feed, "pump", rig.answers(5001)).eachAnsweredOnceAndInOrder().eachRegimeKeepsItsId();
    }

    @Test
    void aCheckpointLargerThanARecordIsChunked() throws Exception {
        rig.createTopic("state", Map.of("cleanup.policy", "compact", "max.message.bytes", "20000"));
        try (Service service = learn()) {
            get(service.api().name("pump", 0, "idle"));
            get(service.api().name("pump", 1, "busy"));
        }
        assertThat(current().keySet()).contains("0/0/5/pump", "0/1/5/pump");

        Service service = rig.start();
        assertThat(get(service.api().stream("pump")).model().samples()).isEqualTo(3000);
    }

    @Test
    void aStateTopicThatDeletesIsRefused() throws Exception {
        rig.createTopic("state", Map.of());
        assertThatThrownBy(rig::start).hasMessageContaining(rig.topic("state")).hasMessageContaining("compact");
    }

    private Service learn() {
        Service service = rig.start("model.solve-every=100000");
        rig.send("pump", feed.rows(0, 3000));
        rig.answers(3000);
        until(() -> !get(service.api().stream("pump")).solving());
        return service;
    }

    private Service expectStopped(String why, String... settings) {
        Map<String, Long> before = pumpsOffsets();
        try (Service service = rig.start(settings)) {
            rig.send("pump", feed.rows(3000, 3001));
            rig.send("other", List.of("[1,2]"));
            assertThat(rig.answers(3001).get(3000).stream()).isEqualTo("other");
            assertThat(header(rig.read("dead-letters", 1).get(0), "reason")).contains("'pump' is stopped", why);
            assertThat(get(service.api().streams()).get(1).state()).isEqualTo(StreamSummary.State.STOPPED);
            assertThatThrownBy(() -> get(service.api().stream("pump"))).hasMessageContaining(why);
        }
        assertThat(logs.text()).contains(why);
        assertThat(pumpsOffsets()).isEqualTo(before);
        return rig.start(settings);
    }

    private Map<String, Long> pumpsOffsets() {
        Map<String, Long> offsets = new TreeMap<>();
        current().forEach((key, record) -> offsets.put(key, record.offset()));
        return offsets;
    }

    /** What compaction would leave of the pump's records. */
    private Map<String, ConsumerRecord<byte[], byte[]>> current() {
        Map<String, ConsumerRecord<byte[], byte[]>> records = new TreeMap<>();
        rig.read("state", 1).forEach(record -> records.put(text(record.key()), record));
        records.values()
                .removeIf(
                        record -> record.value() == null || !text(record.key()).matches("0/\\d/\\d+/pump"));
        return records;
    }

    private ConsumerRecord<byte[], byte[]> latestChunk() {
        return current().values().stream()
                .filter(record -> !text(record.key()).startsWith("0/2/"))
                .max((a, b) -> Long.compare(a.offset(), b.offset()))
                .orElseThrow();
    }

    private void change(ConsumerRecord<byte[], byte[]> chunk, Consumer<ByteBuffer> change) {
        ByteBuffer value = ByteBuffer.wrap(chunk.value());
        change.accept(value);
        var crc = new CRC32C();
        crc.update(value.array(), 4, value.capacity() - 4);
        overwrite(chunk, value.putInt(0, (int) crc.getValue()).array());
    }

    private void overwrite(ConsumerRecord<byte[], byte[]> chunk, byte[] value) {
        rig.kafka.send(List.of(new ProducerRecord<>(chunk.topic(), chunk.partition(), chunk.key(), value)));
    }
}
