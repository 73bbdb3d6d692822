package dev.subspan.service.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import dev.subspan.kafka.Topic;
import dev.subspan.kafka.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the events, digests and segments that were written without a log of edits, and makes that log of them. */
final class Migration {

    private static final Logger LOG = LoggerFactory.getLogger(Migration.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final ObjectMapper CBOR = new CBORMapper();
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final byte DIGEST_FORMAT = 1;

    private final Topics topics;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<String, UnloggedEdits> streams = new HashMap<>();

    Migration(Topics topics, Consumer<byte[], byte[]> consumer) {
        this.topics = topics;
        this.consumer = consumer;
    }

    /** Each stream's entries. Instances that do this at once get the same. */
    Map<String, List<Entry>> read() {
        scan(topics.events(), (stream, record) -> stream.event(tree(JSON, record.value(), 0), record.timestamp()));
        scan(topics.digests(), (stream, record) -> {
            if (record.value()[0] == DIGEST_FORMAT) {
                stream.digest(tree(CBOR, record.value(), 1), record.timestamp());
            }
        });
        scan(topics.segments(), (stream, record) -> stream.segment(tree(JSON, record.value(), 0), record.timestamp()));
        Map<String, List<Entry>> entries = new HashMap<>();
        streams.forEach((name, stream) -> entries.put(name, stream.entries()));
        entries.values().removeIf(List::isEmpty);
        if (!entries.isEmpty()) {
            LOG.info("the names, merges and taught ranges of {} streams are now in the log of edits", entries.size());
        }
        return entries;
    }

    private void scan(@Nullable Topic topic, BiConsumer<UnloggedEdits, ConsumerRecord<byte[], byte[]>> each) {
        if (topic == null) {
            return;
        }
        try {
            List<TopicPartition> partitions = consumer.partitionsFor(topic.name(), PATIENCE).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
            while (ends.entrySet().stream()
                    .anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue())) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
                    if (record.key() != null && record.value() != null && record.value().length > 0) {
                        String name = new String(record.key(), UTF_8);
                        each.accept(streams.computeIfAbsent(name, any -> new UnloggedEdits()), record);
                    }
                }
            }
        } catch (TopicAuthorizationException e) {
            LOG.warn("earlier edits are taken over without {}, which this user may not read", topic.name());
        }
    }

    private static JsonNode tree(ObjectMapper mapper, byte[] value, int from) {
        try {
            return mapper.readTree(value, from, value.length - from);
        } catch (IOException e) {
            return mapper.missingNode();
        }
    }
}
