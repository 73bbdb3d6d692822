package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import java.util.Arrays;

/** The frames of a track's first and last sighting. A track that was never seen has a span of no steps. */
record Span(int first, int last) {

    static Span of(double[] trajectory) {
        int first = 0;
        int last = trajectory.length - 1;
        while (last > 0 && Double.isNaN(trajectory[last])) {
            last--;
        }
        while (first < last && Double.isNaN(trajectory[first])) {
            first++;
        }
        return new Span(first / 2, last / 2);
    }

    /** The completed trajectories, with NaN before each track's first sighting and after its last. */
    static Matrix crop(Matrix completed, Matrix seen) {
        Matrix cropped = completed.copy();
        int rows = seen.rows();
        for (int j = 0; j < seen.columns(); j++) {
            Span span = of(seen.column(j));
            Arrays.fill(cropped.data(), j * rows, j * rows + 2 * span.first, Double.NaN);
            Arrays.fill(cropped.data(), j * rows + 2 * span.last + 2, (j + 1) * rows, Double.NaN);
        }
        return cropped;
    }

    int steps() {
        return Math.max(0, last - first);
    }

    Span union(Span other) {
        return new Span(Math.min(first, other.first), Math.max(last, other.last));
    }

    Span overlap(Span other) {
        return new Span(Math.max(first, other.first), Math.min(last, other.last));
    }
}
