package dev.subspan.engine.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A saved model of track points.
 *
 * @param position how many points the model has accepted
 * @param model the model's version
 * @param epoch how often the trajectories were forgotten; a solve from an earlier epoch is void
 * @param groups the live groups and the retired ones that can return, by id
 * @param tracks oldest first
 */
public record TrackingState(
        long position,
        long model,
        long epoch,
        boolean frozen,
        int nextId,
        Frames frames,
        Schedule schedule,
        List<Group> groups,
        List<Track> tracks,
        @Nullable LastSolve lastSolve) {

    /**
     * The window's frames.
     *
     * @param numbers their numbers, oldest first; the last is still open
     * @param strayFrame the frame of the latest point that fitted no frame of the window
     * @param strayFrames how many rising frames such points have come from since the last point that fitted
     * @param strayPoints how many such points have come since then
     */
    public record Frames(long[] numbers, long strayFrame, int strayFrames, int strayPoints) {}

    /**
     * When the tracks are next regrouped.
     *
     * @param age frames closed in this epoch
     * @param regroupedAt the age at the last regrouping
     * @param untilSolve points until a full solve is due
     */
    public record Schedule(long age, long regroupedAt, int untilSolve) {}

    /**
     * Tracks that move together.
     *
     * @param size how many points it has been given
     * @param tolerance the miss of a step at which a track's score is 1
     * @param step the running regression of the open frame's displacements
     */
    public record Group(
            int id,
            @Nullable String name,
            boolean retired,
            long size,
            int dimension,
            double tolerance,
            double[] step) {}

    /**
     * One track.
     *
     * @param group its group's id, or -1
     * @param nearest the group that it is answered with, which for an outlier may be one that it never joined; or -1
     * @param former the retired group that it was last in, or -1
     * @param idle frames opened since its last point
     * @param shape its coordinates in the nearest group's subspace
     * @param seen bit i is set if it has a point in the frame i before the open one
     * @param points x and y in each of those frames, newest first
     */
    public record Track(
            String name,
            int group,
            int nearest,
            int former,
            int idle,
            double score,
            double[] shape,
            long seen,
            double[] points) {}

    public record LastSolve(String method, int samples, int clusters, int steps, boolean converged) {}
}
