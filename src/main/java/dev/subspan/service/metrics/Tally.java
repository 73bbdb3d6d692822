package dev.subspan.service.metrics;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import java.util.ArrayList;
import java.util.List;

/** What one transaction holds. It counts only once the transaction is committed. */
public final class Tally {

    /** A histogram costs too much to update for each record. */
    private static final int TIMED_ONE_IN = 64;

    final long[] answers = new long[Answer.Status.values().length];
    final List<Refusal> refusals = new ArrayList<>();
    final List<Event.Type> events = new ArrayList<>();
    final List<Long> sentAt = new ArrayList<>();
    int tombstones;
    long lateReadings;
    int checkpoints;
    long checkpointBytes;
    private int seen;

    @SuppressWarnings("EnumOrdinal")
    public void answer(Answer.Status status, long recordTime) {
        answers[status.ordinal()]++;
        if (seen++ % TIMED_ONE_IN == 0 && recordTime >= 0) {
            sentAt.add(recordTime);
        }
    }

    public void deadLetter(Refusal kind) {
        refusals.add(kind);
    }

    public void event(Event.Type type) {
        events.add(type);
    }

    public void lateReadings(long count) {
        lateReadings += count;
    }

    public void tombstone() {
        tombstones++;
    }

    public void checkpoint(int bytes) {
        checkpoints++;
        checkpointBytes += bytes;
    }

    public long checkpointBytes() {
        return checkpointBytes;
    }
}
