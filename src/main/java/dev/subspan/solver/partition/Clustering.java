package dev.subspan.solver.partition;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one method made of a matrix.
 *
 * @param labels negative for a stray, which shapes no cluster and is given to the nearest afterwards
 * @param method {@link Method#AUTO} only for the search for rigid bodies, which is none of the others
 * @param detail the settings that were chosen, in a few words for the user
 * @param affinity makes the dense affinity, if the method has one and a caller wants it
 * @param cleaned makes the method's corrected or completed samples, in the units that it was given
 * @param scores the method's own scores, where above 1 is an outlier; NaN for a sample that it has none for
 */
public record Clustering(
        int[] labels,
        Method method,
        String detail,
        Convergence convergence,
        @Nullable Supplier<Matrix> affinity,
        @Nullable Supplier<Matrix> cleaned,
        double @Nullable [] scores) {

    /** Labels and nothing more. */
    public static Clustering of(int[] labels, Method method, String detail) {
        return new Clustering(labels, method, detail, Convergence.DIRECT, null, null, null);
    }

    public Clustering withLabels(int[] newLabels) {
        return new Clustering(newLabels, method, detail, convergence, affinity, cleaned, scores);
    }

    public Clustering withCleaned(Supplier<Matrix> samples) {
        return new Clustering(labels, method, detail, convergence, affinity, samples, scores);
    }

    /** This clustering after some more steps, which the words describe. */
    public Clustering then(String words, int steps) {
        Convergence total = convergence.then(new Convergence(steps, true));
        return new Clustering(labels, method, detail + words, total, affinity, cleaned, scores);
    }

    /** This clustering of samples that another method had first repaired. */
    public Clustering after(Method repair, String words, Convergence before, Matrix repaired) {
        return new Clustering(
                labels, repair, words + ", then " + detail, before.then(convergence), affinity, () -> repaired, scores);
    }

    /** This clustering after a further method has gone over it. Only the strays keep their scores. */
    public Clustering refinedBy(Method next, String words, int[] newLabels, Convergence more) {
        double[] kept = scores == null ? null : scores.clone();
        for (int j = 0; kept != null && j < kept.length; j++) {
            kept[j] = newLabels[j] < 0 ? kept[j] : Double.NaN;
        }
        return new Clustering(
                newLabels, next, words + ", from " + detail, convergence.then(more), affinity, null, kept);
    }
}
