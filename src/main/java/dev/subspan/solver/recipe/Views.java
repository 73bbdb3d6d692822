package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Preset;
import dev.subspan.solver.partition.Gaps;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;

/** The samples in the form that a method needs. */
final class Views {

    private Views() {}

    /** Centred coordinates in at most this many principal directions. */
    static Matrix principal(Matrix x, int dimensions) {
        return Svd.span(x.centred(), dimensions);
    }

    /** The samples as points of linear subspaces, with lengths near 1. Gaps stay. */
    static Linear linear(Problem problem) {
        Matrix x = problem.x();
        Matrix whole = Gaps.fill(x, null);
        double[] centre = problem.preset() == Preset.GENES ? whole.meanColumn() : new double[x.rows()];
        double[] squares = whole.squaredDistances(centre);
        double lift = switch (problem.preset()) {
            case SENSORS, MOVEMENT, GROUPS -> Math.max(1e-6, Math.sqrt(Quantiles.median(squares))) / 2;
            case TRACKING -> Math.sqrt(x.rows() / 2.0);
            case IMAGES, GENES -> 0;
        };
        Matrix lifted =
                lift > 0 ? x.withConstantRow(lift) : problem.preset() == Preset.GENES ? x.minusColumn(centre) : x;
        double[] lengths = Arrays.stream(squares)
                .map(square -> problem.preset() == Preset.TRACKING ? 1 : Math.sqrt(square + lift * lift))
                .toArray();
        double[] factors = Arrays.stream(lengths)
                .map(length -> length > 1e-150 ? 1 / length : 0)
                .toArray();
        return new Linear(lifted.scaleColumns(factors), lengths, centre);
    }

    /** Samples that may have been centred or have gained a constant channel, and were each divided by a length. */
    record Linear(Matrix x, double[] lengths, double[] centre) {

        /** From this form back to the problem's. */
        Matrix restore(Matrix samples) {
            return samples.firstRows(centre.length).scaleColumns(lengths).plusColumn(centre);
        }
    }
}
