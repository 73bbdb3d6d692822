package dev.subspan.engine.tracking;

import dev.subspan.engine.state.TrackingState;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/** One track's sliding trajectory, and what was made of it when the last frame closed. */
final class Track {

    static final int NO_GROUP = -1;

    final String name;
    /** The group whose motion it helps to fit. */
    int group = NO_GROUP;
    /** The group that it is answered with. It joins none that it does not fit. */
    int nearest = NO_GROUP;
    /** The retired group that this track was last in, whose id comes back if its tracks part again. */
    int former = NO_GROUP;

    double score;
    /** Coordinates in the nearest group's subspace. */
    double[] shape = new double[0];

    /** By lag: the open frame comes first. */
    private final double[] points = new double[2 * (Frames.WINDOW + 1)];

    private int idle;

    Track(String name) {
        this.name = name;
        Arrays.fill(points, Double.NaN);
    }

    Track(TrackingState.Track state) {
        this(state.name());
        group = state.group();
        nearest = state.nearest();
        former = state.former();
        idle = state.idle();
        score = state.score();
        shape = state.shape().clone();
        int next = 0;
        for (int lag = 0; lag <= Frames.WINDOW; lag++) {
            if ((state.seen() >> lag & 1) == 1) {
                System.arraycopy(state.points(), next, points, 2 * lag, 2);
                next += 2;
            }
        }
    }

    /** The trajectories over the latest closed frames, one a column, oldest frame first. */
    static Matrix trajectories(List<Track> tracks, int frames) {
        Matrix matrix = Matrix.zeros(2 * frames, tracks.size());
        for (int j = 0; j < tracks.size(); j++) {
            for (int lag = 1; lag <= frames; lag++) {
                System.arraycopy(tracks.get(j).points, 2 * lag, matrix.data(), 2 * ((j + 1) * frames - lag), 2);
            }
        }
        return matrix;
    }

    boolean has(int lag) {
        return !Double.isNaN(x(lag));
    }

    double x(int lag) {
        return points[2 * lag];
    }

    double y(int lag) {
        return points[2 * lag + 1];
    }

    void put(int lag, double x, double y) {
        points[2 * lag] = x;
        points[2 * lag + 1] = y;
        idle = Math.min(idle, lag);
    }

    void hide(int lag) {
        Arrays.fill(points, 2 * lag, 2 * lag + 2, Double.NaN);
    }

    /** In how many of the latest closed frames it has a point. */
    int seen(int frames) {
        int count = 0;
        for (int lag = 1; lag <= frames; lag++) {
            count += has(lag) ? 1 : 0;
        }
        return count;
    }

    /** Frames opened since its last point. */
    int idle() {
        return idle;
    }

    void slide() {
        System.arraycopy(points, 0, points, 2, points.length - 2);
        hide(0);
        idle++;
    }

    TrackingState.Track state() {
        long seen = 0;
        double[] kept = new double[points.length];
        for (int lag = 0; lag <= Frames.WINDOW; lag++) {
            if (has(lag)) {
                System.arraycopy(points, 2 * lag, kept, 2 * Long.bitCount(seen), 2);
                seen |= 1L << lag;
            }
        }
        return new TrackingState.Track(
                name,
                group,
                nearest,
                former,
                idle,
                score,
                shape.clone(),
                seen,
                Arrays.copyOf(kept, 2 * Long.bitCount(seen)));
    }
}
