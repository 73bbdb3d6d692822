package dev.subspan.service.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.kafka.Topic;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Reads the blocks of one stream's digests. */
record DigestReader(Sources sources, Scanner scanner, String stream) {

    /** Hands over those written from a time on. Returns when the topic's oldest was written, or the greatest long. */
    long read(long writtenFrom, Consumer<Digest.Block> out) {
        Topic topic = sources.topics().digests();
        if (topic == null) {
            return Long.MAX_VALUE;
        }
        byte[] key = stream.getBytes(UTF_8);
        var partition = new TopicPartition(topic.name(), topic.partitionOf(key));
        OffsetAndTimestamp oldest = scanner.at(partition, 0);
        if (oldest == null) {
            return Long.MAX_VALUE;
        }
        long deletedAt = sources.edits().of(stream).deletedAt();
        scanner.read(partition, scanner.offsetAt(partition, writtenFrom), scanner.end(partition), records -> {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                boolean own = Arrays.equals(key, record.key()) && record.timestamp() > deletedAt;
                Digest.Core digest = own ? Digest.decodeCore(record.value()) : null;
                Digest.Block block = digest == null ? null : digest.block();
                if (block != null) {
                    out.accept(block);
                }
            }
        });
        return oldest.timestamp();
    }
}
