package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.text.SafeText;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Event;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.StateReader;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.pipeline.input.InputState;
import dev.subspan.service.pipeline.output.Outputs;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Wiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams that a pipeline has in memory: when each is loaded, saved and evicted. */
public final class ActiveStreams {

    private static final Logger LOG = LoggerFactory.getLogger(ActiveStreams.class);

    /** Checkpoints that can wait are spread over transactions, so that none runs long. */
    private static final int BYTES_PER_COMMIT = 8 << 20;

    private static final int UNREPLAYABLE_MILLIS = 10_000;

    /** The rest is for records under way, and for the collector. */
    private static final double HEAP_SHARE = 0.6;

    private final Settings settings;
    private final ModelOptions options;
    private final Supplier<StreamModel> newStreams;
    private final CheckpointLoader loader;
    private final Outputs outputs;
    private final SolveScheduler solves;
    private final SharedModels sharing;
    private final long checkpointMillis;
    private final int checkpointRecords;
    private final long idleMillis;
    private final int maxActive;
    private final long maxBytes;

    private final Map<String, ActiveStream> active = new HashMap<>();
    private final Set<ActiveStream> mustSave = new LinkedHashSet<>();
    private final List<ActiveStream> leaving = new ArrayList<>();
    private boolean urgent;
    private boolean warnedOfCrowding;

    public ActiveStreams(
            Wiring wiring, StateReader reader, Outputs outputs, SolveScheduler solves, SharedModels sharing) {
        settings = wiring.settings();
        options = ModelSettings.options(settings);
        newStreams = wiring.newStreams();
        loader = new CheckpointLoader(reader, settings, options, wiring.metrics());
        this.outputs = outputs;
        this.solves = solves;
        this.sharing = sharing;
        checkpointMillis = settings.get(ServiceSettings.CHECKPOINT_INTERVAL).toMillis();
        checkpointRecords = settings.get(ServiceSettings.CHECKPOINT_RECORDS);
        idleMillis = settings.get(ServiceSettings.IDLE_AFTER).toMillis();
        int pipelines = settings.get(ServiceSettings.PIPELINES);
        maxActive = Math.max(1, settings.get(ServiceSettings.MAX_ACTIVE) / pipelines);
        maxBytes = (long) (HEAP_SHARE * Runtime.getRuntime().maxMemory() / pipelines);
    }

    public ModelOptions options() {
        return options;
    }

    public Collection<ActiveStream> all() {
        return active.values();
    }

    @Nullable
    public ActiveStream inMemory(String name) {
        return active.get(name);
    }

    /** Loads or creates a stream. Null if it is stopped. */
    @Nullable
    public ActiveStream open(String name, OwnedPartition home) {
        ActiveStream stream = active.get(name);
        if (stream != null || home.stopped.containsKey(name)) {
            return stream;
        }
        outputs.settle();
        StoredStream stored = home.checkpoints.find(name);
        if (stored == null || stored.isEmpty()) {
            // Saved with its first answers, so that a replay knows which streams there are.
            stream = new ActiveStream(name, home, newStreams.get(), 0, InputState.FRESH, settings);
            mustSave.add(stream);
        } else {
            stream = loader.load(name, home, stored);
            if (stream != null && !home.isReplaying() && stored.summary().offset() > home.position()) {
                // The partition has gone back, and a replay would take its new samples for ones already learned.
                mustSave.add(stream);
            }
        }
        if (stream != null) {
            active.put(name, stream);
            urgent |= active.size() > maxActive;
        }
        return stream;
    }

    /** Gives a stream another model, even a stopped one. No id that it has used is handed out again. */
    public void replace(String name, OwnedPartition home, StreamModel model) {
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
        active.put(name, stream);
        stream.takeOverSegments(old, outputs);
        stream.digester.changed();
        stream.announceAll(Event.Type.BORN, "imported from a model file", outputs);
        changed(stream);
    }

    /** Null if the model failed; the stream then goes back to its checkpoint, which knows all the ids it announced. */
    @Nullable
    public List<Answer> accept(ActiveStream stream, List<Reading> readings, long offset, boolean replay, long now) {
        if (!replay && stream.skipLostSamples()) {
            mustSave.add(stream);
        }
        if (!replay && stream.input.counters.review(readings)) {
            inputChanged(stream, true);
        }
        List<Answer> answers;
        try {
            answers = stream.accept(stream.input.counters.filter(readings), offset, now);
        } catch (RuntimeException e) {
            fail(stream, e);
            return null;
        }
        if (stream.announce(outputs, replay)) {
            changed(stream);
        }
        if (!replay && stream.model.readingsUntilSolve() == 0) {
            solves.due(stream);
        }
        return answers;
    }

    /** Notes a change that no replay would bring back. A commit must start before the model sees a reading. */
    public void changed(ActiveStream stream) {
        stream.announce(outputs, false);
        mustSave.add(stream);
        sharing.changed(stream.name, stream.home);
        urgent = true;
    }

    /** Notes a decision about the input, which no replay would make. A model that has given no id starts afresh on other channels. */
    public void inputChanged(ActiveStream stream, boolean otherChannels) {
        mustSave.add(stream);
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
        mustSave.forEach(stream -> stream.save(outputs));
        mustSave.clear();
    }

