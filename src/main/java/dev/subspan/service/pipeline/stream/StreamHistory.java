package dev.subspan.service.pipeline.stream;

import dev.subspan.config.HistorySettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.StreamModel;
import dev.subspan.history.SegmentTimer;
import dev.subspan.history.TimedSegment;
import dev.subspan.kafka.SegmentCursor;
import dev.subspan.service.history.Digest;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes one stream's history: its segments on the time axis, its digests, and how far both have come. */
final class StreamHistory {

    /** Keeps a digest small where first answers flicker through a long tail. */
    private static final int MOST_PARTS = 1000;

    final Digester digester;

    private final String name;
    private final OwnedPartition home;
    private final SegmentLedger ledger;
    private final SegmentTimer.Options options;
    private final StreamModel model;
    private final int settle;
    private final Silence silence;
    private SegmentTimer timer;
    private SegmentTimer.@Nullable Tail tail;
    private boolean fresh;
    private long savedAt;

    StreamHistory(String name, OwnedPartition home, StreamModel model, Settings all) {
        this.name = name;
        this.home = home;
        this.model = model;
        Settings settings = all.forStream(name);
        options =
                new SegmentTimer.Options(settings.get(HistorySettings.MAX_GAP).toMillis(), System.currentTimeMillis());
        settle = settings.get(ModelSettings.SETTLE);
        digester = new Digester(model);
        SegmentCursor cursor = home.checkpoints.cursor(name);
        ledger = new SegmentLedger(cursor);
        StoredTimes stored = StoredTimes.decode(home.checkpoints.times(name));
        // An earlier release moves the cursor and knows nothing of the times.
        if (stored != null && stored.timer().samples() == cursor.seen()) {
            timer = new SegmentTimer(stored.timer(), options);
            silence = new Silence(settings, stored.heard(), stored.pause());
        } else {
            timer = timerAt(cursor, cursor.seen());
            silence = new Silence(settings, 0, 0);
        }
    }

    SegmentCursor cursor() {
        return ledger.cursor();
    }

    /** Notes a reading that the model accepted after so many others. The offset is as for {@link Digester#add}. */
    void add(long before, Reading reading, Answer answer, long offset) {
        digester.add(before, reading, answer, offset);
        long position = ledger.positionOf(before);
        if (position > timer.samples() && reading instanceof Sample) {
            timer = timerAt(ledger.cursor(), position);
        }
        ledger.saw(before, reading.timestamp());
        if (position == timer.samples() && reading instanceof Sample) {
            timer.add(reading.timestamp(), answer.cluster(), answer.distance());
            tail = null;
            fresh = true;
        }
    }

    /** Before new samples. Returns whether the model lacks some that the stream has had. */
    boolean skipLost(long modelSamples) {
        return ledger.skipLost(modelSamples);
    }

    void startAtFirstSample() {
        ledger.startAtFirstSample();
    }

    /** What the ids of a model's segments are written as. */
    record Ids(IntFunction<@Nullable String> names, IntUnaryOperator merged) {}

    /** After each batch, or change, with all that the model has told of it. */
    void announce(List<Event> events, List<Segment> news, boolean replay, Ids ids, Outputs outputs) {
        digester.note(events, replay);
        if (fresh) {
            silence.heard(System.currentTimeMillis());
            fresh = false;
        }
        int delay = Math.max(settle, model.settleDelay());
        write(timer.admit(ledger.admit(news, ids.names), delay, ids.names), ids, outputs);
    }

    /** Ends the open segment with the latest sample. The model that goes on from there has had so many. */
    void endSegment(long modelSamples, Ids ids, Outputs outputs) {
        write(timer.finish(ledger.handOver(modelSamples, ids.names), ids.names), ids, outputs);
        tail = null;
    }

    /** The time is the wall clock's. */
    void writeDigests(boolean all, long time, Outputs outputs) {
        boolean closed = digester.drain(all, time, this::digestTail, digest -> outputs.digest(name, digest));
        // Where the samples are gone by the time of a restore, the cursor is all that is known of them.
        if (closed && (time - savedAt >= Digest.WAIT_MILLIS || silence.isResting(time))) {
            save(outputs);
        }
    }

    /** Whether it has been silent for so long that its last samples are to be settled. */
    boolean isSilent(long now) {
        return timer.isUnsettled() && silence.mayBeOver(now) && now >= dueAt();
    }

    void save(Outputs outputs) {
        savedAt = System.currentTimeMillis();
        outputs.cursor(home.checkpoints, name, ledger.cursor());
        if (timer.samples() > 0) {
            var stored = new StoredTimes(silence.heard(), silence.pause(), timer.state());
            outputs.times(home.checkpoints, name, stored.encode(dueAt()));
        }
        home.markWritten();
    }

    private long dueAt() {
        return timer.isUnsettled() ? silence.endsAt(tail().gapLimit(), tail().last()) : Long.MAX_VALUE;
    }

    private SegmentTimer.Tail tail() {
        if (tail == null) {
            tail = timer.tail();
        }
        return tail;
    }

    private Digest.@Nullable Tail digestTail() {
        List<Digest.Part> parts = new ArrayList<>();
        for (TimedSegment each : tail().segments()) {
            Segment segment = each.segment();
            Long from = each.from();
            Long until = each.until();
            if (from != null && until != null && parts.size() < MOST_PARTS) {
                parts.add(new Digest.Part(
                        segment.cluster(), segment.position(), segment.samples(), from, until, each.distance()));
            }
        }
        Long last = tail().last();
        return last == null ? null : new Digest.Tail(parts, last);
    }

    private void write(List<TimedSegment> segments, Ids ids, Outputs outputs) {
        if (!segments.isEmpty()) {
            tail = null;
            segments.forEach(segment -> outputs.segment(name, segment, ids.merged));
            save(outputs);
        }
    }

    private SegmentTimer timerAt(SegmentCursor cursor, long samples) {
        Segment open = cursor.open() < 0
                ? null
                : new Segment(
                        cursor.open(), null, cursor.previous(), cursor.position(), 1, cursor.start(), null, false);
        return new SegmentTimer(SegmentTimer.State.after(samples, cursor.last(), open), options);
    }
}
