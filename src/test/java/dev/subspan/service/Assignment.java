package dev.subspan.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.kafka.TestKafka;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** An assignment as a consumer reads it. The cluster is -1 while warming. */
public record Assignment(
        String stream,
        String id,
        int partition,
        long offset,
        int cluster,
        String status,
        double score,
        String name,
        long time) {

    private static final ObjectMapper JSON = new ObjectMapper();

    public static JsonNode tree(ConsumerRecord<byte[], byte[]> record) {
        return read(TestKafka.text(record.value()));
    }

    static JsonNode read(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Assignment of(ConsumerRecord<byte[], byte[]> record) {
        return parse(TestKafka.text(record.value()));
    }

    public static Assignment parse(String text) {
        JsonNode json = read(text);
        return new Assignment(
                json.get("stream").asText().intern(),
                json.get("id").asText(null),
                json.get("partition").asInt(),
                json.get("offset").asLong(),
                json.get("cluster").asInt(-1),
                json.get("status").asText().intern(),
                json.get("score").asDouble(-1),
                json.path("name").asText(null),
                json.get("timestamp").asLong());
    }

    public int row() {
        return Integer.parseInt(id);
    }

    Assignment under(int otherCluster) {
        return new Assignment(stream, id, partition, offset, otherCluster, status, score, name, time);
    }

    public boolean isAssigned() {
        return status.equals("assigned");
    }
}
