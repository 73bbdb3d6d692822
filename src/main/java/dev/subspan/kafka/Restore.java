package dev.subspan.kafka;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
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

    private static final int DESCRIBE_MILLIS = 60_000;

    /** As long as the pipeline's other work takes between two steps, so that a busy one still restores at half speed. */
    private static final long STEP_NANOS = 100_000_000;

    /**
     * Where to go on from, and the checkpoints to go on with.
     *
     * @param moved whether the bookmark is not the committed one
     * @param samplesResets the {@link LiveTopics#resets} of the samples topic that it holds for
     * @param stateResets and those of the state topic
     */
    public record Result(
            Bookmark bookmark, Checkpoints checkpoints, boolean moved, int samplesResets, int stateResets) {}

    private record Bounds(KafkaFuture<Long> start, KafkaFuture<Long> end) {
        boolean isDone() {
            return start.isDone() && end.isDone();
        }
    }

    private record Scan(@Nullable Bookmark committed, Checkpoints checkpoints, Bounds samples, Bounds state) {}

    private final Admin admin;
    private final LiveTopics topics;
    private final TopicPartition partition;
    private final int number;
    private final String group;
    private final KafkaFuture<?> described;
    private KafkaFuture<Map<TopicPartition, OffsetAndMetadata>> committed;
    private @Nullable Scan scan;
    private long position;
    private int samplesResets;
    private int stateResets;
    private Uuid samplesId = Uuid.ZERO_UUID;

    public Restore(Admin admin, String group, LiveTopics topics, TopicPartition partition, int number) {
        this.admin = admin;
        this.number = number;
        this.topics = topics;
        this.partition = partition;
        this.group = group;
        described =
                topics.describe(List.of(partition.topic(), topics.now().state().name()), DESCRIBE_MILLIS);
        committed = askForCommitted(admin, group, partition);
    }

    public TopicPartition partition() {
        return partition;
    }

    /** Whether the next step would read, rather than wait for the cluster. */
    public boolean isReading() {
        return scan != null && scan.samples().isDone() && scan.state().isDone();
    }

    /** Null until it is done. */
    public @Nullable Result step(StateReader reader) {
        if (scan == null && committed.isDone() && described.isDone()) {
            Transaction.done(described);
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
        } else if (stateResets != topics.resets(scan.checkpoints().topic().name())) {
            throw new KafkaException("the state topic went backwards during a restore");
        }
        long end = Transaction.done(scan.state().end());
        position = Math.max(position, Transaction.done(scan.state().start()));
        long until = System.nanoTime() + STEP_NANOS;
        while (position < end && System.nanoTime() - until < 0) {
            position = reader.scan(scan.checkpoints(), position);
        }
        return position < end ? null : finish(scan, reader);
    }

    private static KafkaFuture<Map<TopicPartition, OffsetAndMetadata>> askForCommitted(
            Admin admin, String group, TopicPartition partition) {
        return admin.listConsumerGroupOffsets(
                        Map.of(group, new ListConsumerGroupOffsetsSpec().topicPartitions(List.of(partition))),
                        new ListConsumerGroupOffsetsOptions().requireStable(true))
                .partitionsToOffsetAndMetadata(group);
    }

    private Scan begin(@Nullable OffsetAndMetadata offset) {
        samplesResets = topics.resets(partition.topic());
        samplesId = topics.id(partition.topic());
        stateResets = topics.resets(topics.now().state().name());
        Topic state = topics.now().state();
        int place = state.partitionFor(number);
        Bookmark bookmark = offset == null ? null : Bookmark.of(offset, place);
        if (bookmark != null) {
            topics.check(state, bookmark.stateId());
            place = LiveTopics.differ(bookmark.stateId(), state.id()) ? place : bookmark.statePartition();
        }
        var checkpoints = new Checkpoints(state, number, place);
        return new Scan(bookmark, checkpoints, bounds(partition), bounds(checkpoints.place()));
    }

    private Result finish(Scan done, StateReader reader) {
        Checkpoints checkpoints = done.checkpoints();
        Bookmark known = done.committed();
        // Without ids, an offset that went with its topic cannot be told from one that expired.
        if (known == null && !samplesId.equals(Uuid.ZERO_UUID)) {
            known = checkpoints.bookmark(group);
            if (known != null && !LiveTopics.differ(known.samplesId(), samplesId)) {
                LOG.warn(
                        "the group has no offset for {}; going on at {}, as the checkpoints say",
                        partition,
                        known.answered());
            }
        }
        long start = Transaction.done(done.samples().start());
        Bookmark within = known == null ? new Bookmark(start, start, 0) : withinLog(known, done.samples(), reader);
        var bookmark = new Bookmark(
                within.answered(),
                within.replayFrom(),
                checkpoints.place().partition(),
                within.epoch(),
                samplesId,
                checkpoints.topic().id(),
                within.last(),
                within.copies());
        boolean moved = hasLostTail(done) || (known != null && !bookmark.equals(done.committed()));
        return new Result(bookmark, checkpoints, moved, samplesResets, stateResets);
    }

    /** Each transaction that writes checkpoints writes a copy of its bookmark too, so the last copy must be there. */
    private boolean hasLostTail(Scan done) {
        Bookmark last = done.committed();
        Bookmark copy = done.checkpoints().bookmark(group);
        Topic state = done.checkpoints().topic();
        if (last == null
                || LiveTopics.differ(last.stateId(), state.id())
                || last.copies() <= (copy == null ? 0 : copy.copies())) {
            return false;
        }
        topics.report(
                state.name(),
                last,
                done.checkpoints().place() + " has lost records; the streams of " + partition
                        + " go on from the checkpoints that are left");
        return true;
    }

    private Bounds bounds(TopicPartition of) {
        return new Bounds(offset(of, OffsetSpec.earliest()), offset(of, OffsetSpec.latest()));
    }

    private KafkaFuture<Long> offset(TopicPartition of, OffsetSpec which) {
        return admin.listOffsets(Map.of(of, which))
                .all()
                .thenApply(offsets -> Objects.requireNonNull(offsets.get(of)).offset());
    }

    private Bookmark withinLog(Bookmark bookmark, Bounds log, StateReader reader) {
        long start = Transaction.done(log.start());
        long answered = bookmark.answered();
        if (LiveTopics.differ(bookmark.samplesId(), samplesId)) {
            topics.report(
                    partition.topic(),
                    bookmark,
                    partition + " was deleted and created again; answering it from its start");
            return bookmark.at(start, start, -1, Landmark.NONE);
        }
        long common = answered <= start
                ? start
                : Math.max(start, reader.probe(partition).commonEnd(bookmark));
        if (common < answered) {
            topics.report(
                    partition.topic(),
                    bookmark,
                    partition + " has lost records before its committed offset " + answered
                            + ", as after a crash or an unclean election; answering it again from " + common);
            return bookmark.at(common, Math.max(start, Math.min(common, bookmark.replayFrom())), -1, Landmark.NONE);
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
        return bookmark.at(
                Math.max(answered, start),
                Math.max(bookmark.replayFrom(), start),
                answered < start ? -1 : bookmark.epoch(),
                bookmark.last());
    }
}
