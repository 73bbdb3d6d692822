package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Editing;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.Segment;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.TrackPoint;
import dev.subspan.kafka.SegmentCursor;
import dev.subspan.kafka.Summary;
import dev.subspan.service.pipeline.input.InputState;
import dev.subspan.service.pipeline.input.StreamInput;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.view.Recorder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stream whose model is in memory, and how far that is ahead of its checkpoint. */
public final class ActiveStream {

    public final String name;
    public final OwnedPartition home;
    public final StreamModel model;
    public final Recorder recorder;
    public final Digester digester;
    public final StreamInput input;
    public final ModelEntries entries;

    /** Its next solve begins no sooner than this. */
    public long restsUntil;

    final StreamHistory history;
    final CheckpointRule.Spacing spacing;

    private final Footprint footprint;

    private Summary summary;
    private int savedBytes;
    private long samples;
    private int width;
    private boolean tracks;
    private boolean lent;
    private long usedAt = Clock.now();

    private long unsavedSince;
    private long firstUnsaved = Long.MAX_VALUE;
    private boolean learnedElsewhere;

    /** Null once it has a whole checkpoint, or has had more than its records and its solves. */
    private @Nullable Beginning beginning;

    public ActiveStream(
            String name,
            OwnedPartition home,
            StreamModel model,
            int savedBytes,
            InputState inputState,
            Settings settings) {
        this.name = name;
        this.home = home;
        this.model = model;
        this.savedBytes = savedBytes;
        spacing = new CheckpointRule.Spacing(name, savedBytes);
        summary = summarise(false);
        samples = summary.samples();
        recorder = Recorder.live(samples, settings.forStream(name).get(ModelSettings.PRESET));
        entries = new ModelEntries(name, model);
        history = new StreamHistory(name, home, model, settings);
        digester = history.digester;
        input = new StreamInput(name, inputState, samples, settings);
        footprint = new Footprint(name, samples);
        countHeap();
    }

    /** The offset is the first reading's in the home partition, or -1 if they come from another. */
    public List<Answer> accept(List<Reading> readings, long offset, long now) {
        // Others may hear of an id before its commit only if a replay would give it again.
        List<Answer> answers =
                offset >= 0 && !learnedElsewhere ? model.acceptLeavingSolve(readings) : model.accept(readings);
        long before = samples;
        for (int i = 0; i < answers.size(); i++) {
            Answer answer = answers.get(i);
            if (answer.status() != Answer.Status.REJECTED) {
                recorder.record(readings.get(i), answer);
                width = Math.max(width, readings.get(i) instanceof Sample sample ? sample.values().length : 2);
                tracks = readings.get(i) instanceof TrackPoint;
                history.add(samples++, readings.get(i), answer, offset);
            }
        }
        if (footprint.grow(answers.size(), width)) {
            countHeap();
        }
        spacing.learned((samples - before) * width);
        usedAt = now;
        markUnsaved(now);
        if (offset >= 0) {
            firstUnsaved = Math.min(firstUnsaved, offset);
        } else {
            learnedElsewhere |= samples > before;
            beginning = null;
        }
        if (beginning != null) {
            beginning.read(offset);
        }
        return answers;
    }

    /**
     * Writes the model's news, and returns whether it must be saved with them.
     *
     * <p>A cluster of samples that retires or returns keeps its id and its place in the model, and a replay brings
     * that back exactly. In a mature stream these are most of the events, and each checkpoint can be megabytes.
     */
    public boolean announce(Outputs outputs, boolean replay) {
        return announce(model.drainEvents(), outputs, replay);
    }

    /** Writes the news of a finished early solve, and returns whether there was any. */
    boolean announceSolve(Outputs outputs) {
        List<Event> events = model.drainEvents();
        announce(events, outputs, false);
        return !events.isEmpty();
    }

    private boolean announce(List<Event> events, Outputs outputs, boolean replay) {
        // An object that is alone gets its id without an event.
        boolean changed = tracks && model.nextId() != summary.nextId();
        for (Event event : events) {
            boolean replayable = !tracks
                    && !learnedElsewhere
                    && (event.type() == Event.Type.RETIRED || event.type() == Event.Type.RETURNED);
            boolean mustSave = event.type().changesIds() && !replayable;
            changed |= mustSave;
            if (!replay || mustSave) {
                outputs.event(name, event);
            }
        }
        if (beginning != null) {
            beginning.note(events);
        }
        recorder.events(events);
        entries.note(events);
        Editing editing = model.editing();
        List<Segment> news = editing == null ? model.drainSegments() : editing.drainUnmergedSegments();
        history.announce(events, news, replay, ids(), outputs);
        if (!changed && events.stream().anyMatch(event -> event.type().changesIds())) {
            summary = summarise(false);
        }
        return changed;
    }

    /** Says that the model has come from this beginning, and from nothing else. */
    void cameFrom(Beginning start) {
        beginning = start;
        firstUnsaved = start.state().offset();
        markUnsaved(Clock.now());
    }

    /** Notes something that a replay from its first record would not bring back. */
    public void forgetBeginning() {
        beginning = null;
    }

    /** For a model that has none of the samples that its stream's segments must still cover. */
    void startSegmentsAtFirstSample() {
        history.startAtFirstSample();
    }

