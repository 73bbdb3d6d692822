package dev.subspan.engine;

import java.util.List;
import java.util.Map;

/**
 * The changes to a model of samples that can be taken back. Ids here are the regimes' own, before any merge. It is good
 * until the model's next reading or reset.
 */
public interface Editing {

    /** Like {@link StreamModel#view}, with each merged regime by itself. */
    ModelView unmergedView();

    /** In place of {@link StreamModel#drainSegments}: the same segments, under their regimes' own ids. */
    List<Segment> drainUnmergedSegments();

    /** For each regime that is merged away, the id that it answers under. */
    Map<Integer, Integer> aliases();

    /** Replaces the {@link #aliases}, with a {@code MERGED} or {@code SPLIT} event for each change. Names stay as they are. */
    void alias(Map<Integer, Integer> aliases);

    /**
     * What the model holds of the samples from one time to another, both included.
     *
     * @param again those samples and a few before them, in order, since the model keeps only some; or none
     */
    Stretch study(long from, long to, List<Sample> again);

    /**
     * Makes a new regime of those samples, and returns its id.
     *
     * @throws IllegalArgumentException if the model holds none of them, or is at its limit on regimes
     */
    int learn(long from, long to, List<Sample> again);

    /** Takes back {@link #learn}: the regime ends, and its samples go to another. Does nothing unless both exist. */
    void forget(int learned, int former);
}
