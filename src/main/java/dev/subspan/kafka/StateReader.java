package dev.subspan.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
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

    private final Consumer<byte[], byte[]> consumer;
    private final FetchedChunks fetched = new FetchedChunks();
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
            byte[] value = fetched.take(home.place(), offset, checkpoint);
            for (long next = offset; value == null && next <= offset; next = position) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException("a checkpoint in " + home.place() + " was not read in time");
                }
                fetched.add(home.place(), read(home.place(), next));
                value = fetched.take(home.place(), offset, checkpoint);
            }
            if (value == null) {
                return null;
            }
            values.add(value);
        }
        return Chunk.join(values);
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