    /** Whether {@link #beforeCommit} has checkpoints to write that could as well be in a later transaction. */
    public boolean owesCheckpoints(long now) {
        return solves.hasResults()
                || active.values().stream().anyMatch(stream -> !stream.isSaved() && isDue(stream, now));
    }

    /** Adopts finished solves, and writes the checkpoints that are due: all, as room allows, of closing partitions. */
    public void beforeCommit(Collection<OwnedPartition> closing, long now) {
        solves.takeResults(this::adopt);
        saveChanged();
        writeDigests();
        urgent = false;
        chooseLeaving(now);
        List<ActiveStream> due = new ArrayList<>(leaving);
        active.values().stream()
                .filter(stream -> !stream.isSaved() && (closing.contains(stream.home) || isDue(stream, now)))
                .sorted(Comparator.comparingLong(ActiveStream::unsavedSince))
                .forEach(due::add);
        for (ActiveStream stream : due) {
            if (!stream.isSaved() && outputs.checkpointBytes() < BYTES_PER_COMMIT) {
                stream.save(outputs);
            }
        }
    }

    public void afterCommit() {
        for (ActiveStream stream : leaving) {
            if (stream.isSaved()) {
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
        return first;
    }

    public boolean areSaved(Collection<OwnedPartition> homes) {
        return active.values().stream().allMatch(stream -> stream.isSaved() || !homes.contains(stream.home));
    }

    public void markAllUnsaved(OwnedPartition home, long now) {
        active.values().stream().filter(stream -> stream.home == home).forEach(stream -> stream.markUnsaved(now));
    }

    /** Those that have left memory, and not for want of room alone. */
    public int countIdle(OwnedPartition home) {
        long before = System.currentTimeMillis() - idleMillis;
        return (int) home.checkpoints.all().entrySet().stream()
                .filter(stored -> stored.getValue().savedAt() <= before && !active.containsKey(stored.getKey()))
                .count();
    }

    /** Ends a stream's regimes and its open segment, and forgets it. */
    public void remove(String name, OwnedPartition home) {
        ActiveStream stream = open(name, home);
        if (stream != null) {
            stream.announceAll(Event.Type.RETIRED, "the stream was deleted", outputs);
            stream.takeOverSegments(stream, outputs);
            drop(stream);
        }
        home.stopped.remove(name);
        sharing.drop(name);
    }

    public void dropAll(OwnedPartition home) {
        active.values().stream().filter(stream -> stream.home == home).toList().forEach(this::drop);
    }

    private void writeDigests() {
        long time = System.currentTimeMillis();
        for (ActiveStream stream : active.values()) {
            if (!stream.home.isReplaying()) {
                stream.writeDigests(false, time, outputs);
            }
        }
    }

    private void adopt(ActiveStream stream, Solve.Result result) {
        try {
            stream.model.adopt(result);
        } catch (RuntimeException e) {
            if (mustSave.contains(stream)) {
                // The transaction holds answers that its checkpoint knows nothing of: only a rollback is safe.
                throw e;
            }
            fail(stream, e);
            return;
        }
        changed(stream);
    }

    private boolean isDue(ActiveStream stream, long now) {
        long age = now - stream.unsavedSince();
        return age >= checkpointMillis
                || (stream.hasLearnedElsewhere() && age >= UNREPLAYABLE_MILLIS)
                || stream.home.position() - stream.firstUnsaved() >= checkpointRecords;
    }

    /** The idle streams, and past the limits the longest unused. The last one in use always stays. */
    private void chooseLeaving(long now) {
        long bytes = 0;
        boolean anyIdle = false;
        for (ActiveStream stream : active.values()) {
            bytes += stream.heapBytes(options.window());
            anyIdle |= now - stream.usedAt() >= idleMillis;
        }
        int count = active.size();
        if (!anyIdle && count <= maxActive && bytes <= maxBytes) {
            return;
        }
        if (!warnedOfCrowding && (count > maxActive || bytes > maxBytes)) {
            warnedOfCrowding = true;
            LOG.warn(
                    "{} streams of about {} MiB pass streams.max-active or 60% of the heap, so the longest idle are"
                            + " evicted; that is slow if they are in use",
                    count, bytes >> 20);
        }
        List<ActiveStream> oldestFirst = new ArrayList<>(active.values());
        oldestFirst.sort(Comparator.comparingLong(ActiveStream::usedAt));
        for (ActiveStream stream : oldestFirst) {
            boolean crowded = count > maxActive || (bytes > maxBytes && count > 1);
            if (crowded || (now - stream.usedAt() >= idleMillis && !solves.isPending(stream))) {
                leaving.add(stream);
                bytes -= stream.heapBytes(options.window());
                count--;
            }
        }
    }

    private void fail(ActiveStream stream, RuntimeException failure) {
        LOG.error(
                "the model of stream {} failed, and goes back to its checkpoint",
                SafeText.quoted(stream.name),
                failure);
        drop(stream);
    }

    private void drop(ActiveStream stream) {
        active.remove(stream.name);
        mustSave.remove(stream);
        solves.cancel(stream);
    }
}
