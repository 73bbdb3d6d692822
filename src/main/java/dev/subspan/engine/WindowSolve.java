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
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A full solve of a sample of the window. The fresh clusters are laid over the standing ones: a standing cluster that
 * they cut may be split, and two that they join may be merged. Anything else stays as it is.
 */
final class WindowSolve implements Solve {

    private static final int MOST_SAMPLES = (int) K.of("solveSize", 480);
    private static final int FEWEST_EACH = 8;
    private static final double GAPPY_SHARE = 0.05;
    private static final double OUTLIER_SHARE = 0.02;
    private static final int FEWEST_TO_SPLIT = 60;

    /** Pieces of a smooth signal are regimes only if it passes between them this seldom, against chance. */
    private static final double MOST_CROSSINGS = K.of("cross", 0.15);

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
                .filter(c -> !c.usage().retired()
                        && c.id() != Cluster.OVERFLOW
                        && !c.members().isEmpty())
                .map(c -> new Standing(c.id(), c.members(), c.subspace(), c.roughness()))
                .toList();
        this.outliers = outliers;
        scales = roster.scales();
        this.options = options;
        this.mustSplit = mustSplit;
        this.position = position;
    }

    @Override
    public Result run(Progress progress) {
        if (standing.isEmpty() || K.of("nosolve", 0) > 0) {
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
        String name = method.name().toLowerCase(java.util.Locale.ROOT);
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
        boolean many = outliers.size() >= 10
                && outliers.size() > OUTLIER_SHARE * (position - outliers.get(0).position());
        return many ? Method.ORLRS : Method.LRR;
    }

    private Solution solve(Method method, int[][] chosen, RandomGenerator random, Progress progress) {
        List<double[]> rows = new ArrayList<>();
        List<Integer> start = new ArrayList<>();
        for (int j = 0; j < chosen.length; j++) {
            for (int i : chosen[j]) {
                double[] z = scales.standardize(standing.get(j).members().get(i).row());
                rows.add(method == Method.ILRR ? z : standing.get(j).subspace().complete(z, random));
                start.add(j);
            }
        }
        for (int i : spaced(outliers.size(), method == Method.ORLRS ? rows.size() / 20 : 0)) {
            rows.add(standing.get(0)
                    .subspace()
                    .complete(scales.standardize(outliers.get(i).row()), random));
            start.add(-1);
        }
        // A few clusters more than stand, so that one which hides two regimes has room to show them.
        int k = Math.min(standing.size() + 1 + standing.size() / 4, Math.max(1, rows.size() / FEWEST_EACH));
        SolverOptions solver = SolverOptions.defaults(Preset.SENSORS)
                .withMethod(method)
                .withK(k)
                .withSeed(options.seed())
                .withScaled(true);
        int[] labels = start.stream().mapToInt(Integer::intValue).toArray();
        return Solver.refine(rows.toArray(double[][]::new), labels, solver, progress);
    }

    /** The regimes in a standing cluster, looked for from the fresh labels of its chosen members. */
    private List<Group> pieces(Standing cluster, int[] chosen, int[] fresh, RandomGenerator random) {
        int[] sizes = Partitions.sizes(fresh);
        boolean cut = Arrays.stream(sizes).max().orElse(0) < K.of("cutShare", 0.85) * fresh.length;
        if (!cut || cluster.members().size() < FEWEST_TO_SPLIT || K.of("nosplit", 0) > 0) {
            return List.of();
        }
        Splitter splitter = new Splitter(cluster.members(), scales, random);
        int[] start = splitter.spread(chosen, fresh);
        List<Group> pieces = K.of("own", 0) > 0 ? splitter.pieces(List.of(start)) : splitter.piecesFrom(start);
        boolean rough = cluster.roughness() > Group.ROUGH;
        boolean clear = Separation.least(pieces) > Separation.CLEAR;
        boolean good = pieces.size() > 1 && (rough ? clear || !ordered : clear && areBouts(pieces, cluster));
        return good ? pieces : List.of();
    }

    /** The phases of a stride also lie apart, but the signal keeps passing from one to the next. */
    private static boolean areBouts(List<Group> pieces, Standing cluster) {
        record Visit(long position, int piece) {}
        List<Visit> visits = new ArrayList<>();
        double total = pieces.stream().mapToInt(Group::size).sum();
        double chance = 1;
        for (int p = 0; p < pieces.size(); p++) {
            for (Kept member : pieces.get(p).members()) {
                visits.add(new Visit(member.position(), p));
            }
            chance -= Math.pow(pieces.get(p).size() / total, 2);
        }
        visits.sort(Comparator.comparingLong(Visit::position));
        long crossings = IntStream.range(1, visits.size())
                .filter(i -> visits.get(i).piece() != visits.get(i - 1).piece())
                .count();
        if (K.TRACE) {
            System.out.printf(
                    "  cluster %d pieces %d crossings %.2f rough %.2f dim %d%n",
                    cluster.id(),
                    pieces.size(),
                    crossings / (chance * total),
                    cluster.roughness(),
                    cluster.subspace().dimension());
        }
        return crossings < MOST_CROSSINGS * chance * total && !SlowPath.isSlow(cluster.subspace(), cluster.roughness());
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
