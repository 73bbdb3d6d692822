package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;

/** Where the tracks lie and how far they spread, so that no result depends on the coordinates' origin or unit. */
public record Picture(double x, double y, double unit) {

    private static final int SAMPLE = 1024;

    /** A wilder coordinate says no more than that its track is wrong, and would drown the others' digits. */
    private static final double REACH = 100;

    /** Takes medians, so that a few wild tracks change nothing. */
    public static Picture of(Matrix trajectories) {
        double[] xs = sample(trajectories, 0);
        double[] ys = sample(trajectories, 1);
        double x = Quantiles.median(xs);
        double y = Quantiles.median(ys);
        Arrays.setAll(xs, i -> Math.abs(xs[i] - x));
        Arrays.setAll(ys, i -> Math.abs(ys[i] - y));
        double unit = 1.25 * Math.hypot(Quantiles.median(xs), Quantiles.median(ys));
        if (unit == 0) {
            unit = Math.max(
                    Arrays.stream(xs).max().orElse(0), Arrays.stream(ys).max().orElse(0));
        }
        return new Picture(x, y, unit > 0 && Double.isFinite(unit) ? unit : 1);
    }

    /** The trajectories about the centre, in units of the spread. A last x without its y gets a missing one. */
    public Matrix normalise(Matrix trajectories) {
        int rows = trajectories.rows();
        Matrix normal = Matrix.zeros(Math.max(2, rows + rows % 2), trajectories.columns());
        for (int j = 0; j < normal.columns(); j++) {
            for (int i = 0; i < normal.rows(); i++) {
                double value = i < rows ? (trajectories.get(i, j) - (i % 2 == 0 ? x : y)) / unit : Double.NaN;
                normal.set(i, j, Math.max(-REACH, Math.min(REACH, value)));
            }
        }
        return normal;
    }

    /** The trajectories, with each missing value taken from a normalised and completed copy. */
    Matrix fill(Matrix trajectories, Matrix completed) {
        Matrix filled = trajectories.copy();
        for (int j = 0; j < filled.columns(); j++) {
            for (int i = 0; i < filled.rows(); i++) {
                if (Double.isNaN(filled.get(i, j))) {
                    filled.set(i, j, completed.get(i, j) * unit + (i % 2 == 0 ? x : y));
                }
            }
        }
        return filled;
    }

    /** Some of the observed values of one axis, from all tracks and all frames. */
    private static double[] sample(Matrix trajectories, int axis) {
        int frames = (trajectories.rows() + 1 - axis) / 2;
        int each = Math.min(frames, 1 + SAMPLE / Math.max(1, trajectories.columns()));
        double[] values = new double[each * trajectories.columns()];
        int count = 0;
        for (int j = 0; j < trajectories.columns(); j++) {
            for (int part = 0; part < each; part++) {
                for (int frame = (part + 1) * frames / each - 1; frame >= part * frames / each; frame--) {
                    double value = trajectories.get(2 * frame + axis, j);
                    if (!Double.isNaN(value)) {
                        values[count++] = value;
                        break;
                    }
                }
            }
        }
        return Arrays.copyOf(values, count);
    }
}
