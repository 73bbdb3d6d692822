package dev.subspan.engine;

import dev.subspan.solver.Method;
import dev.subspan.solver.Preset;
import dev.subspan.solver.Progress;
import dev.subspan.solver.Solution;
import dev.subspan.solver.Solver;
import dev.subspan.solver.SolverOptions;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A full solve of a sample of the window. The fresh clusters are laid over the standing ones: a standing cluster that
 * they cut may be split, and two that they join may be merged. Anything else stays as it is.
 */
final class WindowSolve implements Solve {

    private static final int MOST_SAMPLES = 320;
    private static final int FEWEST_EACH = 8;
    private static final double GAPPY_SHARE = 0.05;
    private static final double OUTLIER_SHARE = 0.02;
    private static final int FEWEST_TO_SPLIT = 60;

    /** The fresh clusters cut a standing one if none of them holds this share of it. */
    private static final double WHOLE = 0.8;

    /** A cut of a smooth signal that is crossed more often than this is not worth mending. */
    private static final double ROUGHLY_IN_BOUTS = 0.4;

    private final List<Standing> standing;
    private final List<Kept> outliers;
    private final ChannelScales scales;
    private final ModelOptions options;
    private final boolean ordered;
    private final boolean mustSplit;
    private final long position;

    /** A cluster as it was when the solve began. */
    private record Standing(int id, List<Kept> members, Subspace subspace, double roughness) {}

    /**
     * Takes the snapshot.
     *
     * @param mustSplit whether a k was given that the stream has had time to reach, and has not
     */
    WindowSolve(
            Roster roster,
            List<Kept> outliers,
            ModelOptions options,
            boolean ordered,
            boolean mustSplit,
            long position) {
        this.ordered = ordered;
        standing = roster.clusters().stream()
                .filter(c -> !c.usage().retired() && c.id() != Cluster.OVERFLOW)
                .map(c -> new Standing(c.id(), c.members(), c.subspace(), c.roughness()))
                .filter(c -> !c.members().isEmpty())
                .toList();
        this.outliers = outliers;
        scales = roster.scales();
        this.options = options;
        this.mustSplit = mustSplit;
        this.position = position;
    }

    @Override
    public Result run(Progress progress) {
        if (standing.isEmpty()) {
            return Proposal.NOTHING;
        }
        Random random = new Random(options.seed() + 31 * position);
        int each = Math.max(FEWEST_EACH, MOST_SAMPLES / standing.size());
        int[][] chosen =
                standing.stream().map(c -> spaced(c.members().size(), each)).toArray(int[][]::new);
        Method method = method();
        Solution solution = solve(method, chosen, random, progress);
        int[] labels = solution.labels();
        List<Proposal.Split> splits = new ArrayList<>();
        int[] usual = new int[standing.size()];
        int first = 0;
        for (int j = 0; j < standing.size(); j++) {
            progress.step("overlap", (double) j / standing.size());
            int[] own = Arrays.copyOfRange(labels, first, first + chosen[j].length);
            first += own.length;
            int[] sizes = Partitions.sizes(own);
            usual[j] = IntStream.range(0, sizes.length).reduce(0, (a, b) -> sizes[b] > sizes[a] ? b : a);
            List<Group> pieces = pieces(standing.get(j), chosen[j], own, random);
            if (pieces.size() > 1) {
                splits.add(Proposal.Split.of(standing.get(j).id(), pieces, false));
            }
        }
        if (mustSplit && splits.isEmpty()) {
            splits.addAll(forcedSplits(random));
        }
        String name = method.name().toLowerCase(Locale.ROOT);
        Summary summary = new Summary(name, labels.length, solution.clusters(), solution.steps(), solution.converged());
        return new Proposal(summary, splits, merges(usual));
    }

    /** Missing values call for ILRR, and outliers for ORLRS. */
    private Method method() {
        if (options.method() != Method.AUTO) {
            return options.method();
        }
        List<Kept> all = standing.stream().flatMap(c -> c.members().stream()).toList();
        long gappy = all.stream()
                .filter(sample -> Rows.missing(scales.standardize(sample.row())).length > 0)
                .count();
        if (gappy > GAPPY_SHARE * all.size()) {
            return Method.ILRR;
        }
        // Outliers that come together are a regime's first samples or its rough patches, and do no harm to LRR.
        long alone = IntStream.range(1, outliers.size())
                .filter(i -> outliers.get(i).position() > outliers.get(i - 1).position() + 2)
                .count();
        boolean many = alone >= Math.max(10, outliers.size() / 4.0)
                && alone > OUTLIER_SHARE * (position - outliers.get(0).position());
        return many ? Method.ORLRS : Method.LRR;
    }

