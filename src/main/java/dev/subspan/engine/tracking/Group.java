package dev.subspan.engine.tracking;

import dev.subspan.engine.ModelView;
import dev.subspan.engine.state.TrackingState;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tracks that move together, under one id. */
final class Group {

    final int id;

    @Nullable
    String name;

    boolean retired;
    long size;
    int dimension;
    /** The miss of a step at which a track's score is 1. */
    double tolerance = 1;

    StepFit step = new StepFit(0);

    Group(int id) {
        this.id = id;
    }

    Group(TrackingState.Group state) {
        id = state.id();
        name = state.name();
        retired = state.retired();
        size = state.size();
        dimension = state.dimension();
        tolerance = state.tolerance();
        step = new StepFit(dimension, state.step());
    }

    /** Its mean is where its tracks were in the last closed frame. */
    ModelView.Cluster view(Collection<Track> tracks) {
        List<Track> shown = tracks.stream()
                .filter(track -> (retired ? track.former : track.group) == id && track.has(1))
                .toList();
        double[] mean = {
            shown.stream().mapToDouble(track -> track.x(1)).average().orElse(0),
            shown.stream().mapToDouble(track -> track.y(1)).average().orElse(0)
        };
        return new ModelView.Cluster(id, name, retired, size, dimension, mean, List.of());
    }

    TrackingState.Group state() {
        return new TrackingState.Group(id, name, retired, size, dimension, tolerance, step.state());
    }
}
