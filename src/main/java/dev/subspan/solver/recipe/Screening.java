package dev.subspan.solver.recipe;

import dev.subspan.linalg.Svd;
import dev.subspan.solver.features.Strangers;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.partition.Partitions;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Groups of images of another kind than most, which would take clusters that the rest need when k is given.
 *
 * @param kept the images that are no strangers
 * @param scores of each image's group, where above 1 is a stranger
 */
record Screening(int[] kept, double[] scores) {

    /** Strangers are set aside only if that widens the eigengap this many times. */
    static final double CLEANER = 1.5;

    /** The leading directions of the edge histograms that the groups are compared in. */
    static final int DIRECTIONS = 150;

    /**
     * Looks for strangers among the pieces of a graph.
     *
     * @param edges the decomposition of the edge histograms, if the values fold into pictures
     * @return nothing if there are none
     */
    static Optional<Screening> of(Problem problem, Supplier<Optional<Svd>> edges, IntFunction<Spectral> cuts) {
        int n = problem.x().columns();
        int pieces = Math.min(40, 2 * problem.k() + 4);
        if (problem.k() == 0 || n < 5 * Math.max(pieces, problem.k())) {
            return Optional.empty();
        }
        return edges.get().flatMap(svd -> {
            problem.progress().step("looking for strangers", 0);
            int[] groups = cuts.apply(pieces).labels(pieces, problem.random());
            double[] scores = Strangers.score(svd.first(DIRECTIONS).coordinates(), groups);
            int[] kept = IntStream.range(0, n).filter(j -> scores[j] <= 1).toArray();
            return kept.length == n ? Optional.empty() : Optional.of(new Screening(kept, scores));
        });
    }

    Problem rest(Problem problem) {
        return problem.with(problem.x().selectColumns(kept));
    }

    /** The labels of the kept images among all, where a stranger has none. */
    int[] spread(int[] labels) {
        return Partitions.spread(labels, kept, scores.length);
    }

    String words() {
        return ", without " + (scores.length - kept.length) + " images of another kind";
    }
}
