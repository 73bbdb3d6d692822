package dev.subspan.kafka;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds where a newly owned partition stands, in steps too short to hold up the others.
 *
 * <p>The order matters. The committed offset is given only once the last owner's transaction has ended; the end of
 * the state topic is asked for after that, so reading up to it finds every checkpoint that goes with the offset.
 */
public final class Restore {

    private static final Logger LOG = LoggerFactory.getLogger(Restore.class);

    /** Where to go on from, and the checkpoints to go on with. */
    public record Result(Bookmark bookmark, Checkpoints checkpoints) {}

    private record Bounds(KafkaFuture<Long> start, KafkaFuture<Long> end) {
        boolean isDone() {
            return start.isDone() && end.isDone();
        }
    }

    private record Scan(Bookmark bookmark, Checkpoints checkpoints, Bounds samples, Bounds state) {}

    private final Admin admin;
    private final Topic state;
    private final TopicPartition partition;
    private final String group;
    private KafkaFuture<Map<TopicPartition, OffsetAndMetadata>> committed;
    private @Nullable Scan scan;
    private long position;

    public Restore(Admin admin, String group, Topic state, TopicPartition partition) {
        this.admin = admin;
        this.state = state;
        this.partition = partition;
        this.group = group;
        committed = askForCommitted(admin, group, partition);
    }

    /** Whether the next step would read, rather than wait for the cluster. */
    public boolean isReading() {
        return scan != null && scan.samples().isDone() && scan.state().isDone();
    }

    /** Null until it is done. */
    public @Nullable Result step(StateReader reader) {
        if (scan == null && committed.isDone()) {
            Map<TopicPartition, OffsetAndMetadata> offsets = Transaction.done(committed);
            // A null means that there is no offset. A partition that a transaction still holds is left out instead.
            if (offsets.containsKey(partition)) {
                scan = begin(offsets.get(partition));
            } else {
                committed = askForCommitted(admin, group, partition);
            }
        }
        if (scan == null || !isReading()) {
            return null;
        }
        long end = Transaction.done(scan.state().end());
        position = Math.max(position, Transaction.done(scan.state().start()));
        if (position < end) {
            position = reader.scan(scan.checkpoints(), position);
        }
        return position < end ? null : new Result(withinLog(scan.bookmark(), scan.samples()), scan.checkpoints());
    }

    private static KafkaFuture<Map<TopicPartition, OffsetAndMetadata>> askForCommitted(
            Admin admin, String group, TopicPartition partition) {
        return admin.listConsumerGroupOffsets(
                        Map.of(group, new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(partition))),
                        new ListConsumerGroupOffsetsOptions().requireStable(true))
                .partitionsToOffsetAndMetadata(group);
    }

    private Scan begin(@Nullable OffsetAndMetadata offset) {
        int usual = state.partitionFor(partition.partition());
        Bookmark bookmark = offset == null ? new Bookmark(0, 0, usual) : Bookmark.of(offset, usual);
        var checkpoints = new Checkpoints(state, partition.partition(), bookmark.statePartition());
        return new Scan(bookmark, checkpoints, bounds(partition), bounds(checkpoints.place()));
    }

    private Bounds bounds(TopicPartition of) {
        return new Bounds(offset(of, OffsetSpec.earliest()), offset(of, OffsetSpec.latest()));
    }

    private KafkaFuture<Long> offset(TopicPartition of, OffsetSpec which) {
        return admin.listOffsets(Map.of(of, which))
                .all()
                .thenApply(offsets -> Objects.requireNonNull(offsets.get(of)).offset());
    }

    private Bookmark withinLog(Bookmark bookmark, Bounds log) {
        long start = Transaction.done(log.start());
        long answered = bookmark.answered();
        if (answered > Transaction.done(log.end())) {
            LOG.warn("{} ends before its committed offset {}; starting again at {}", partition, answered, start);
            return new Bookmark(start, start, bookmark.statePartition());
        } else if (answered > 0 && answered < start) {
            LOG.warn(
                    "retention removed offsets {} to {} of {} before they were answered",
                    answered,
                    start - 1,
                    partition);
        } else if (answered > 0 && bookmark.replayFrom() < start) {
            LOG.warn(
                    "retention removed offsets {} to {} of {}; going on from the checkpoints without their learning",
                    bookmark.replayFrom(),
                    start - 1,
                    partition);
        }
        return new Bookmark(
                Math.max(answered, start), Math.max(bookmark.replayFrom(), start), bookmark.statePartition());
    }
}
