package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * Where hops are compared. A hop's point is the sum of what a brief and a broad window around it add, and the unit of
 * distance is how far that point usually moves between neighbouring windows.
 */
public record Space(Features features, Window brief, Window broad) {

    /** With more of its features missing, a window has no point, or it would seem to lie midway between the regimes. */
    private static final double MOST_MISSING = 0.2;

    /** A window of so many hops. The map has a column of the used features' weights for each dimension. */
    public record Window(int hops, int[] used, double[] centre, Matrix map) {

        /** One that adds nothing. */
        static Window none(int dimensions) {
            return new Window(0, new int[0], new double[0], Matrix.zeros(0, dimensions));
        }

        /** How many hops after the one that it is centred on it ends. */
        public int lead() {
            return hops / 2;
        }

        private static Window of(DynamicsState.Window state) {
            Matrix map = new Matrix(state.used().length, state.dimensions(), state.map());
            return new Window(state.hops(), state.used(), state.centre(), map);
        }

        private DynamicsState.Window state() {
            return new DynamicsState.Window(hops, used, centre, map.columns(), map.data());
        }
    }

    public static Space of(DynamicsState.Space state, Plan plan) {
        return new Space(Features.of(plan, state.sizes()), Window.of(state.brief()), Window.of(state.broad()));
    }

    public DynamicsState.Space state() {
        return new DynamicsState.Space(features.sizes(), brief.state(), broad.state());
    }

    public Scale scale() {
        return Scale.of(brief.hops());
    }

    /** What the window that ends with the last of these hops adds to a point. */
    public double[] part(Window window, List<double[]> hops) {
        if (window.used().length == 0) {
            return new double[window.map().columns()];
        }
        double[] values = features.of(hops, Math.max(0, hops.size() - window.hops()), hops.size());
        double[] offsets = new double[window.used().length];
        int missing = 0;
        for (int u = 0; u < offsets.length; u++) {
            double offset = values[window.used()[u]] - window.centre()[u];
            offsets[u] = Double.isFinite(offset) ? offset : 0;
            missing += Double.isFinite(offset) ? 0 : 1;
        }
        if (missing > MOST_MISSING * offsets.length) {
            Arrays.fill(offsets, Double.NaN);
        }
        return Rows.project(window.map(), offsets);
    }
}
