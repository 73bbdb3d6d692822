package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.AheadMark;
import dev.subspan.kafka.BackgroundReader;
import dev.subspan.kafka.Retentions;
import dev.subspan.kafka.StateReader;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.health.FleetBaselines;
import dev.subspan.service.pipeline.input.InputState;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.partition.OwnedPartitions;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.pipeline.support.WorkerPool;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams that a pipeline has in memory: when each is loaded, saved and evicted. */
public final class ActiveStreams {

    private static final Logger LOG = LoggerFactory.getLogger(ActiveStreams.class);

    /** Checkpoints that can wait are spread over transactions, so that none runs long. */
    private static final int BYTES_PER_COMMIT = 8 << 20;

    /** So many of a session's first commits follow a change at once, so that it gets past a model that fails soon after one. */
    private static final int CAUTIOUS_COMMITS = 8;

    public final Residency residency;

    private final Settings settings;
    private final Function<String, ModelOptions> options;
    private final Function<String, StreamModel> newStreams;
    private final CheckpointLoader loader;
    private final Outputs outputs;
    private final EditLog edits;
    private final SolveScheduler solves;
    private final EarlySolves early;
    private final SharedModels sharing;
    private final CheckpointWriter writer;
    private final CheckpointPace pace;
    private final Rebuilds rebuilds;

    private final SettingsCheck check;
    private final FleetBaselines fleets;

    private final Map<String, ActiveStream> active = new HashMap<>();
    private final Set<ActiveStream> mustSave = new LinkedHashSet<>();
    /** Those of them whose changes the open transaction announces. */
    private final Set<ActiveStream> announced = new HashSet<>();

    private final List<ActiveStream> leaving = new ArrayList<>();
    private boolean urgent;

    public ActiveStreams(
            Wiring wiring,
            StateReader reader,
            BackgroundReader background,
            Outputs outputs,
            SolveScheduler solves,
            EarlySolves early,
            SharedModels sharing,
            WorkerPool workers) {
        writer = new CheckpointWriter(workers, outputs);
        settings = wiring.settings();
        options = settings.perStream(ModelSettings::options);
        newStreams = new NewModels(wiring.newStreams(), wiring.exchange().directory());
        loader = new CheckpointLoader(reader, settings, options, wiring.metrics());
        check = new SettingsCheck(loader, options);
        fleets = new FleetBaselines(settings, wiring.exchange().directory());
        this.outputs = outputs;
        edits = wiring.edits();
        this.solves = solves;
        this.early = early;
        this.sharing = sharing;
        pace = new CheckpointPace(settings, new Retentions(wiring.admin()));
        rebuilds = new Rebuilds(loader, options, wiring.heap().streams());
        var loads = new Loads(background, loader, wiring.heap().loads());
        residency = new Residency(wiring, active, rebuilds, solves, early, loads, outputs);
    }

    public ModelOptions options(String stream) {
        return options.apply(stream);
    }

    public EditLog edits() {
        return edits;
    }

    public Collection<ActiveStream> all() {
        return active.values();
    }

    @Nullable
    public ActiveStream inMemory(String name) {
        return active.get(name);
    }

    /** Goes on looking for stored streams that the settings contradict, now also in some newly restored partitions. */
    public void checkSettings(List<OwnedPartition> restored, OwnedPartitions partitions) {
        restored.forEach(check::add);
        if (!partitions.isReading()) {
            check.step(partitions.restored()::contains, name -> residency.holds(name) || rebuilds.hasMet(name));
        }
    }

    /** During a replay: the model that is being made again for a stream whose checkpoint is light, if there is one. */
    public @Nullable Rebuild rebuild(String name, OwnedPartition home) {
        StoredStream stored = home.checkpoints.find(name);
        if (stored == null || !stored.summary().light() || active.containsKey(name) || home.stopped.containsKey(name)) {
            return null;
        }
        outputs.settle();
        return rebuilds.of(name, home, stored);
    }

    public void openIfComplete(Rebuild rebuild) {
        if (rebuild.isComplete()) {
            open(rebuild.name, rebuild.home);
        }
    }

    /** Loads or creates a stream. Null if it is stopped. */
    @Nullable
    public ActiveStream open(String name, OwnedPartition home) {
        ActiveStream stream = active.get(name);
        if (stream != null || home.stopped.containsKey(name)) {
            return stream;
        } else if (residency.isLent(name)) {
            throw new IllegalStateException("a stream was opened while it was lent");
        }
        outputs.settle();
        StoredStream stored = home.checkpoints.find(name);
        Rebuild rebuild = rebuilds.take(name);
        if (stored == null || stored.isEmpty()) {
            // Saved with its first answers, so that a replay knows which streams there are.
            stream = new ActiveStream(name, home, newStreams.apply(name), 0, InputState.FRESH, settings);
            mustSave.add(stream);
            // A template may be another by the time of a restore, and tracks live on their solves.
            if (stream.model.nextId() == 0 && !options(name).preset().takesTrackPoints()) {
                stream.cameFrom(new Beginning());
            }
        } else if (rebuild != null && rebuild.isFaithful()) {
            stream = new ActiveStream(name, home, rebuild.model, 0, InputState.PLAIN, settings);
            stream.cameFrom(rebuild.beginning);
        } else {
            stream = loader.load(name, home, stored, residency.loads.take(name));
            if (stream != null
                    && !home.isReplaying()
                    && stored.summary().offset() > stream.summary().offset()) {
                // The partition has gone back, and a replay would take its new samples for ones already learned.
                mustSave.add(stream);
            }
        }
        if (stream != null) {
            enter(stream);
        }
        return stream;
    }

