package dev.subspan.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** The committed records of a deployment's topics and its group's offsets, as a file of one line each. */
final class StoredTopics {

    private static final List<String> TOPICS =
            List.of("samples", "assignments", "events", "dead-letters", "state", "directory", "runs");
    private static final String OFFSET = "offset";

    private StoredTopics() {}

    /** Of a compacted topic, it keeps what compaction would. */
    static void save(Rig rig, Path file) throws Exception {
        try (var out = new PrintStream(new GZIPOutputStream(Files.newOutputStream(file)), false, UTF_8);
                var admin = rig.kafka.admin()) {
            for (String topic : TOPICS) {
                Map<String, ConsumerRecord<byte[], byte[]>> kept = new LinkedHashMap<>();
                for (var record : rig.read(topic, 0)) {
                    String key =
                            topic.matches("state|directory") ? encode(record.key()) : Integer.toString(kept.size());
                    kept.remove(key);
                    kept.put(key, record);
                }
                kept.values()
                        .forEach(record -> out.println(String.join(
                                " ",
                                topic,
                                Integer.toString(record.partition()),
                                Long.toString(record.timestamp()),
                                encode(record.key()),
                                encode(record.value()))));
            }
            admin.listConsumerGroupOffsets(rig.prefix)
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .forEach((id, offset) -> out.println(
                            OFFSET + " " + id.partition() + " " + offset.offset() + " " + offset.metadata()));
        }
    }

    /** The topics are made as that release made them, so there is none for segments. Records get the time of now. */
    static void load(Rig rig, String resource, int partitions) throws Exception {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        try (var in = new GZIPInputStream(StoredTopics.class.getResourceAsStream(resource));
                var admin = rig.kafka.admin()) {
            new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" ", line.startsWith(OFFSET) ? 4 : 5))
                    .forEach(cells -> {
                        int partition = Integer.parseInt(cells[1]);
                        if (cells[0].equals(OFFSET)) {
                            offsets.put(
                                    new TopicPartition(rig.topic("samples"), partition),
                                    new OffsetAndMetadata(Long.parseLong(cells[2]), cells[3]));
                        } else {
                            records.add(new ProducerRecord<>(
                                    rig.topic(cells[0]), partition, decode(cells[3]), decode(cells[4])));
                        }
                    });
            admin.createTopics(TOPICS.stream()
                            .map(topic -> new NewTopic(
                                            rig.topic(topic), topic.equals("directory") ? 1 : partitions, (short) 1)
                                    .configs(Map.of(
                                            "cleanup.policy", topic.matches("state|directory") ? "compact" : "delete")))
                            .toList())
                    .all()
                    .get();
            rig.kafka.send(records);
            admin.alterConsumerGroupOffsets(rig.prefix, offsets).all().get();
        }
    }

    private static String encode(byte[] bytes) {
        return bytes == null ? "-" : HexFormat.of().formatHex(bytes);
    }

    private static byte[] decode(String text) {
        return text.equals("-") ? null : HexFormat.of().parseHex(text);
    }
}
