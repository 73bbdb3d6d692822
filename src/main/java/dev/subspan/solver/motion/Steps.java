package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;

/**
 * A trajectory as its mean place and its steps from frame to frame. A tracker's error builds up like a random walk, so
 * it is the steps whose errors are independent.
 */
public final class Steps {

    private Steps() {}

    /** For complete trajectories: the mean place in the first two rows, and the step into each later frame. */
    public static Matrix of(Matrix trajectories) {
        int rows = trajectories.rows();
        double[] in = trajectories.data();
        Matrix steps = Matrix.zeros(rows, trajectories.columns());
        double[] out = steps.data();
        for (int at = 0; at < in.length; at += rows) {
            for (int axis = at; axis < at + 2; axis++) {
                double sum = in[axis];
                for (int i = axis + 2; i < at + rows; i += 2) {
                    out[i] = in[i] - in[i - 2];
                    sum += in[i];
                }
                out[axis] = 2 * sum / rows;
            }
        }
        return steps;
    }

    /** The inverse of {@link #of}. */
    static Matrix walk(Matrix steps) {
        int rows = steps.rows();
        double[] in = steps.data();
        Matrix trajectories = Matrix.zeros(rows, steps.columns());
        double[] out = trajectories.data();
        for (int at = 0; at < in.length; at += rows) {
            for (int axis = at; axis < at + 2; axis++) {
                double sum = 0;
                for (int i = axis + 2; i < at + rows; i += 2) {
                    out[i] = out[i - 2] + in[i];
                    sum += out[i];
                }
                for (int i = axis; i < at + rows; i += 2) {
                    out[i] += in[axis] - 2 * sum / rows;
                }
            }
        }
        return trajectories;
    }

    /** Fills gaps as a random walk would most likely cross them: straight between known ends, level beyond the last. */
    static double[] bridge(double[] trajectory) {
        double[] filled = trajectory.clone();
        for (int axis = 0; axis < 2; axis++) {
            int last = -1;
            for (int i = axis; i < filled.length; i += 2) {
                if (!Double.isNaN(filled[i])) {
                    for (int gap = last < 0 ? axis : last + 2; gap < i; gap += 2) {
                        filled[gap] = last < 0
                                ? filled[i]
                                : filled[last] + (filled[i] - filled[last]) * (gap - last) / (i - last);
                    }
                    last = i;
                }
            }
            for (int gap = last < 0 ? axis : last + 2; gap < filled.length; gap += 2) {
                filled[gap] = last < 0 ? 0 : filled[last];
            }
        }
        return filled;
    }

    static int observed(double[] trajectory) {
        int count = 0;
        for (double value : trajectory) {
            count += Double.isNaN(value) ? 0 : 1;
        }
        return count;
    }
}
