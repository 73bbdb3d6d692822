package dev.subspan.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads the state topic, for one pipeline. */
public final class StateReader implements AutoCloseable {

    private static final Duration STEP = Duration.ofMillis(20);
    private static final Duration LOAD_TIMEOUT = Duration.ofSeconds(30);

    private static final int MOST_FETCHED_BYTES = 8 << 20;
    private static final int ENTRY_BYTES = 100;

    private record Spot(TopicPartition place, long offset) {}

    private final Consumer<byte[], byte[]> consumer;

    /** What came with the checkpoints that were wanted, oldest first. Streams that were saved together are often loaded together. */
    private final Map<Spot, byte[]> fetched = new LinkedHashMap<>();

    private long fetchedBytes;
    private @Nullable TopicPartition place;
    private long position;

    public StateReader(Clients clients, String member) {
        consumer = clients.strictReader(member + "-state", 5);
    }

    /** The model file that a checkpoint holds, or null if its records have gone or changed. */
    public byte @Nullable [] load(Checkpoints home, StoredStream.Checkpoint checkpoint) {
        try {
            return read(home, checkpoint);
        } catch (OffsetOutOfRangeException e) {
            return null;
        }
    }

    /** It is good until this reader is next used. */
    public SamplesProbe probe(TopicPartition samples) {
        place = null;
        return new SamplesProbe(consumer, samples);
    }

    private byte @Nullable [] read(Checkpoints home, StoredStream.Checkpoint checkpoint) {
        long deadline = System.nanoTime() + LOAD_TIMEOUT.toNanos();
        List<byte[]> values = new ArrayList<>();
        for (long offset : checkpoint.offsets()) {
            Spot spot = new Spot(home.place(), offset);
            byte[] value = take(spot, checkpoint);
            for (long next = offset; value == null && next <= offset; next = position) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException("a checkpoint in " + home.place() + " was not read in time");
                }
                makeRoom();
                for (ConsumerRecord<byte[], byte[]> record : read(home.place(), next)) {
                    keep(new Spot(home.place(), record.offset()), record.value());
                }
                value = take(spot, checkpoint);
            }
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return Chunk.join(values);
    }

    /** Null unless a chunk of this checkpoint has been read there. */
    private byte @Nullable [] take(Spot spot, StoredStream.Checkpoint checkpoint) {
        byte[] value = keep(spot, null);
        Chunk head = value == null ? null : Chunk.read(value);
        return head != null
                        && head.generation() == checkpoint.generation()
                        && head.summary().equals(checkpoint.summary())
                ? value
                : null;
    }

    /** Returns what it had for that spot. */
    private byte @Nullable [] keep(Spot spot, byte @Nullable [] value) {
        byte[] old = value == null ? fetched.remove(spot) : fetched.put(spot, value);
        fetchedBytes += weight(value) - weight(old);
        return old;
    }

    private void makeRoom() {
        for (Iterator<byte[]> oldest = fetched.values().iterator();
                fetchedBytes > MOST_FETCHED_BYTES;
                oldest.remove()) {
            fetchedBytes -= weight(oldest.next());
        }
    }

    private static int weight(byte @Nullable [] value) {
        return value == null ? 0 : ENTRY_BYTES + value.length;
    }

    /** Notes a few more records from an offset on, and returns where to go on. */
    long scan(Checkpoints home, long from) {
        read(home.place(), from).forEach(home::note);
        return position;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private ConsumerRecords<byte[], byte[]> read(TopicPartition wanted, long from) {
        if (!wanted.equals(place) || from != position) {
            consumer.assign(List.of(wanted));
            consumer.seek(wanted, from);
            position = from;
        }
        // After a failure the consumer's position is unknown.
        place = null;
        ConsumerRecords<byte[], byte[]> records = consumer.poll(STEP);
        place = wanted;
        OffsetAndMetadata next = records.nextOffsets().get(wanted);
        position = next == null ? position : next.offset();
        return records;
    }
}