    /** Gives a stream another model, even a stopped one. No id that it has used is handed out again. */
    public ActiveStream replace(String name, OwnedPartition home, StreamModel model) {
        StoredStream stored = home.checkpoints.find(name);
        model.reserveIds(stored == null ? 0 : stored.nextId());
        ActiveStream old = stored == null ? active.get(name) : open(name, home);
        if (old != null) {
            old.announceAll(Event.Type.RETIRED, "the model was replaced", outputs);
            old.saveCursor(outputs);
            drop(old);
        }
        home.stopped.remove(name);
        var stream =
                new ActiveStream(name, home, model, 0, old == null ? InputState.FRESH : old.input.state(), settings);
        enter(stream);
        stream.takeOverSegments(old, outputs);
        stream.digester.changed();
        changed(stream);
        return stream;
    }

    /** Like {@link #begin} and {@link #finish}, on this thread. */
    public @Nullable List<Answer> accept(
            ActiveStream stream, List<Reading> readings, long offset, boolean replay, long now) {
        Learning learning = begin(stream, readings, offset, replay, now);
        learning.run();
        return finish(learning);
    }

    /** Nothing else may touch the stream, and no commit may start, until the learning has run and is finished. */
    public Learning begin(ActiveStream stream, List<Reading> readings, long offset, boolean replay, long now) {
        if (!replay && stream.skipLostSamples()) {
            stream.forgetBeginning();
            mustSave.add(stream);
        }
        if (!replay && stream.input.counters.review(readings)) {
            inputChanged(stream, true);
        }
        if (!replay && fleets.update(stream.name, stream.model)) {
            stream.forgetBeginning();
            mustSave.add(stream);
        }
        return new Learning(stream, readings, offset, replay, now);
    }

    /** Null if the model failed and goes back to its checkpoint. Throws if that lacks changes which it has announced. */
    public @Nullable List<Answer> finish(Learning learning) {
        ActiveStream stream = learning.stream;
        RuntimeException failure = learning.failure();
        if (failure != null) {
            fail(stream, failure);
            return null;
        }
        if (stream.announce(outputs, learning.replay)) {
            saveSoon(stream);
        }
        early.start(stream);
        if (!learning.replay && stream.model.readingsUntilSolve() == 0) {
            solves.due(stream);
        }
        return learning.answers();
    }

    /** Notes a change that no replay would bring back. */
    public void changed(ActiveStream stream) {
        stream.countHeap();
        stream.forgetBeginning();
        saveSoon(stream);
    }

    /** Notes that it has learned from records which its home has not reached. */
    public void wentAhead(ActiveStream stream, AheadMark mark) {
        outputs.mark(stream.home.checkpoints, stream.name, mark);
        stream.forgetBeginning();
        mustSave.add(stream);
    }

    /** Leaves it to another thread, so that commits go on without it. All that it has announced must be saved. */
    public void lend(ActiveStream stream) {
        early.take(stream);
        residency.lend(stream, mustSave.remove(stream));
    }

    public void takeBack(ActiveStream stream) {
        if (residency.takeBack(stream)) {
            mustSave.add(stream);
        }
        urgent = true;
    }

    /** Notes a decision about the input, which no replay would make. A model that has given no id starts afresh on other channels. */
    public void inputChanged(ActiveStream stream, boolean otherChannels) {
        mustSave.add(stream);
        if (otherChannels) {
            stream.forgetBeginning();
        }
        if (otherChannels && stream.model.nextId() == 0 && stream.summary().samples() > 0) {
            solves.cancel(stream);
            stream.model.reset();
        }
    }

    public boolean needsCommit() {
        return urgent;
    }

    /** Writes the checkpoints that no commit may go without. */
    public void saveChanged() {
        List.copyOf(mustSave).forEach(this::finishSolve);
        writer.writeChanges(List.copyOf(mustSave));
        mustSave.forEach(stream -> stream.entries.write(edits, outputs));
        mustSave.clear();
        announced.clear();
    }

    public boolean hasUnsavedChanges() {
        return !announced.isEmpty();
    }

    /** Whether {@link #beforeCommit} has checkpoints to write that could as well be in a later transaction. */
    public boolean owesCheckpoints(long now) {
        return solves.hasResults() || active.values().stream().anyMatch(stream -> pace.isDue(stream, now));
    }

