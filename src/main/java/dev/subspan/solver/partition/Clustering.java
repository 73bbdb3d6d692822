package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one method made of a matrix.
 *
 * @param method never {@link Method#AUTO}
 * @param detail the settings that were chosen, in a few words for the user
 * @param affinity makes the dense affinity, if the method has one and a caller wants it
 * @param cleaned the method's corrected or completed samples, in the units that it was given
 */
public record Clustering(
        int[] labels,
        Method method,
        String detail,
        Convergence convergence,
        @Nullable Supplier<Matrix> affinity,
        @Nullable Matrix cleaned) {

    public Clustering withLabels(int[] newLabels) {
        return new Clustering(newLabels, method, detail, convergence, affinity, cleaned);
    }

    public Clustering withCleaned(@Nullable Matrix samples) {
        return new Clustering(labels, method, detail, convergence, affinity, samples);
    }

    /** This clustering after a further method has gone over it. */
    public Clustering refinedBy(Method next, String nextDetail, int[] newLabels, Convergence more) {
        return new Clustering(
                newLabels, next, nextDetail + ", from " + detail, convergence.then(more), affinity, cleaned);
    }
}
