package dev.subspan.solver.recipe;

import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Neighbours;
import dev.subspan.solver.latent.LatRslrr;
import dev.subspan.solver.latent.Rpca;
import dev.subspan.solver.partition.Clustering;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * LatRSLRR, with its settings for each preset. A solve costs the cube of its samples, so it takes only some. The latent
 * space that it learns holds for the others too, and all of them are linked in it.
 */
final class LatentRecipe {

    private static final int MOST_ATOMS = 800;
    private static final int DIMENSION = 120;

    /**
     * Shares of the latent coordinates' energy. With the first every direction counts, as faces under changing light
     * need; with the second only the strong ones do, which suits shapes.
     */
    private static final double[] RIDGES = {1e-6, 1e-2};

    private static final int MOST_NEIGHBOURS = 10;

    private final Problem problem;
    private final Rpca.Result recovered;
    private final LatRslrr.Result result;
    private final String detail;
    private final Convergence convergence;

    private LatentRecipe(Problem problem, int mostAtoms) {
        this.problem = problem;
        int most = problem.options().sampleSize() > 0 ? Integer.MAX_VALUE : Math.max(mostAtoms, 10 * problem.k());
        Matrix atoms = problem.x().firstColumns(Math.min(most, problem.x().columns()));
        // At its usual λ, RPCA takes for error the detail that tells clusters apart.
        double rpcaLambda = (problem.preset() == Preset.IMAGES ? 2 : 3) * Rpca.usualLambda(atoms);
        recovered =
                Rpca.solve(atoms, rpcaLambda, problem.preset() == Preset.TRACKING ? 1e-5 : 1e-3, problem.progress());
        LatRslrr.Options usual = LatRslrr.Options.of(DIMENSION);
        double lambda = problem.lambda(problem.preset() == Preset.TRACKING ? 1e4 : usual.lambda());
        result = LatRslrr.solve(
                Views.linear(problem.with(recovered.lowRank())).x(),
                new LatRslrr.Options(
                        usual.dimension(), usual.alpha(), usual.beta(), lambda, usual.rounds(), usual.schedule()),
                problem.progress());
        detail = Representations.withLambda("LatRSLRR", lambda);
        convergence = recovered.convergence().then(result.convergence());
    }

    static Clustering solve(Problem problem) {
        return solve(problem, MOST_ATOMS);
    }

    static Clustering solve(Problem problem, int mostAtoms) {
        LatentRecipe recipe = new LatentRecipe(problem, mostAtoms);
        Matrix shape = Affinity.shape(recipe.result.z());
        return shape.columns() == problem.x().columns()
                ? recipe.links(shape).cut(problem).withCleaned(recipe.recovered::lowRank)
                : recipe.extended(shape);
    }

    /** Links all samples, in the way that gives the cleanest cut. */
    private Clustering extended(Matrix shape) {
        Views.Linear view = Views.linear(problem);
        Matrix latent = result.projection().times(view.x());
        int k = problem.k();
        Links best = k == 0 || problem.preset() == Preset.TRACKING
                ? links(predicted(shape, latent, RIDGES[0]))
                : Arrays.stream(RIDGES)
                        .mapToObj(ridge -> Neighbours.byAngle(predicted(shape, latent, ridge), MOST_NEIGHBOURS))
                        .flatMap(near -> Stream.of(near.first(Links.neighbours(problem)), near))
                        .map(near -> Links.of(Method.LATRSLRR, detail, convergence, near.graph(Links.POWER)))
                        .map(links -> Map.entry(links, links.spectral(k).gap(k)))
                        .max(Map.Entry.comparingByValue())
                        .orElseThrow()
                        .getKey();
        return best.cut(problem).withCleaned(() -> {
            Matrix cleaned = view.restore(result.projection().transposeTimes(latent));
            cleaned.setColumns(IntStream.range(0, shape.columns()).toArray(), recovered.lowRank());
            return cleaned;
        });
    }

    /** Every sample's column of the shape of Z, by the linear map from latent coordinates that fits the atoms' best. */
    private static Matrix predicted(Matrix shape, Matrix latent, double share) {
        Matrix atoms = latent.firstColumns(shape.columns());
        double ridge = share * atoms.norm() * atoms.norm() + Double.MIN_NORMAL;
        Matrix map = Cholesky.of(atoms.rowGram(), ridge).solve(atoms.timesTranspose(shape));
        // Only angles matter, and the map has no more rank than the latent space.
        return Svd.span(map.transpose()).times(latent);
    }

    private Links links(Matrix vectors) {
        return Links.ofAngles(problem, Method.LATRSLRR, detail, convergence, vectors);
    }
}
