package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.features.Genes;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.KMeans;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The choice for gene expression. With dozens of samples and thousands of genes no one partition can be trusted, nor can
 * any judge of them, so many vote on which samples belong together.
 */
final class GeneAuto {

    private static final double[] GENE_SHARES = {0.02, 0.05, 0.1, 0.25};
    private static final int LEAST_GENES = 50;
    private static final int NEIGHBOURS = 7;

    private GeneAuto() {}

    static Clustering solve(Problem problem) {
        Matrix ranked = Genes.ranked(problem.x());
        List<Svd> views = Arrays.stream(GENE_SHARES)
                .mapToObj(share ->
                        ranked.firstRows(Math.min(ranked.rows(), Math.max(LEAST_GENES, (int) (share * ranked.rows())))))
                .map(genes -> Svd.leading(genes, Representations.MAX_RANK))
                .toList();
        List<Graph> graphs =
                views.stream().flatMap(view -> graphs(view).stream()).toList();
        int k = problem.k() > 0 ? problem.k() : count(graphs, problem.maxK());
        Random random = problem.random();
        List<int[]> votes = new ArrayList<>();
        for (Svd view : views) {
            problem.progress().step("voting", (double) views.indexOf(view) / views.size());
            for (int rank = k; rank <= 4 * k; rank *= 2) {
                votes.add(KMeans.cluster(view.first(rank).coordinates().unitColumns(), k, 10, random));
            }
        }
        graphs.forEach(graph -> votes.add(Spectral.of(graph, k).labels(k, random)));
        Matrix agreement = agreement(votes);
        String detail = "a vote of " + votes.size() + " k-means and SIM partitions on the least normal genes";
        int[] labels = Spectral.of(agreement, k).labels(k, random);
        return new Clustering(
                labels, Method.SIM, detail, new Convergence(votes.size(), true), () -> agreement, null, null);
    }

    private static List<Graph> graphs(Svd view) {
        double typical = Arrays.stream(view.values()).map(s -> s * s).average().orElse(1);
        int neighbours = Math.max(2, Math.min(NEIGHBOURS, view.v().rows() / 5));
        return List.of(ClosedForms.ridge(view, typical), view.coordinates()).stream()
                .map(vectors -> Neighbours.byCosine(vectors, neighbours).graph(2))
                .toList();
    }

    private static int count(List<Graph> graphs, int maxK) {
        Matrix sum =
                graphs.stream().map(Graph::dense).reduce((a, b) -> a.add(1, b)).orElseThrow();
        return Spectral.of(sum, maxK).widestGap(Math.min(2, maxK));
    }

    /** The share of the partitions that put each pair together. */
    private static Matrix agreement(List<int[]> votes) {
        int n = votes.get(0).length;
        Matrix agreement = Matrix.zeros(n, n);
        for (int[] labels : votes) {
            for (int[] members : Partitions.members(labels)) {
                for (int j : members) {
                    for (int i : members) {
                        agreement.data()[i + j * n] += 1.0 / votes.size();
                    }
                }
            }
        }
        return agreement;
    }
}