    Solve beginSolve() {
        noteStep(false);
        return model.beginSolve();
    }

    void adopt(Solve.Result result) {
        noteStep(true);
        model.adopt(result);
    }

    /** Before new samples. Returns whether its count of them was behind the stream's, so that it must be saved. */
    boolean skipLostSamples() {
        return history.skipLost(samples);
    }

    /** Goes on where the segments of the stream's last model end. */
    void takeOverSegments(@Nullable ActiveStream old, Outputs outputs) {
        history.endSegment(samples, old == null ? new StreamHistory.Ids(id -> null, id -> id) : old.ids(), outputs);
    }

    /** One event for each live cluster, of a change that the model knows nothing of. */
    public void announceAll(Event.Type type, String detail, Outputs outputs) {
        ModelView view = model.view();
        List<Event> events = view.clusters().stream()
                .filter(cluster -> !cluster.retired())
                .map(cluster -> new Event(type, List.of(cluster.id()), view.samples(), view.model(), detail))
                .toList();
        events.forEach(event -> outputs.event(name, event));
        recorder.events(events);
    }

    /** A checkpoint that is ready to be written. */
    record Encoded(byte[] bytes, boolean light) {}

    /** The least that its announcements can rest on: for a new stream, a light checkpoint. Any one thread may call it. */
    Encoded encodeChange() {
        return beginning != null && beginning.isShort() && input.state().isPlain()
                ? new Encoded(new LightCheckpoint(beginning.state(), model.stateOfRegimes()).encode(), true)
                : encodeWhole();
    }

    Encoded encodeWhole() {
        return new Encoded(input.state().before(ModelFile.encode(model.state(), savedBytes)), false);
    }

    /** After a light checkpoint it still counts as unsaved, since a restore needs all its records. */
    void save(Encoded checkpoint, Outputs outputs) {
        summary = summarise(checkpoint.light);
        samples = summary.samples();
        outputs.checkpoint(home.checkpoints, name, checkpoint.bytes, summary);
        saveCursor(outputs);
        writeDigests(true, System.currentTimeMillis(), outputs);
        if (!checkpoint.light) {
            savedBytes = checkpoint.bytes.length;
            spacing.saved(savedBytes);
            beginning = null;
            unsavedSince = 0;
            firstUnsaved = Long.MAX_VALUE;
            learnedElsewhere = false;
        }
    }

    /** The time is the wall clock's. */
    void writeDigests(boolean all, long time, Outputs outputs) {
        history.writeDigests(all, time, outputs);
    }

    public void markUnsaved(long now) {
        unsavedSince = unsavedSince == 0 ? now : unsavedSince;
    }

    public boolean isSaved() {
        return unsavedSince == 0;
    }

    public long unsavedSince() {
        return unsavedSince;
    }

    /** The first offset of its home that a restore would have to replay. */
    public long firstUnsaved() {
        return Math.min(firstUnsaved, input.firstNeeded());
    }

    /** Whether it has unsaved learning from other partitions, which no replay would bring back. */
    public boolean hasLearnedElsewhere() {
        return learnedElsewhere;
    }

    public long usedAt() {
        return usedAt;
    }

    public Summary summary() {
        return new Summary(summary.offset(), summary.nextId(), samples, summary.clusters(), summary.frozen());
    }

    long heapBytes() {
        return footprint.bytes();
    }

    void countHeap() {
        footprint.count(this);
        // Its samples may each hold a few of its channels.
        width = model.nextId() == 0
                ? width
                : Math.max(width, model.view().channels().size());
    }

    /** How many channels it has, which is what a sample's work grows with. */
    int width() {
        return width;
    }

    /** Whether another thread has it, across commits. Nothing else may touch it meanwhile. */
    public boolean isLent() {
        return lent;
    }

    void lent(boolean value) {
        lent = value;
    }

    /** Whether it has learned from records that its home has not reached. */
    boolean isAhead() {
        return home.checkpoints.mark(name).until() > home.position();
    }

    private void noteStep(boolean adopts) {
        if (beginning != null) {
            beginning.took(new Beginning.Step(model.outline().samples(), adopts));
        }
    }

    /** Segments keep merged regimes apart, so that their past can be parted again. */
    private StreamHistory.Ids ids() {
        Editing editing = model.editing();
        return new StreamHistory.Ids(
                this::nameOf, id -> editing == null ? id : editing.aliases().getOrDefault(id, id));
    }

    public SegmentCursor cursor() {
        return history.cursor();
    }

    void saveCursor(Outputs outputs) {
        history.save(outputs);
    }

    private @Nullable String nameOf(int id) {
        Editing editing = model.editing();
        return (editing == null ? model.view() : editing.unmergedView())
                .clusters().stream()
                        .filter(cluster -> cluster.id() == id)
                        .findFirst()
                        .map(ModelView.Cluster::name)
                        .orElse(null);
    }

    private Summary summarise(boolean light) {
        StreamModel.Outline outline = model.outline();
        long offset = Math.max(home.position(), home.checkpoints.mark(name).until());
        return new Summary(offset, model.nextId(), outline.samples(), outline.clusters(), outline.frozen(), light);
    }
}
