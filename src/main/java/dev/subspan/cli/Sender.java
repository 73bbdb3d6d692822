package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.file.Batch;
import dev.subspan.codec.record.RecordEncoder;
import dev.subspan.codec.record.Row;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.Topic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.CRC32;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Publishes rows in order and at a rate, and stops at the first that the broker does not take. */
final class Sender implements AutoCloseable {

    /** The ways that Kafka's clients take a key to a partition. */
    enum Hash {
        MURMUR2,
        CRC32
    }

    /** After a stall, no more than this much of the lost time is made up in a burst. */
    private static final double CATCH_UP_NANOS = 1e9;

    private final Producer<byte[], byte[]> producer;
    private final Topic topic;
    private final Hash hash;
    private final @Nullable String key;
    private final boolean ownIds;
    private final double nanosApart;
    private final RecordEncoder encoder = new RecordEncoder();
    private final AtomicLong taken = new AtomicLong();
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();
    private final long start;
    private double due;

    Sender(Clients clients, Topic topic, @Nullable String key, Hash hash, boolean ownIds, double rate) {
        producer = clients.plainProducer("send");
        this.topic = topic;
        this.key = key;
        this.hash = hash;
        this.ownIds = ownIds;
        nanosApart = 1e9 / rate;
        start = System.nanoTime();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears the outcome.
    void send(Batch batch, int index) throws InterruptedException {
        checkFailure();
        pace();
        Row row = batch.rows().get(index);
        long number = batch.first() + index;
        String own = ownIds ? row.reading().id() : null;
        byte[] value = encoder.encode(own == null ? Long.toString(number) : own, row.reading());
        String stream = row.stream() == null ? key : row.stream();
        byte[] name = stream == null ? null : stream.getBytes(UTF_8);
        var record = new ProducerRecord<>(topic.name(), partition(name), name, value);
        try {
            producer.send(record, (place, e) -> done(number, e));
        } catch (KafkaException e) {
            done(number, e);
        }
    }

    /** Waits until the broker has every row. */
    void finish() {
        producer.flush();
        checkFailure();
    }

    String describe() {
        return "sent " + Messages.count(taken.get(), "row");
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    /** Null leaves it to the producer. */
    private @Nullable Integer partition(byte @Nullable [] name) {
        if (name == null) {
            // Rows without a key would be spread over the partitions, and lose their order.
            return 0;
        } else if (hash == Hash.MURMUR2) {
            return null;
        }
        var crc = new CRC32();
        crc.update(name);
        return (int) (crc.getValue() % topic.partitions());
    }

    private void done(long row, @Nullable Exception e) {
        if (e == null) {
            taken.incrementAndGet();
        } else {
            failure.compareAndSet(null, "cannot send row " + row + " to " + topic.name() + ": " + Causes.of(e));
        }
    }

    private void checkFailure() {
        String why = failure.get();
        if (why != null) {
            throw new UncheckedIOException(why, new IOException(why));
        }
    }

    private void pace() throws InterruptedException {
        if (nanosApart > 0) {
            double now = (double) (System.nanoTime() - start);
            due = Math.max(due, now - CATCH_UP_NANOS);
            TimeUnit.NANOSECONDS.sleep((long) (due - now));
            due += nanosApart;
        }
    }
}
