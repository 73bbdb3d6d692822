package dev.subspan.service.pipeline.partition;

import dev.subspan.codec.text.SafeText;
import dev.subspan.kafka.Bookmark;
import dev.subspan.kafka.Checkpoints;
import dev.subspan.kafka.Landmark;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.Restore;
import dev.subspan.kafka.StateReader;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.support.Backoff;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.share.Inbox;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An owned partition of the samples topic, once its checkpoints are found. */
public final class OwnedPartition {

    public static final String ALL_DAMAGED = "its checkpoints are all damaged; import a model, or reset it";

    private static final Logger LOG = LoggerFactory.getLogger(OwnedPartition.class);

    public final TopicPartition id;
    public final Checkpoints checkpoints;
    public final Inbox inbox;

    /** The streams at home here that are stopped, and why. */
    public final Map<String, String> stopped = new HashMap<>();

    private final int number;
    private final Backoff backoff = new Backoff();
    private final int samplesResets;
    private final int stateResets;
    private Bookmark committed;

    /** Whether the state topic has the committed bookmark too. */
    private boolean copied = true;

    private int epoch;
    private Landmark landmark;
    private double checkedAt = -1;
    private int epochAfterFetched;
    private long position;
    private boolean written;
    private boolean guests;

    private List<ConsumerRecord<byte[], byte[]>> fetched = List.of();
    private long afterFetched;
    private long fetchedAt;
    private long waitingSince;
    private boolean fetchesAhead;
    private long heldUntil;
    private @Nullable String trouble;

    public OwnedPartition(TopicPartition id, int number, Restore.Result restored, Inbox inbox) {
        this.id = id;
        this.number = number;
        this.inbox = inbox;
        checkpoints = restored.checkpoints();
        committed = restored.bookmark();
        position = committed.replayFrom();
        written = restored.moved();
        epoch = committed.epoch();
        landmark = committed.last();
        samplesResets = restored.samplesResets();
        stateResets = restored.stateResets();
        checkpoints.all().forEach(this::stopIfUnusable);
        if (restored.moved()) {
            checkpoints.voidMarks();
        }
    }

    public int number() {
        return number;
    }

    /** The next offset for the models. */
    public long position() {
        return position;
    }

    /** Records before this offset have their answers, and are only learned from again. */
    public long answered() {
        return committed.answered();
    }

    /** The position with its epoch, by which the consumer notices a log that was truncated. */
    public OffsetAndMetadata seekTo() {
        return new OffsetAndMetadata(position, isReplaying() || epoch < 0 ? Optional.empty() : Optional.of(epoch), "");
    }

    /** Looks for its last record if the consumer has connected since it last did, for a broker may have restarted. */
    public boolean isSameLog(StateReader reader, double connections) {
        boolean same = connections == checkedAt || reader.probe(id).finds(landmark);
        checkedAt = connections;
        return same;
    }

    public Uuid topicId() {
        return committed.samplesId();
    }

    public boolean hasLostSamples(LiveTopics topics) {
        return samplesResets != topics.resets(id.topic());
    }

    public boolean hasLostState(LiveTopics topics) {
        return stateResets != topics.resets(topics.now().state().name());
    }

    public boolean isReplaying() {
        return position < committed.answered();
    }

    /** Takes one poll's records, and the offset after them, which may lie past transaction markers. */
    public void fetched(List<ConsumerRecord<byte[], byte[]>> records, OffsetAndMetadata next) {
        waitingSince = fetched.isEmpty() ? Clock.now() : waitingSince;
        fetched = fetched.isEmpty()
                ? records
                : Stream.concat(fetched.stream(), records.stream()).toList();
        fetchedAt = Clock.now();
        afterFetched = next.offset();
        epochAfterFetched = next.leaderEpoch().orElse(-1);
        advance(0);
    }

    /** Up to this time its streams have had all that was fetched for them. */
    public long servedUntil(long now) {
        return fetched.isEmpty() ? now : waitingSince;
    }

    public long fetchedAt() {
        return fetchedAt;
    }

    /** Whether records are to be fetched although some are waiting. */
    public void fetchAhead(boolean on) {
        fetchesAhead = on;
    }

    public boolean wantsRecords() {
        return fetched.isEmpty() || fetchesAhead;
    }

    public List<ConsumerRecord<byte[], byte[]>> waiting() {
        return fetched;
    }

    public void advance(int records) {
        ConsumerRecord<byte[], byte[]> last = records == 0 ? null : fetched.get(records - 1);
        fetched = records == fetched.size() ? List.of() : fetched.subList(records, fetched.size());
        landmark = last == null || last.offset() < landmark.offset() ? landmark : Landmark.of(last);
        long before = position;
        position = fetched.isEmpty() ? afterFetched : fetched.get(0).offset();
        if (fetched.isEmpty()) {
            epoch = epochAfterFetched;
        } else if (position > before) {
            // Markers between two records may be of the later one's epoch.
            epoch = (last != null && last.offset() + 1 == position ? last : fetched.get(0))
                    .leaderEpoch()
                    .orElse(-1);
        }
        if (records > 0) {
            backoff.succeeded();
            trouble = null;
        }
    }

    /** Whether it has held records of a stream whose home is another partition. */
    public boolean hasGuests() {
        return guests;
    }

    public void noteGuest() {
        guests = true;
    }

    public boolean hasWork(long now) {
        return !fetched.isEmpty() && now >= heldUntil;
    }

    public void holdUntil(long time) {
        heldUntil = time;
    }

    /** How long until its records may be tried again; the greatest long if it has none. */
    public long millisHeld(long now) {
        return fetched.isEmpty() ? Long.MAX_VALUE : Math.max(0, heldUntil - now);
    }

    /** Holds it with a back-off, and returns whether the trouble is new. */
    public boolean holdFor(String problem) {
        boolean isNew = trouble == null;
        trouble = problem;
        heldUntil = backoff.failed();
        return isNew;
    }

    @Nullable
    public String trouble() {
        return trouble;
    }

    /** Notes that the open transaction holds a checkpoint of this partition. */
    public void markWritten() {
        written = true;
    }

    public boolean needsCommit() {
        return written || position > committed.answered();
    }

    public Bookmark bookmark(long firstUnsaved) {
        return committed.at(
                Math.max(position, committed.answered()),
                Math.min(position, firstUnsaved),
                isReplaying() ? committed.epoch() : epoch,
                landmark);
    }

    /** Whether the open transaction writes to its part of the state topic anyway. */
    public boolean isWritten() {
        return written;
    }

    public boolean isCopied() {
        return copied;
    }

    public void committed(Bookmark bookmark, boolean withCopy) {
        copied = withCopy || (copied && bookmark.equals(committed));
        committed = bookmark;
        written = false;
    }

    public void stop(String stream, String why) {
        String message = "stream " + SafeText.quoted(stream) + " is stopped: " + SafeText.line(why);
        stopped.put(stream, message);
        LOG.error("{}", message);
    }

    /** As far as can be seen without loading it. */
    private void stopIfUnusable(String stream, StoredStream stored) {
        if (stored.newerFormat() > 0) {
            stop(
                    stream,
                    "its checkpoint has format " + stored.newerFormat() + ", from a later release; upgrade Subspan");
        } else if (!stored.isEmpty() && stored.sound().isEmpty()) {
            stop(stream, ALL_DAMAGED);
        }
    }
}