    /** Adopts finished solves, and writes the checkpoints that are due: all, as room allows, of closing partitions. */
    public void beforeCommit(Collection<OwnedPartition> closing, long now) {
        early.toFinish(closing).forEach(this::finishSolve);
        solves.takeResults(this::adopt);
        saveChanged();
        writeDigests();
        urgent = false;
        rebuilds.dropAll(home -> !home.isReplaying());
        leaving.addAll(residency.leaving(now));
        List<ActiveStream> due = new ArrayList<>(leaving);
        active.values().stream()
                .filter(stream -> !stream.isSaved() && (closing.contains(stream.home) || pace.isDue(stream, now)))
                .sorted(Comparator.comparingLong(ActiveStream::unsavedSince))
                .forEach(due::add);
        boolean routine = leaving.isEmpty() && closing.isEmpty();
        long limit = routine ? outputs.checkpointBytes() + pace.bytesPerCommit : BYTES_PER_COMMIT;
        writer.writeWhole(due, Math.min(BYTES_PER_COMMIT, limit));
    }

    public void afterCommit() {
        for (ActiveStream stream : leaving) {
            if (stream.isSaved()) {
                residency.eviction.evicted(stream);
                drop(stream);
            } else {
                // Eviction must keep up with loading, whatever that costs in throughput.
                urgent = true;
            }
        }
        leaving.clear();
    }

    /** For each partition, the first offset that its streams have learned from and not saved. */
    public Map<OwnedPartition, Long> firstUnsaved() {
        Map<OwnedPartition, Long> first = new HashMap<>();
        active.values().forEach(stream -> first.merge(stream.home, stream.firstUnsaved(), Math::min));
        residency.addFirstUnsaved(first);
        return first;
    }

    public boolean areSaved(Collection<OwnedPartition> homes) {
        return active.values().stream().allMatch(stream -> stream.isSaved() || !homes.contains(stream.home));
    }

    public void markAllUnsaved(OwnedPartition home, long now) {
        active.values().stream().filter(stream -> stream.home == home).forEach(stream -> stream.markUnsaved(now));
    }

    /** Ends a stream's regimes and its open segment, and forgets it. */
    public void remove(String name, OwnedPartition home) {
        ActiveStream stream = open(name, home);
        if (stream != null) {
            stream.announceAll(Event.Type.RETIRED, "the stream was deleted", outputs);
            stream.takeOverSegments(stream, outputs);
        }
        home.stopped.remove(name);
        forget(name);
    }

    /** Drops it from memory without a word. */
    public void forget(String name) {
        Optional.ofNullable(active.get(name)).ifPresent(this::drop);
        sharing.drop(name);
    }

    public void dropAll(OwnedPartition home) {
        residency.release(home);
        active.values().stream().filter(stream -> stream.home == home).toList().forEach(this::drop);
    }

    private void writeDigests() {
        long time = System.currentTimeMillis();
        for (ActiveStream stream : active.values()) {
            if (!stream.home.isReplaying()) {
                stream.writeDigests(false, time, outputs);
                stream.entries.write(edits, outputs);
            }
        }
    }

    private void adopt(ActiveStream stream, Solve.Result result) {
        if (survives(stream, () -> stream.adopt(result))) {
            saveSoon(stream);
        }
    }

    /** An early solve with news is saved, or a replay would leave it pending and announce that again. */
    private void finishSolve(ActiveStream stream) {
        boolean owed = !stream.home.isReplaying() && early.take(stream);
        if (owed && survives(stream, stream.model::finishSolve) && stream.announceSolve(outputs)) {
            saveSoon(stream);
        }
    }

    private boolean survives(ActiveStream stream, Runnable adoption) {
        try {
            adoption.run();
            return true;
        } catch (RuntimeException e) {
            if (mustSave.contains(stream)) {
                // The transaction holds answers that its checkpoint knows nothing of: only a rollback is safe.
                throw e;
            }
            fail(stream, e);
            return false;
        }
    }

    private void saveSoon(ActiveStream stream) {
        stream.announce(outputs, false);
        mustSave.add(stream);
        announced.add(stream);
        sharing.changed(stream.name, stream.home);
        urgent |= outputs.commits() < CAUTIOUS_COMMITS;
    }

    private void enter(ActiveStream stream) {
        active.put(stream.name, stream);
        pace.entered(stream);
        urgent |= residency.eviction.entered(stream);
    }

    private void fail(ActiveStream stream, RuntimeException failure) {
        if (announced.contains(stream)) {
            // The transaction holds ids that its checkpoint knows nothing of: only a rollback is safe.
            throw failure;
        }
        LOG.error(
                "the model of stream {} failed, and goes back to its checkpoint",
                SafeText.quoted(stream.name),
                failure);
        drop(stream);
    }

    private void drop(ActiveStream stream) {
        if (active.remove(stream.name) != null) {
            pace.left(stream);
        }
        mustSave.remove(stream);
        announced.remove(stream);
        early.take(stream);
        solves.cancel(stream);
    }
}
