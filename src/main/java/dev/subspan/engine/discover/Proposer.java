package dev.subspan.engine.discover;

import dev.subspan.engine.ModelOptions;
import dev.subspan.engine.Solve;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Asks the papers' solver that suits the window which samples lie in one subspace. */
final class Proposer {
    /** Past these shares of the samples, missing values call for ILRR and lone outliers for ORLRS. */
    private static final double GAPPY_SHARE = 0.05;

    private static final double OUTLIER_SHARE = 0.02;

    /** The solvers' time grows with the cube of this. */
    private static final int MOST_SAMPLES = 96;

    private final ModelOptions options;
    private final Draft draft;
    private final Progress progress;
    private @Nullable Method method;
    private int steps;
    private boolean converged = true;

    Proposer(ModelOptions options, Draft draft, Progress progress) {
        this.options = options;
        this.progress = progress;
        this.draft = draft;
    }

    Solve.Summary summary() {
        int samples = draft.hops().stream().mapToInt(Hop::size).sum();
        return new Solve.Summary(
                method().name().toLowerCase(Locale.ROOT),
                samples,
                draft.regimes().size(),
                steps,
                converged);
    }

    /** A first cut of the splitter's samples, if there are enough of them. */
    List<int[]> cuts(Splitter splitter) {
        double[][] rows = splitter.rows(method() == Method.ILRR);
        if (rows.length < 2 * Splitter.SMALLEST_PIECE) {
            return List.of();
        }
        int[] chosen = Rows.spaced(rows.length, MOST_SAMPLES);
        return List.of(splitter.spread(chosen, labels(Rows.select(rows, chosen), 3)));
    }

    /** For each of a series of points, one of k subspaces. Some are solved, and the rest follow the nearest in time. */
    int[] subspaces(double[][] points, int k) {
        int[] chosen = Rows.spaced(points.length, MOST_SAMPLES);
        int[] labels = labels(Rows.select(points, chosen), Math.min(k, chosen.length));
        return IntStream.range(0, points.length)
                .map(h -> labels[
                        (int) Math.min(chosen.length - 1, Math.round((double) h * chosen.length / points.length))])
                .toArray();
    }

    private int[] labels(double[][] rows, int k) {
        SolverOptions solver = SolverOptions.defaults(Preset.SENSORS)
                .withMethod(method())
                .withK(k)
                .withSeed(options.seed())
                .withScaled(true);
        Solution solution = Solver.solve(rows, solver, progress);
        steps += solution.steps();
        converged &= solution.converged();
        return solution.labels();
    }

    private Method method() {
        if (method == null) {
            method = options.method() == Method.AUTO ? suited() : options.method();
        }
        return method;
    }

    private Method suited() {
        List<Member> kept = draft.glance();
        long gappy = kept.stream()
                .filter(member -> draft.scales().gaps(member.row()) > 0)
                .count();
        if (gappy > GAPPY_SHARE * kept.size()) {
            return Method.ILRR;
        }
        // Outliers that come together are a regime's first samples or its rough patches, and do no harm to LRR.
        int lone = draft.hops().stream()
                .mapToInt(Hop::outliers)
                .filter(count -> count <= Hop.LENGTH / 4)
                .sum();
        return lone > OUTLIER_SHARE * draft.hops().size() * Hop.LENGTH ? Method.ORLRS : Method.LRR;
    }
}
