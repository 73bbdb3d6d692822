package dev.subspan.engine.discover;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Group;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.partition.Partitions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs what {@code cluster} runs on a solve's samples or points, and remembers the method that ran. */
final class FullSolver {
    /** Past this share of the samples, lone outliers call for ORLRS. */
    private static final double OUTLIER_SHARE = 0.02;

    /** Neighbours in time say much the same, so a few of them are enough. */
    private static final int MOST_POINTS = 96;

    /** Of a sensor's samples, so many are solved together, and the rest assigned. Few channels hold few subspaces. */
    private static final int SOLVED_A_CHANNEL = 12;

    private static final int FEWEST_SOLVED = 200;

    private final ModelOptions options;
    private final Draft draft;
    private final Progress progress;
    private @Nullable Solution last;

    FullSolver(ModelOptions options, Draft draft, Progress progress) {
        this.options = options;
        this.draft = draft;
        this.progress = progress;
    }

    /** Null if none has run. */
    @Nullable
    Solution last() {
        return last;
    }

    /** The regimes that the samples are in now compete. */
    Solution ofSamples(double[][] rows, int[] standing) {
        Method method = method(rows);
        double[][] taken = method == Method.AUTO || method == Method.ILRR ? rows : completed(rows);
        SolverOptions solver = SolverOptions.defaults(options.preset())
                .withMethod(method)
                .withK(Math.min(options.k(), rows.length))
                .withSeed(options.seed());
        if (options.preset() == Preset.SENSORS) {
            solver = solver.withSampleSize(
                    Math.max(Math.max(FEWEST_SOLVED, 20 * options.k()), SOLVED_A_CHANNEL * rows[0].length));
        }
        // LRS and ORLRS only improve a start, so they would find no regime that is not there yet.
        Solution solution = method == Method.AUTO
                ? Solver.refine(taken, standing, solver, progress)
                : Solver.solve(taken, solver, progress);
        last = solution;
        return solution;
    }

    /** For each of a series of points, one of k clusters. Some are solved, and the rest have none. */
    int[] ofPoints(double[][] points, int k) {
        int[] chosen = Rows.spaced(points.length, MOST_POINTS);
        SolverOptions solver = SolverOptions.defaults(Preset.SENSORS)
                .withMethod(options.method() == Method.AUTO ? Method.LRR : options.method())
                .withK(Math.min(k, chosen.length))
                .withSeed(options.seed())
                .withScaled(true);
        Solution solution = Solver.solve(Rows.select(points, chosen), solver, progress);
        last = solution;
        return Partitions.spread(solution.labels(), chosen, points.length);
    }

    /** The same for the hops of an uncorrelated stream, by single samples, since windows would hide their gaps and outliers. */
    int[] ofHops(List<Hop> hops) {
        List<Piece> kept = Piece.keptSamples(hops);
        List<Piece> some = Arrays.stream(Rows.spaced(kept.size(), MOST_POINTS))
                .mapToObj(kept::get)
                .toList();
        int[] labels = new int[hops.size()];
        Arrays.fill(labels, -1);
        if (some.size() >= Draft.FEWEST_MEMBERS) {
            int[] found = ofSamples(
                            Member.rows(Piece.members(some)).toArray(double[][]::new),
                            Partitions.compact(Piece.regimes(some)))
                    .labels();
            IntStream.range(0, found.length)
                    .forEach(i -> labels[hops.indexOf(some.get(i).hop())] = found[i]);
        }
        return labels;
    }

    private Method method(double[][] rows) {
        if (options.method() != Method.AUTO
                || options.preset() != Preset.SENSORS
                || Arrays.stream(rows).anyMatch(row -> Rows.missing(row).length > 0)) {
            return options.method();
        }
        // Outliers that come together are a regime's first samples or its rough patches, and do no harm to LRR.
        int lone = draft.hops().stream()
                .mapToInt(Hop::outliers)
                .filter(count -> count <= Hop.LENGTH / 4)
                .sum();
        return lone > OUTLIER_SHARE * draft.samples() ? Method.ORLRS : Method.AUTO;
    }

    private double[][] completed(double[][] rows) {
        double[][] full = Group.completed(draft.scales().standardize(Arrays.asList(rows)), draft.random());
        return IntStream.range(0, rows.length)
                .mapToObj(i -> IntStream.range(0, rows[i].length)
                        .mapToDouble(
                                c -> Double.isNaN(rows[i][c]) ? draft.scales().value(c, full[i][c]) : rows[i][c])
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray())
                .toArray(double[][]::new);
    }
}
