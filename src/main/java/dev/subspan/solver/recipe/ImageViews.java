package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.features.PixelGrid;
import dev.subspan.solver.graph.Graph;
import dev.subspan.solver.graph.Neighbours;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Each image's neighbours, as seen in several ways. Faces under changing light lie in subspaces of the pixels, while
 * shapes are told apart by their edges.
 *
 * @param all the last is the one that errs the least on single images
 * @param edges the decomposition of the edge histograms, if the values fold into pictures
 */
record ImageViews(List<View> all, @Nullable Svd edges) {

    static final int MOST_NEIGHBOURS = 40;

    /** Directions with less than this share of the energy count for less. */
    private static final double FINE = 3e-4;

    private static final double MIDDLE = 1e-3;
    private static final double COARSE = 1e-2;

    record View(String name, Neighbours neighbours) {

        Graph graph(int count) {
            return neighbours.first(count).graph(4);
        }
    }

    static ImageViews of(Matrix images, Svd pixels, Progress progress) {
        Matrix finePixels = vectors(pixels, FINE);
        View plain = view("pixels", finePixels, progress);
        Optional<PixelGrid> grid = PixelGrid.find(images);
        if (grid.isEmpty()) {
            return new ImageViews(List.of(view("strong pixels", vectors(pixels, COARSE), progress), plain), null);
        }
        Svd edges = decompose(grid.get().edges(images), progress);
        Matrix fineEdges = vectors(edges, MIDDLE);
        return new ImageViews(
                List.of(
                        plain,
                        view("edges", fineEdges, progress),
                        view("strong edges", vectors(edges, COARSE), progress),
                        view("pixels and edges", finePixels.above(fineEdges), progress)),
                edges);
    }

    static Svd decompose(Matrix samples, Progress progress) {
        progress.step("decomposing", 0);
        return Svd.leading(samples.unitColumns(), Representations.MAX_RANK);
    }

    View surest() {
        return all.get(all.size() - 1);
    }

    private static Matrix vectors(Svd svd, double share) {
        return ClosedForms.ridge(svd, share * svd.v().rows()).unitColumns();
    }

    private static View view(String name, Matrix vectors, Progress progress) {
        progress.step("linking " + name, 0);
        return new View(name, Neighbours.byAngle(vectors, MOST_NEIGHBOURS));
    }
}
