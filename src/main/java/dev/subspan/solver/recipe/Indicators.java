package dev.subspan.solver.recipe;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Tuning;
import dev.subspan.solver.lrs.Lrs;
import dev.subspan.solver.lrs.Orlrs;
import dev.subspan.solver.partition.Clustering;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** LRS and ORLRS, which improve a partition, with their settings for each preset. */
final class Indicators {

    private static final int RESTARTS = 3;

    private Indicators() {}

    static Clustering lrs(Problem problem) {
        Clustering start = start(problem);
        int n = problem.x().columns();
        // LRS has no defence against outliers, so the strays of a fresh start stay out of it.
        int[] kept = IntStream.range(0, n)
                .filter(j -> problem.start() != null || start.labels()[j] >= 0)
                .toArray();
        int[] labels = Partitions.select(start.labels(), kept);
        Matrix samples = problem.x().selectColumns(kept);
        Matrix x = Svd.span(problem.preset() == Preset.IMAGES ? samples.unitColumns() : samples);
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

    /** The partition with a third of its samples taken out, so that those that only hold themselves in place can move. */
    private static int[] shaken(int[] labels, int run) {
        int[] seen = new int[Partitions.count(labels)];
        return Arrays.stream(labels)
                .map(label -> label >= 0 && seen[label]++ % RESTARTS == run ? -1 : label)
                .toArray();
    }

    static Clustering orlrs(Problem problem) {
        Clustering start = start(problem);
        Matrix x = problem.preset() == Preset.IMAGES ? problem.x().unitColumns() : problem.x();
        double[] lengths = problem.x().columnNorms();
        // With more channels than samples, the same geometry fits in fewer coordinates.
        Svd span = x.rows() > x.columns() && x.norm() > 1e-100 ? Svd.leading(x, Integer.MAX_VALUE) : null;
        Matrix coordinates = span == null ? x : span.coordinates();
        Orlrs.Options usual = Orlrs.Options.of(options(problem, coordinates, 10));
        Orlrs.Options options = new Orlrs.Options(problem.lambda(0), usual.theta(), usual.lrs(), usual.schedule());
        Orlrs.Result result = Orlrs.solve(coordinates, start.labels(), options, problem.progress());
        int[] labels = guarded(problem, start.labels(), result.labels());
        return start.refinedBy(Method.ORLRS, describe("ORLRS", options.lrs()), labels, result.convergence())
                .withCleaned(() -> {
                    Matrix cleaned = span == null ? result.cleaned() : span.u().times(result.cleaned());
                    return problem.preset() == Preset.IMAGES ? cleaned.scaleColumns(lengths) : cleaned;
                });
    }

    /** On tracks both objectives often prefer a wrong partition, so an update that lengthens the code is not kept. */
    private static int[] guarded(Problem problem, int[] before, int[] after) {
        if (problem.preset() != Preset.TRACKING || Arrays.stream(before).anyMatch(label -> label < 0)) {
            return after;
        }
        return Links.trackLength(problem, after) <= Links.trackLength(problem, before) ? after : before;
    }

    /** From random or k-means starts both methods are poor, so they start from the caller's partition or auto's. */
    private static Clustering start(Problem problem) {
        int[] given = problem.start();
        int clusters = given == null ? 0 : Partitions.count(given);
        if (given != null && clusters > 0 && (problem.k() == 0 || problem.k() == clusters)) {
            return Clustering.of(given, Method.LRS, "the starting partition");
        }
        return Auto.solve(problem);
    }

    private static Lrs.Options options(Problem problem, Matrix x, int maxSteps) {
        Tuning tuning = problem.options().tuning();
        boolean tracks = problem.preset() == Preset.TRACKING;
        boolean affine = tuning.flats() == Tuning.Flats.AUTO
                ? problem.preset() != Preset.IMAGES
                : tuning.flats() == Tuning.Flats.AFFINE;
        double variance = Quantiles.typicalVariance(x);
        double eps = Math.max(1e-12, (tracks ? 1e-6 : 1e-4) * variance);
        return new Lrs.Options(
                tuning.p() > 0 ? tuning.p() : tracks || problem.preset() == Preset.SENSORS ? 0.5 : 1,
                affine,
                eps,
                maxSteps);
    }

    private static String describe(String method, Lrs.Options options) {
        return String.format(
                Locale.ROOT, "%s %s at p %.2g", options.affine() ? "affine" : "linear", method, options.p());
    }
}
