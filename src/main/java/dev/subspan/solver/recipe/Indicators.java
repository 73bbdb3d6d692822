package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Tuning;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.baseline.ClosedForms;
import dev.subspan.solver.graph.Affinity;
import dev.subspan.solver.graph.Spectral;
import dev.subspan.solver.lrs.Lrs;
import dev.subspan.solver.lrs.Orlrs;
import dev.subspan.solver.motion.Steps;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** LRS and ORLRS, which improve a partition, with their settings for each preset. */
final class Indicators {

    private static final int RESTARTS = 3;

    private Indicators() {}

    static Clustering lrs(Problem problem) {
        Clustering start = start(problem);
        int n = problem.x().columns();
        int[] kept = kept(problem, start);
        int[] labels = Partitions.select(start.labels(), kept);
        Matrix samples = problem.x().selectColumns(kept);
        Matrix x = Svd.span(
                switch (problem.preset()) {
                    case IMAGES -> samples.unitColumns();
                    case TRACKING -> steps(samples);
                    case SENSORS, GENES, MOVEMENT, GROUPS -> samples;
                });
        Lrs.Options options = options(problem, x, 50);
        int restarts = problem.start() == null && problem.preset() == Preset.SENSORS ? RESTARTS : 1;
        List<int[]> starts = IntStream.range(0, restarts)
                .mapToObj(run -> run == 0 ? labels : shaken(labels, run))
                .toList();
        Lrs.Result result = Lrs.solve(x, starts, options, problem.progress());
        return start.refinedBy(
                Method.LRS,
                describe("LRS", options),
                guarded(problem, start.labels(), Partitions.spread(result.labels(), kept, n)),
                result.convergence());
    }

    /** The strays of a fresh start stay out: many that are alike would make a subspace of their own, and not be capped. */
    private static int[] kept(Problem problem, Clustering start) {
        return IntStream.range(0, problem.x().columns())
                .filter(j -> problem.start() != null || start.labels()[j] >= 0)
                .toArray();
    }

    /** The partition with a third of its samples taken out, so that those that only hold themselves in place can move. */
    private static int[] shaken(int[] labels, int run) {
        int[] seen = new int[Partitions.count(labels)];
        return Arrays.stream(labels)
                .map(label -> label >= 0 && seen[label]++ % RESTARTS == run ? -1 : label)
                .toArray();
    }

    static Clustering orlrs(Problem problem) {
        Clustering start = start(problem);
        int[] kept = kept(problem, start);
        Matrix samples = problem.x().selectColumns(kept);
        Matrix x = problem.preset() == Preset.IMAGES ? samples.unitColumns() : samples;
        // With more channels than samples, the same geometry fits in fewer coordinates.
        Svd span = x.rows() > x.columns() && x.norm() > 1e-100 ? Svd.leading(x, Integer.MAX_VALUE) : null;
        Matrix coordinates = span == null ? x : span.coordinates();
        Orlrs.Options usual = Orlrs.Options.of(options(problem, coordinates, 10));
        Orlrs.Options options = new Orlrs.Options(problem.lambda(0), usual.theta(), usual.lrs(), usual.schedule());
        Orlrs.Result result =
                Orlrs.solve(coordinates, Partitions.select(start.labels(), kept), options, problem.progress());
        int[] labels = guarded(
                problem,
                start.labels(),
                Partitions.spread(result.labels(), kept, problem.x().columns()));
        return start.refinedBy(Method.ORLRS, describe("ORLRS", options.lrs()), labels, result.convergence())
                .withCleaned(() -> {
                    Matrix cleaned = span == null ? result.cleaned() : span.u().times(result.cleaned());
                    // A stray is an error as a whole.
                    Matrix all = Matrix.zeros(x.rows(), labels.length).plusColumn(samples.meanColumn());
                    all.setColumns(
                            kept,
                            problem.preset() == Preset.IMAGES ? cleaned.scaleColumns(samples.columnNorms()) : cleaned);
                    return all;
                });
    }

    /** On tracks both objectives often prefer a wrong partition, so an update that lengthens the code is not kept. */
    private static int[] guarded(Problem problem, int[] before, int[] after) {
        if (problem.preset() != Preset.TRACKING || Arrays.stream(before).anyMatch(label -> label < 0)) {
            return after;
        }
        return trackLength(problem, after) <= trackLength(problem, before) ? after : before;
    }

    private static double trackLength(Problem problem, int[] labels) {
        return Links.trackLength(problem.with(steps(problem.x())), labels);
    }

    /** A tracker's errors build up, so it is those of a track's steps that are independent. */
    private static Matrix steps(Matrix tracks) {
        return tracks.rows() % 2 == 0 ? Steps.of(tracks) : tracks;
    }

    /** From random or k-means starts both methods are poor, so they start from the caller's partition or a cut. */
    private static Clustering start(Problem problem) {
        int[] given = problem.start();
        int clusters = given == null ? 0 : Partitions.count(given);
        if (given != null && clusters > 0 && (problem.k() == 0 || problem.k() == clusters)) {
            return Clustering.of(given, Method.LRS, "the starting partition");
        }
        if (problem.options().tuning().start() == Tuning.Start.AUTO) {
            return Auto.solve(problem);
        }
        // The user's λ is that of ORLRS.
        Clustering cut = LrrRecipe.solve(
                new Problem(problem.x(), problem.options().withTuning(Tuning.DEFAULTS), null, problem.progress()));
        return problem.preset() == Preset.TRACKING ? orShapeCut(problem, cut) : cut;
    }

    /** The LRS paper starts from several ranks of PCA and keeps the best. Here the coding length says which that is. */
    private static Clustering orShapeCut(Problem problem, Clustering cut) {
        int k = Partitions.count(cut.labels());
        Svd svd = Svd.leading(Views.linear(problem).x(), 4 * k + 2);
        Stream<Clustering> others = IntStream.of(2 * k + 1, 3 * k, 4 * k + 2).mapToObj(rank -> {
            Matrix affinity = Affinity.ofAngles(ClosedForms.sim(svd, rank), 2 * Links.POWER);
            int[] labels = Spectral.of(affinity, k).labels(k, problem.random());
            return new Clustering(
                    labels, Method.SIM, "SIM at rank " + rank, Convergence.DIRECT, () -> affinity, null, null);
        });
        return Stream.concat(Stream.of(cut), others.filter(other -> Partitions.count(other.labels()) == k))
                .min(Comparator.comparingDouble(start -> trackLength(problem, start.labels())))
                .orElseThrow();
    }

    private static Lrs.Options options(Problem problem, Matrix x, int maxSteps) {
        Tuning tuning = problem.options().tuning();
        boolean tracks = problem.preset() == Preset.TRACKING;
        boolean affine = tuning.flats() == Tuning.Flats.AUTO
                ? problem.preset() != Preset.IMAGES
                : tuning.flats() == Tuning.Flats.AFFINE;
        double variance = Quantiles.typicalVariance(x);
        double eps = Math.max(1e-12, (tracks ? 1e-7 : 1e-4) * variance);
        return new Lrs.Options(
                tuning.p() > 0 ? tuning.p() : tracks ? 0.2 : problem.preset() == Preset.SENSORS ? 0.5 : 1,
                affine,
                eps,
                maxSteps);
    }

    private static String describe(String method, Lrs.Options options) {
        return String.format(
                Locale.ROOT, "%s %s at p %.2g", options.affine() ? "affine" : "linear", method, options.p());
    }
}
