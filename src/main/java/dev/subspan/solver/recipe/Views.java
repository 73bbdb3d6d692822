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
        if (x.rows() <= dimensions) {
            return x;
        }
        Matrix coordinates = Svd.leading(x.centred(), dimensions).coordinates();
        return coordinates.rows() > 0 ? coordinates : Matrix.zeros(1, x.columns());
    }

    /** The samples as points of linear subspaces, with lengths near 1. Gaps stay. */
    static Linear linear(Problem problem) {
        Matrix x = problem.x();
        double typical = Math.max(1e-6, Quantiles.median(Gaps.fill(x, null).columnNorms()));
        double[] centre = problem.preset() == Preset.GENES ? Gaps.fill(x, null).meanColumn() : new double[x.rows()];
        Matrix lifted = switch (problem.preset()) {
            case SENSORS -> x.withConstantRow(typical / 2);
            case TRACKING -> x.withConstantRow(Math.sqrt(x.rows() / 2.0));
            case IMAGES -> x;
            case GENES -> x.minusColumn(centre);
        };
        double[] lengths = Gaps.fill(lifted, null).columnNorms();
        if (problem.preset() == Preset.TRACKING) {
            Arrays.fill(lengths, 1);
        }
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
