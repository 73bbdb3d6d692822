package dev.subspan.kafka;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.Uuid;

/**
 * A partition's committed offset, with what a restore needs written beside it.
 *
 * @param answered the first offset that has no answer
 * @param replayFrom the first offset that some stream has learned from but not saved
 * @param statePartition where the checkpoints are, whatever partitions the state topic has gained since
 * @param epoch the leader epoch of the last record answered, by which a truncated log is known; or -1
 * @param samplesId the id of the topic that the offsets are of, or zero
 * @param stateId the id of the topic that the checkpoints are in, or zero
 * @param last the last record answered
 * @param copies how many copies of it the state topic has been given, by which a lost tail there is known
 */
public record Bookmark(
        long answered,
        long replayFrom,
        int statePartition,
        int epoch,
        Uuid samplesId,
        Uuid stateId,
        Landmark last,
        long copies) {

    private static final Pattern NOTE =
            Pattern.compile("replay=(\\d{1,18}) state=(\\d{1,9})(?: epoch=(-?\\d{1,9}) ids=([\\w-]{22}),([\\w-]{22}))?"
                    + "(?: last=(-?\\d{1,18}),(-?\\d{1,18}),(\\d{1,10}))?(?: copies=(\\d{1,18}))?(?: .*)?");

    public Bookmark(long answered, long replayFrom, int statePartition) {
        this(answered, replayFrom, statePartition, -1, Uuid.ZERO_UUID, Uuid.ZERO_UUID, Landmark.NONE, 0);
    }

    /** An offset that someone else set has no note: nothing is replayed. */
    static Bookmark of(OffsetAndMetadata committed, int usualStatePartition) {
        Matcher note = NOTE.matcher(committed.metadata());
        long answered = committed.offset();
        if (!note.matches()) {
            return new Bookmark(answered, answered, usualStatePartition);
        }
        long replayFrom = Long.parseLong(note.group(1));
        int statePartition = Integer.parseInt(note.group(2));
        Landmark last = note.group(6) == null
                ? Landmark.NONE
                : new Landmark(
                        Long.parseLong(note.group(6)), Long.parseLong(note.group(7)), Long.parseLong(note.group(8)));
        return note.group(3) == null
                ? new Bookmark(answered, replayFrom, statePartition)
                : new Bookmark(
                        answered,
                        replayFrom,
                        statePartition,
                        Integer.parseInt(note.group(3)),
                        Uuid.fromString(note.group(4)),
                        Uuid.fromString(note.group(5)),
                        last,
                        note.group(9) == null ? 0 : Long.parseLong(note.group(9)));
    }

    public Bookmark at(long newAnswered, long newReplayFrom, int newEpoch, Landmark newLast) {
        return new Bookmark(newAnswered, newReplayFrom, statePartition, newEpoch, samplesId, stateId, newLast, copies);
    }

    /** This one, for a transaction that also writes a copy of it to the state topic. */
    public Bookmark copiedAgain() {
        return new Bookmark(answered, replayFrom, statePartition, epoch, samplesId, stateId, last, copies + 1);
    }

    public OffsetAndMetadata toOffset() {
        return new OffsetAndMetadata(
                answered,
                "replay=" + replayFrom + " state=" + statePartition + " epoch=" + epoch + " ids=" + samplesId + ","
                        + stateId + " last=" + last.offset() + "," + last.timestamp() + "," + last.checksum()
                        + " copies=" + copies);
    }
}
