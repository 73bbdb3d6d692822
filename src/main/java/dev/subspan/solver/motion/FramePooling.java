package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Pools frames where the camera is fast or the tracker shaky, until a step shows motion more than jitter. Averages of
 * frames leave a rigid body's subspace rigid.
 */
final class FramePooling {

    /** Successive steps correlate at -1/2 under pure jitter, and at nearly 1 under smooth motion. */
    private static final double JITTERY = -0.25;

    private static final int FEWEST_FRAMES = 5;
    private static final int KEPT_STEPS = 8;
    private static final int NEIGHBOURS = 3;

    private FramePooling() {}

    /** How many frames of these complete trajectories to pool. */
    static int of(Matrix trajectories) {
        if (trajectories.columns() <= NEIGHBOURS) {
            return 1;
        }
        int[][] near = Neighbours.byDistance(trajectories, NEIGHBOURS).indices();
        int frames = 1;
        while (trajectories.rows() / 2 >= 2 * frames * FEWEST_FRAMES
                && persistence(Steps.of(pool(trajectories, trajectories, frames)), near) < JITTERY) {
            frames *= 2;
        }
        return frames;
    }

    /** The usual correlation of a track's successive steps, relative to its neighbours'. */
    private static double persistence(Matrix steps, int[][] near) {
        double[] correlations = new double[steps.columns()];
        double[] relative = new double[steps.rows()];
        for (int j = 0; j < correlations.length; j++) {
            double products = 0;
            double squares = Double.MIN_NORMAL;
            for (int i = 2; i < relative.length; i++) {
                double a = steps.get(i, near[j][0]);
                double b = steps.get(i, near[j][1]);
                double middle = Math.max(Math.min(a, b), Math.min(Math.max(a, b), steps.get(i, near[j][2])));
                relative[i] = steps.get(i, j) - middle;
                products += relative[i] * relative[i - 2];
                squares += relative[i] * relative[i];
            }
            correlations[j] = products / squares;
        }
        return Quantiles.median(correlations);
    }

    /** Means of the completed trajectories over runs of frames, the last of them whole; NaN where none was seen. */
    static Matrix pool(Matrix seen, Matrix completed, int frames) {
        if (frames == 1) {
            return seen;
        }
        Matrix pooled = Matrix.zeros(seen.rows() / 2 / frames * 2, seen.columns());
        Arrays.fill(pooled.data(), Double.NaN);
        int skipped = seen.rows() - frames * pooled.rows();
        for (int j = 0; j < seen.columns(); j++) {
            for (int i = 0; i < pooled.rows(); i++) {
                double sum = 0;
                boolean any = false;
                for (int frame = 0; frame < frames; frame++) {
                    int row = skipped + 2 * (i / 2 * frames + frame) + i % 2;
                    sum += completed.get(row, j);
                    any |= !Double.isNaN(seen.get(row, j));
                }
                if (any) {
                    pooled.set(i, j, sum / frames);
                }
            }
        }
        return pooled;
    }

    /** Every so many frames, such that the usual track still has several steps, each longer against the noise. The last frame stays. */
    static Matrix thin(Matrix trajectories) {
        double usual = Quantiles.median(Arrays.stream(trajectories.toColumns())
                .mapToDouble(track -> Span.of(track).steps())
                .toArray());
        int stride = Math.max(1, (int) usual / KEPT_STEPS);
        int last = trajectories.rows() / 2 - 1;
        int[] rows = IntStream.range(0, trajectories.rows())
                .filter(row -> (last - row / 2) % stride == 0)
                .toArray();
        return trajectories.transpose().selectColumns(rows).transpose();
    }
}