    private Solution solve(Method method, int[][] chosen, RandomGenerator random, Progress progress) {
        List<double[]> rows = new ArrayList<>();

        for (int j = 0; j < chosen.length; j++) {
            for (int i : chosen[j]) {
                double[] z = scales.standardize(standing.get(j).members().get(i).row());
                rows.add(method == Method.ILRR ? z : standing.get(j).subspace().complete(z, random));
            }
        }
        for (int i : spaced(outliers.size(), method == Method.ORLRS ? rows.size() / 20 : 0)) {
            rows.add(standing.get(0)
                    .subspace()
                    .complete(scales.standardize(outliers.get(i).row()), random));
        }
        // A few clusters more than stand, so that one which hides two regimes has room to show them.
        int k = Math.min(standing.size() + 1 + standing.size() / 4, Math.max(1, rows.size() / FEWEST_EACH));
        SolverOptions solver = SolverOptions.defaults(Preset.SENSORS)
                .withMethod(method)
                .withK(k)
                .withSeed(options.seed())
                .withScaled(true);
        double[][] window = rows.toArray(double[][]::new);
        if (method != Method.LRS && method != Method.ORLRS) {
            return Solver.solve(window, solver, progress);
        }
        // These two only improve a partition.
        int[] start =
                Solver.solve(window, solver.withMethod(Method.LRR), progress).labels();
        return Solver.refine(window, start, solver.withK(0), progress);
    }

    /** The regimes in a standing cluster, looked for from the fresh labels of its chosen members. */
    private List<Group> pieces(Standing cluster, int[] chosen, int[] fresh, RandomGenerator random) {
        int[] sizes = Partitions.sizes(fresh);
        boolean cut = Arrays.stream(sizes).max().orElse(0) < WHOLE * fresh.length;
        if (!cut || cluster.members().size() < FEWEST_TO_SPLIT) {
            return List.of();
        }
        Splitter splitter = new Splitter(cluster.members(), scales, random);
        int[] start = splitter.spread(chosen, fresh);
        if (cluster.roughness() <= Group.ROUGH && SplitRule.crossings(start) > ROUGHLY_IN_BOUTS) {
            return List.of();
        }
        List<Group> pieces = splitter.piecesFrom(start);
        return SplitRule.areRegimes(pieces, cluster.roughness(), ordered) ? pieces : List.of();
    }

    /** Halves of the clusters that come apart best, as many as are lacking. */
    private List<Proposal.Split> forcedSplits(RandomGenerator random) {
        record Halves(int id, List<Group> groups, double separation) {}
        List<Halves> found = new ArrayList<>();
        for (Standing cluster : standing) {
            List<Group> groups = new Splitter(cluster.members(), scales, random).halves();
            if (groups.size() == 2) {
                double separation = Separation.between(
                        groups.get(0).subspace(), groups.get(1).subspace());
                found.add(new Halves(cluster.id(), groups, separation));
            }
        }
        return found.stream()
                .sorted(Comparator.comparingDouble(Halves::separation).reversed())
                .limit(Math.max(0, options.k() - standing.size()))
                .map(halves -> Proposal.Split.of(halves.id(), halves.groups(), true))
                .toList();
    }

    private List<Proposal.Merge> merges(int[] usual) {
        List<Proposal.Merge> merges = new ArrayList<>();
        for (int a = 0; a < usual.length; a++) {
            for (int b = 0; b < a; b++) {
                if (usual[a] == usual[b]) {
                    merges.add(new Proposal.Merge(
                            standing.get(a).id(), standing.get(b).id()));
                }
            }
        }
        return merges;
    }

    /** Up to {@code count} indices below {@code size}, evenly spaced. */
    private static int[] spaced(int size, int count) {
        int taken = Math.min(size, count);
        return IntStream.range(0, taken)
                .map(i -> (int) ((long) i * size / taken))
                .toArray();
    }
}
