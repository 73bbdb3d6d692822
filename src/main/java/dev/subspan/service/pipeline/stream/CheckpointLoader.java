package dev.subspan.service.pipeline.stream;

import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Settings;
import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Checkpoints;
import dev.subspan.kafka.StateReader;
import dev.subspan.kafka.StoredStream;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.service.pipeline.input.InputState;
import dev.subspan.service.pipeline.partition.OwnedPartition;
import dev.subspan.service.pipeline.support.Clock;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings a stream back from its newest checkpoint that can be used, or stops it. */
final class CheckpointLoader {

    private static final Logger LOG = LoggerFactory.getLogger(CheckpointLoader.class);

    static final String CONTRADICTED = "the settings contradict its checkpoint: ";

    private final StateReader reader;
    private final Settings settings;
    private final Function<String, ModelOptions> options;
    private final Metrics metrics;

    CheckpointLoader(StateReader reader, Settings settings, Function<String, ModelOptions> options, Metrics metrics) {
        this.settings = settings;
        this.reader = reader;
        this.options = options;
        this.metrics = metrics;
    }

    /** What reading a stream's checkpoints has given. */
    sealed interface Outcome {}

    private record Restored(
            StreamModel model, InputState input, StoredStream.Checkpoint checkpoint, int bytes, boolean light)
            implements Outcome {}

    private record Unusable(String why) implements Outcome {}

    /** Null if the stream is now stopped. Its checkpoints are read now, unless they have been. */
    @Nullable
    ActiveStream load(String name, OwnedPartition home, StoredStream stored, @Nullable Outcome read) {
        Outcome outcome = read == null ? read(reader, name, home.checkpoints, stored.sound()) : read;
        if (!(outcome instanceof Restored restored)) {
            home.stop(name, ((Unusable) outcome).why);
            return null;
        }
        restored.model.reserveIds(stored.nextId());
        stored.keep(restored.checkpoint);
        var stream = new ActiveStream(name, home, restored.model, restored.bytes, restored.input, settings);
        if (!stored.isLatest(restored.checkpoint)) {
            noteFallback(stream, stored.summary().samples());
        } else if (restored.light) {
            noteNoWindow(stream);
        }
        if (restored.light) {
            stream.startSegmentsAtFirstSample();
        }
        return stream;
    }

    /** The slow part of a load. It changes nothing, so any thread with a reader of its own may call it. */
    Outcome read(StateReader from, String name, Checkpoints home, List<StoredStream.Checkpoint> newestFirst) {
        for (StoredStream.Checkpoint checkpoint : newestFirst) {
            byte[] bytes = from.load(home, checkpoint);
            try {
                if (bytes != null) {
                    boolean light = LightCheckpoint.isOne(bytes);
                    InputState.Parts parts = InputState.split(bytes);
                    StreamModel model = StreamModel.restore(
                            light ? LightCheckpoint.decode(bytes).regimes() : ModelFile.decode(parts.model()),
                            options.apply(name));
                    return new Restored(model, parts.input(), checkpoint, bytes.length, light);
                }
            } catch (ModelFileException e) {
                if (e.isNewer()) {
                    return new Unusable("its checkpoint cannot be read: " + e.getMessage());
                }
            } catch (IllegalArgumentException e) {
                return new Unusable(contradiction(e));
            } catch (RuntimeException e) {
                LOG.warn("a checkpoint of stream {} gives no model", SafeText.quoted(name), e);
            }
        }
        return new Unusable(OwnedPartition.ALL_DAMAGED);
    }

    /** Stops a stream whose latest checkpoint the settings contradict. What else may be amiss, loading it will tell. */
    boolean fitsSettings(String name, OwnedPartition home, StoredStream stored) {
        byte[] bytes = stored.sound().stream()
                .findFirst()
                .map(latest -> reader.load(home.checkpoints, latest))
                .orElse(null);
        try {
            if (bytes != null) {
                StreamModel.restore(
                        LightCheckpoint.isOne(bytes)
                                ? LightCheckpoint.decode(bytes).regimes()
                                : ModelFile.decode(InputState.split(bytes).model()),
                        options.apply(name));
            }
            return bytes != null;
        } catch (IllegalArgumentException e) {
            home.stop(name, contradiction(e));
            return false;
        } catch (ModelFileException | RuntimeException e) {
            return false;
        }
    }

    private static String contradiction(IllegalArgumentException cause) {
        return CONTRADICTED + cause.getMessage() + "; put them back, or reset it";
    }

    /** Null unless the latest checkpoint is light and sound. What else may be amiss, loading it will tell. */
    @Nullable
    LightCheckpoint latestLight(OwnedPartition home, StoredStream stored) {
        StoredStream.Checkpoint latest =
                stored.sound().stream().filter(stored::isLatest).findFirst().orElse(null);
        byte[] bytes = latest == null ? null : reader.load(home.checkpoints, latest);
        if (latest == null || bytes == null || !LightCheckpoint.isOne(bytes)) {
            return null;
        }
        stored.keep(latest);
        try {
            return LightCheckpoint.decode(bytes);
        } catch (ModelFileException e) {
            return null;
        }
    }

    private void noteNoWindow(ActiveStream stream) {
        metrics.fellBack();
        stream.markUnsaved(Clock.now());
        LOG.warn(
                "the first {} samples of stream {} did not give its model again; it goes on with its regimes and an empty window",
                stream.summary().samples(),
                SafeText.quoted(stream.name));
    }

    private void noteFallback(ActiveStream stream, long latest) {
        metrics.fellBack();
        stream.markUnsaved(Clock.now());
        LOG.warn(
                "the latest checkpoint of stream {} is damaged; going on from the one before, at sample {} of {}",
                SafeText.quoted(stream.name),
                stream.summary().samples(),
                latest);
    }
}
