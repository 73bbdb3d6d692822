package dev.subspan.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Looks whether a partition of samples is still the log that was answered. It borrows a consumer, and blocks. */
public final class SamplesProbe {

    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration STEP = Duration.ofMillis(20);

    private final Consumer<byte[], byte[]> consumer;
    private final TopicPartition partition;

    SamplesProbe(Consumer<byte[], byte[]> consumer, TopicPartition partition) {
        this.consumer = consumer;
        this.partition = partition;
        consumer.assign(List.of(partition));
    }

    /** True also where retention or compaction has removed the record. */
    public boolean finds(Landmark landmark) {
        return landmark.offset() < 0
                || at(landmark.offset(), end())
                        .filter(found -> !found.equals(landmark))
                        .isEmpty();
    }

    /** The offset up to which the log is the one that was answered; 0 if it is not, and that is all that is known. */
    long commonEnd(Bookmark bookmark) {
        long end = end();
        long byEpoch = bookmark.epoch() < 0 ? bookmark.answered() : endOfEpoch(bookmark.answered(), bookmark.epoch());
        Landmark last = bookmark.last();
        if (byEpoch < bookmark.answered() || last.offset() < 0) {
            return byEpoch > end ? 0 : byEpoch;
        }
        Optional<Landmark> found = at(last.offset(), end);
        if (end > last.offset() && found.orElse(last).equals(last)) {
            return Math.min(end, bookmark.answered());
        } else if (found.isPresent() && found.get().timestamp() <= last.timestamp()) {
            return 0;
        }
        // What was written after the loss is later than the last record before it.
        OffsetAndTimestamp later = consumer.offsetsForTimes(
                        Map.of(partition, Math.max(0, last.timestamp() + 1)), TIMEOUT)
                .get(partition);
        return Math.min(later == null ? end : later.offset(), last.offset());
    }

    private long end() {
        return Objects.requireNonNull(
                consumer.endOffsets(List.of(partition), TIMEOUT).get(partition));
    }

    /** The consumer checks a position only against a leader that it knows, so the end must have been asked for. */
    private long endOfEpoch(long offset, int epoch) {
        consumer.seek(partition, new OffsetAndMetadata(offset, Optional.of(epoch), ""));
        try {
            return consumer.position(partition, TIMEOUT);
        } catch (LogTruncationException e) {
            OffsetAndMetadata end = e.divergentOffsets().get(partition);
            return end == null ? 0 : end.offset();
        }
    }

    private Optional<Landmark> at(long offset, long end) {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        consumer.seek(partition, offset);
        try {
            while (offset < end && consumer.position(partition, TIMEOUT) <= offset) {
                List<ConsumerRecord<byte[], byte[]>> records =
                        consumer.poll(STEP).records(partition);
                if (!records.isEmpty() && records.get(0).offset() == offset) {
                    return Optional.of(Landmark.of(records.get(0)));
                } else if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException(partition + " was not read in time");
                }
            }
            return Optional.empty();
        } catch (OffsetOutOfRangeException e) {
            return Optional.empty();
        }
    }
}
