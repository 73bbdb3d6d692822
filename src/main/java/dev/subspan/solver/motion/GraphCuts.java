package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.graph.Spectral;
import java.util.Random;

/** The spectral cuts of one graph into any number of parts. It finds more eigenvectors only when they are needed. */
final class GraphCuts {

    private static final int FIRST_PARTS = 4;

    private final Matrix affinity;
    private Spectral spectral;

    GraphCuts(Matrix affinity) {
        this.affinity = affinity;
        spectral = Spectral.of(affinity, FIRST_PARTS);
    }

    int[] labels(int k, Random random) {
        if (spectral.eigen().values().length < Math.min(k, affinity.rows())) {
            spectral = Spectral.of(affinity, 2 * k);
        }
        return spectral.labels(k, random);
    }
}
