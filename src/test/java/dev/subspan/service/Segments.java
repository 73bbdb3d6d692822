package dev.subspan.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.kafka.TestKafka;
import java.util.Arrays;
import java.util.List;

/** One stream's records of the segments topic, in order. */
record Segments(List<JsonNode> records) {

    static Segments of(Rig rig, String stream) {
        return new Segments(rig.read("segments", 0).stream()
                .filter(record -> TestKafka.text(record.key()).equals(stream))
                .map(Assignment::tree)
                .toList());
    }

    /** As if a merge had stood all along in one stream, since it may come or go between a segment's two records. */
    Segments merged(String stream, int stays, int goes) {
        return new Segments(records.stream()
                .map(record -> {
                    ObjectNode copy = record.deepCopy();
                    for (String field : List.of("cluster", "previous")) {
                        if (copy.get("stream").asText().equals(stream)
                                && copy.get(field).asInt(-1) == goes) {
                            copy.put(field, stays);
                        }
                    }
                    return (JsonNode) copy;
                })
                .toList());
    }

    /** Each starts once where the last ended, and ends once as it started. Returns where the last one starts or ends. */
    long followOn(long first) {
        assertThat(records).isNotEmpty();
        long position = first;
        for (int i = 0; i < records.size(); i++) {
            JsonNode record = records.get(i);
            assertThat(record.get("position").asLong())
                    .as("record %d: %s", i, record)
                    .isEqualTo(position);
            assertThat(record.get("end").isNull())
                    .as("record %d: %s", i, record)
                    .isEqualTo(i % 2 == 0);
            if (i % 2 == 1) {
                for (String field : List.of("cluster", "previous", "start")) {
                    assertThat(record.get(field))
                            .as("%s", record)
                            .isEqualTo(records.get(i - 1).get(field));
                }
                assertThat(record.get("samples").asLong()).isPositive();
                position += record.get("samples").asLong();
            } else if (i > 0) {
                assertThat(record.get("previous")).isEqualTo(records.get(i - 1).get("cluster"));
            }
        }
        return position;
    }

    /** Holds them to the answers of a stream of one partition, whose regime changes with each bout. */
    void coverOnce(List<Assignment> answers) {
        assertThat(followOn(0)).isGreaterThanOrEqualTo(answers.size() - 4 * Feed.BOUT);
        for (JsonNode record : records) {
            int position = record.get("position").asInt();
            assertThat(record.get("start").asLong())
                    .as("%s", record)
                    .isEqualTo(answers.get(position).time());
            if (!record.get("end").isNull()) {
                int last = position + record.get("samples").asInt() - 1;
                assertThat(record.get("end").asLong())
                        .as("%s", record)
                        .isEqualTo(answers.get(last).time());
            }
        }
    }

    /** The id of each sample, where the last segment runs on to the end. */
    int[] ids(int samples) {
        int[] ids = new int[samples];
        records.forEach(record -> Arrays.fill(
                ids,
                record.get("position").asInt(),
                samples,
                record.get("cluster").asInt()));
        return ids;
    }
}
