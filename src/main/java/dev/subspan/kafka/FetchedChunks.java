package dev.subspan.kafka;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Keeps what a fetch of the state topic brought, since streams that were saved together are often loaded together. */
final class FetchedChunks {

    private static final int MOST_BYTES = 8 << 20;
    private static final int ENTRY_BYTES = 100;

    private record Spot(TopicPartition place, long offset) {}

    private final Map<Spot, byte[]> oldestFirst = new LinkedHashMap<>();
    private long bytes;

    /** Only earlier fetches make room, so that the chunk that is wanted can be taken however large its fetch. */
    void add(TopicPartition place, Iterable<ConsumerRecord<byte[], byte[]>> fetch) {
        while (bytes > MOST_BYTES) {
            remove(oldestFirst.keySet().iterator().next());
        }
        for (ConsumerRecord<byte[], byte[]> record : fetch) {
            Spot spot = new Spot(place, record.offset());
            remove(spot);
            if (record.value() != null) {
                oldestFirst.put(spot, record.value());
                bytes += ENTRY_BYTES + record.value().length;
            }
        }
    }

    /** Null unless a chunk of this checkpoint has been fetched from there. */
    byte @Nullable [] take(TopicPartition place, long offset, StoredStream.Checkpoint checkpoint) {
        byte[] value = remove(new Spot(place, offset));
        Chunk head = value == null ? null : Chunk.read(value);
        boolean belongs = head != null
                && head.generation() == checkpoint.generation()
                && head.summary().equals(checkpoint.summary());
        return belongs ? value : null;
    }

    private byte @Nullable [] remove(Spot spot) {
        byte[] value = oldestFirst.remove(spot);
        if (value != null) {
            bytes -= ENTRY_BYTES + value.length;
        }
        return value;
    }
}
