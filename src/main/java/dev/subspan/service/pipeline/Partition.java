package dev.subspan.service.pipeline;

import dev.subspan.kafka.Bookmark;
import dev.subspan.kafka.Checkpoints;
import dev.subspan.kafka.Restore;
import dev.subspan.service.share.Inbox;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** An owned partition of the samples topic, once its checkpoints are found. */
final class Partition {

    final TopicPartition id;
    final Checkpoints checkpoints;
    final Inbox inbox;

    /** The streams at home here that are stopped, and why. */
    final Map<String, String> stopped = new HashMap<>();

    private final Backoff backoff = new Backoff();
    private Bookmark committed;
    private long position;
    private boolean written;

    private List<ConsumerRecord<byte[], byte[]>> fetched = List.of();
    private long afterFetched;
    private long heldUntil;
    private @Nullable String trouble;

    Partition(TopicPartition id, Restore.Result restored, Inbox inbox) {
        this.id = id;
        this.inbox = inbox;
        checkpoints = restored.checkpoints();
        committed = restored.bookmark();
        position = committed.replayFrom();
    }

    int number() {
        return id.partition();
    }

    /** The next offset for the models. */
    long position() {
        return position;
    }

    /** Records before this offset have their answers, and are only learned from again. */
    long answered() {
        return committed.answered();
    }

    boolean isReplaying() {
        return position < committed.answered();
    }

    /** Takes one poll's records, and the offset after them, which may lie past transaction markers. */
    void fetched(List<ConsumerRecord<byte[], byte[]>> records, long next) {
        fetched = records;
        afterFetched = next;
        advance(0);
    }

    List<ConsumerRecord<byte[], byte[]>> waiting() {
        return fetched;
    }

    void advance(int records) {
        fetched = records == fetched.size() ? List.of() : fetched.subList(records, fetched.size());
        position = fetched.isEmpty() ? afterFetched : fetched.get(0).offset();
        if (records > 0) {
            backoff.succeeded();
            trouble = null;
        }
    }

    boolean hasWork(long now) {
        return !fetched.isEmpty() && now >= heldUntil;
    }

    void holdUntil(long time) {
        heldUntil = time;
    }

    /** Holds it with a back-off, and returns whether the trouble is new. */
    boolean holdFor(String problem) {
        boolean isNew = trouble == null;
        trouble = problem;
        heldUntil = backoff.failed();
        return isNew;
    }

    @Nullable
    String trouble() {
        return trouble;
    }

    /** Notes that the open transaction holds a checkpoint of this partition. */
    void markWritten() {
        written = true;
    }

    boolean needsCommit() {
        return written || position > committed.answered();
    }

    Bookmark bookmark(long firstUnsaved) {
        return new Bookmark(
                Math.max(position, committed.answered()), Math.min(position, firstUnsaved), committed.statePartition());
    }

    void committed(Bookmark bookmark) {
        committed = bookmark;
        written = false;
    }
}
