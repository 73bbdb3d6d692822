package dev.subspan.kafka;

import java.time.Duration;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes outside transactions, where no commit would fail, and so remembers a refusal. Any thread may use it. */
public final class PlainWriter {

    private static final Logger LOG = LoggerFactory.getLogger(PlainWriter.class);

    /** Longer than any writer waits to try again, so that a lasting refusal shows without a break. */
    private static final Duration REMEMBERED = Duration.ofSeconds(7);

    private record Failure(String message, long at) {}

    private final Producer<byte[], byte[]> producer;
    private final LiveTopics topics;
    private final Runnable whenRefused;
    private volatile @Nullable Failure latest;

    public PlainWriter(Producer<byte[], byte[]> producer, LiveTopics topics, Runnable whenRefused) {
        this.producer = producer;
        this.topics = topics;
        this.whenRefused = whenRefused;
    }

    /** Why a recent write failed. */
    public @Nullable String problem() {
        Failure failure = latest;
        return failure == null || System.nanoTime() - failure.at() > REMEMBERED.toNanos() ? null : failure.message();
    }

    /** The listener hears why, if it fails. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears the outcome.
    public void send(ProducerRecord<byte[], byte[]> record, java.util.function.Consumer<String> ifRefused) {
        try {
            producer.send(record, (place, e) -> {
                if (e != null) {
                    ifRefused.accept(refused(record.topic(), e));
                }
            });
        } catch (KafkaException e) {
            ifRefused.accept(refused(record.topic(), e));
        }
    }

    private String refused(String topic, Exception cause) {
        String message = "cannot write to " + topic + ": " + Causes.of(cause);
        if (problem() == null) {
            LOG.warn("not ready, and trying again: {}", message);
        }
        whenRefused.run();
        latest = new Failure(message, System.nanoTime());
        if (Causes.isTooLarge(cause)) {
            topics.lowerLimits();
        }
        return message;
    }
}
