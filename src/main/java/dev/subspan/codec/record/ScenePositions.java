package dev.subspan.codec.record;

import dev.subspan.config.InputSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.Settings;
import dev.subspan.engine.Reading;
import dev.subspan.engine.Sample;
import dev.subspan.engine.TrackPoint;
import dev.subspan.engine.position.PositionColumns;
import dev.subspan.solver.Preset;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes an object's position of a sample, in a stream that has the groups preset. One thread at a time may use it. */
public final class ScenePositions {

    private final Function<String, Boolean> isScene;
    private final boolean namesIds;
    private Function<@Nullable String, String> streams = field -> Objects.requireNonNullElse(field, "default");
    private @Nullable List<String> channels;
    private @Nullable PositionColumns columns;

    public ScenePositions(Settings settings) {
        isScene = settings.perStream(own -> own.get(ModelSettings.PRESET) == Preset.GROUPS);
        namesIds = !settings.get(InputSettings.ID_FIELD).isBlank();
    }

    /** Says which stream the following samples are of, given the value of their {@code input.stream-field}. */
    public void nameStreams(Function<@Nullable String, String> streams) {
        this.streams = streams;
    }

    /** Whether a sample with this value of {@code input.stream-field} is of a scene. */
    public boolean isScene(@Nullable String stream) {
        return isScene.apply(streams.apply(stream));
    }

    /**
     * The position, or the sample itself if it is none. Without a track, the field that the user has named as the id names
     * the object.
     */
    public Reading of(Sample sample, @Nullable String track, @Nullable String stream) {
        String name = track == null && namesIds ? sample.id() : track;
        if (name == null || !isScene(stream)) {
            return sample;
        }
        if (!Objects.equals(channels, sample.channels())) {
            channels = sample.channels();
            columns = PositionColumns.find(channels);
        }
        return columns == null
                ? sample
                : new TrackPoint(
                        sample.id(),
                        sample.timestamp(),
                        TrackPoint.NO_FRAME,
                        Tracks.name(name),
                        sample.values()[columns.x()],
                        sample.values()[columns.y()],
                        columns.geographic());
    }
}
