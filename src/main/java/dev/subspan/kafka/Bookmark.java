package dev.subspan.kafka;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * A partition's committed offset, with what a restore needs written beside it.
 *
 * @param answered the first offset that has no answer
 * @param replayFrom the first offset that some stream has learned from but not saved
 * @param statePartition where the checkpoints are, whatever partitions the state topic has gained since
 */
public record Bookmark(long answered, long replayFrom, int statePartition) {

    private static final Pattern NOTE = Pattern.compile("replay=(\\d{1,18}) state=(\\d{1,9})\\b.*");

    /** An offset that someone else set has no note: nothing is replayed. */
    static Bookmark of(OffsetAndMetadata committed, int usualStatePartition) {
        Matcher note = NOTE.matcher(committed.metadata());
        long answered = committed.offset();
        return note.matches()
                ? new Bookmark(answered, Long.parseLong(note.group(1)), Integer.parseInt(note.group(2)))
                : new Bookmark(answered, answered, usualStatePartition);
    }

    public OffsetAndMetadata toOffset() {
        return new OffsetAndMetadata(answered, "replay=" + replayFrom + " state=" + statePartition);
    }
}
