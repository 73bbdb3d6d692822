package dev.subspan.service.pipeline;

import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Row;
import dev.subspan.service.pipeline.input.RecordReader;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** As many of a partition's next records as the heap has room for, by stream. */
final class Backlog {

    /** Of Kafka's object for a record, its headers' list and its places here. */
    private static final int RECORD_BYTES = 220;

    private static final int HEADER_BYTES = 120;

    /** Of an answer that waits for its place in the partition's order. */
    private static final int ANSWER_BYTES = 80;

    /** So long may a fetch take that waits behind one for idle partitions. */
    private static final int FETCH_MILLIS = 1000;

    private static final int LONGEST_FILL_MILLIS = 10_000;
    private static final int RECORDS_A_STEP = 16_384;

    final OwnedPartition partition;

    private final Map<String, List<ConsumerRecord<byte[], byte[]>>> byStream = new LinkedHashMap<>();
    private final long before;
    private final long maxBytes;
    private final long began;
    private final long freshAt;
    private long end;
    private long bytes;
    private boolean complete;

    /** One for a replay ends where the replay does. */
    Backlog(OwnedPartition partition, long maxBytes, long now) {
        this.partition = partition;
        this.maxBytes = maxBytes;
        before = partition.isReplaying() ? partition.answered() : Long.MAX_VALUE;
        end = partition.position();
        began = now;
        // What is known of the partition's end is as old as its last fetch.
        freshAt = now + Math.min(FETCH_MILLIS, now - partition.fetchedAt());
    }

    /** Sorts in some more of the fetched records, and has more fetched. Returns whether it has all that it will get. */
    boolean fill(RecordReader reader, StreamNames names, boolean isAtEnd, long now) {
        if (complete) {
            return true;
        }
        List<ConsumerRecord<byte[], byte[]>> waiting = partition.waiting();
        int next = firstFrom(waiting, end);
        for (int last = Math.min(waiting.size(), next + RECORDS_A_STEP); next < last && !complete; next++) {
            complete = !add(waiting.get(next), reader, names);
        }
        boolean sorted = next == waiting.size();
        complete |= sorted && (isAtEnd ? now >= freshAt : now - began >= LONGEST_FILL_MILLIS);
        partition.fetchAhead(sorted && !complete);
        return complete;
    }

    /** Whether the partition has passed all its records. */
    boolean isDone() {
        return complete && partition.position() >= end;
    }

    /** In the order of their first records. */
    Set<String> streams() {
        return byStream.keySet();
    }

    /** Those that the partition has not passed. */
    List<ConsumerRecord<byte[], byte[]>> of(String stream) {
        List<ConsumerRecord<byte[], byte[]>> all = byStream.getOrDefault(stream, List.of());
        return all.subList(firstFrom(all, partition.position()), all.size());
    }

    /** Returns false if no later record may follow. */
    private boolean add(ConsumerRecord<byte[], byte[]> record, RecordReader reader, StreamNames names) {
        if (bytes >= maxBytes || record.offset() >= before) {
            return false;
        }
        Decoded decoded = reader.decode(record);
        if (decoded instanceof Decoded.Unavailable) {
            return false;
        }
        end = record.offset() + 1;
        bytes += RECORD_BYTES + Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize());
        for (Header header : record.headers()) {
            bytes += HEADER_BYTES + (header.value() == null ? 0 : header.value().length);
        }
        for (Row row : decoded instanceof Decoded.Readings readings ? readings.rows() : List.<Row>of()) {
            var own = byStream.computeIfAbsent(names.of(record.key(), row.stream()), name -> new ArrayList<>());
            if (own.isEmpty() || own.get(own.size() - 1).offset() < record.offset()) {
                own.add(record);
            }
            bytes += ANSWER_BYTES;
        }
        // What a Sparkplug birth says is known only once the partition has passed it.
        return !reader.isShared(record);
    }

    private static int firstFrom(List<ConsumerRecord<byte[], byte[]>> records, long offset) {
        int low = 0;
        for (int high = records.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (records.get(middle).offset() < offset) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
