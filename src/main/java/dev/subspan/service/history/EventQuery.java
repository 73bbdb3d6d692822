package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.engine.Deviation;
import dev.subspan.kafka.Topic;
import dev.subspan.service.api.HistoryApi.Found;
import dev.subspan.service.api.HistoryApi.PastEvent;
import dev.subspan.service.api.HistoryApi.Range;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads one stream's events for one range. */
record EventQuery(Sources sources, Scanner scanner, String stream, Range range) {

    private static final int MOST_EVENTS = 50_000;

    /** An event is written after its sample's time, unless the stream's clock leads ours by up to {@code lead}. */
    Found<List<PastEvent>> read(long lead, Predicate<String> types) {
        Topic topic = sources.topics().events();
        byte[] key = stream.getBytes(UTF_8);
        var partition = new TopicPartition(topic.name(), topic.partitionOf(key));
        long deletedAt = sources.edits().of(stream).deletedAt();
        List<PastEvent> found = new ArrayList<>();
        long from = scanner.offsetAt(partition, Math.max(0, range.start()) - lead);
        scanner.read(partition, from, scanner.end(partition), records -> {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                if (Arrays.equals(key, record.key()) && record.timestamp() > deletedAt) {
                    PastEvent event = parse(TopicFollower.json(record.value()), record.timestamp());
                    if (range.overlaps(event.time(), event.time()) && types.test(event.type())) {
                        found.add(event);
                    }
                }
            }
            if (found.size() > MOST_EVENTS) {
                throw Scanner.tooLarge("it holds more than " + MOST_EVENTS + " events");
            }
        });
        found.sort(Comparator.comparingLong(PastEvent::time));
        return new Found<>(found, found.isEmpty() ? whyNone(partition) : null);
    }

    static PastEvent parse(JsonNode record, long writtenAt) {
        long timestamp = record.path("timestamp").asLong(writtenAt);
        return new PastEvent(
                record.path("sampleTime").asLong(timestamp),
                record.path("type").asText(),
                record.path("clusters").valueStream().map(JsonNode::asInt).toList(),
                record.path("detail").asText(),
                record.path("channels").valueStream().map(EventQuery::deviation).toList(),
                timestamp,
                record.path("position").asLong(),
                time(record.path("sampleTime")),
                time(record.path("departedSince")));
    }

    private static @Nullable Long time(JsonNode value) {
        return value.isNumber() ? value.asLong() : null;
    }

    private static Deviation deviation(JsonNode channel) {
        Deviation.Measure measure = Arrays.stream(Deviation.Measure.values())
                .filter(each ->
                        each.name().equalsIgnoreCase(channel.path("measure").asText()))
                .findFirst()
                .orElse(Deviation.Measure.LEVEL);
        return new Deviation(
                channel.path("name").asText(),
                channel.path("expected").asDouble(),
                channel.path("actual").asDouble(),
                measure);
    }

    private String whyNone(TopicPartition partition) {
        OffsetAndTimestamp oldest = scanner.beginning(partition) == 0 ? null : scanner.at(partition, 0);
        return "the stream has no such events in that time"
                + (oldest != null && oldest.timestamp() > range.start()
                        ? "; Kafka keeps those written from " + Instant.ofEpochMilli(oldest.timestamp()) + " on"
                        : "");
    }
}
