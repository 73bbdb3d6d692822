package dev.subspan.solver.lrs;

import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Prox;
import dev.subspan.linalg.Svd;
import dev.subspan.solver.Progress;
import dev.subspan.solver.alm.Convergence;
import dev.subspan.solver.alm.Schedule;
import dev.subspan.solver.partition.Partitions;
import dev.subspan.solver.partition.Quantiles;
import dev.subspan.solver.partition.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One-step robust low-rank subspace segmentation: minimises Σᵢ (|A Gᵢ|_Sp^p)² + λ Σⱼ min(|Eⱼ|, θ) subject to X = A + E,
 * over A, E and the indicators Gᵢ. From Liu, Cheng, Wang and Ge, "One-Step Robust Low-Rank Subspace Segmentation for
 * Tumor Sample Clustering", Computational Intelligence and Neuroscience 2021.
 *
 * <p>With the indicators fixed, the problem falls into one for each cluster, which is solved in that cluster's own
 * scale. So one λ and one θ suit a quiet cluster beside a loud one.
 */
public final class Orlrs {

    private static final Schedule SCHEDULE = new Schedule(0.2, 1.3, 1e-3, 100);

    /**
     * The weight and the cap of the errors.
     *
     * @param lambda relative to the slope of a cluster's norm: a sample is taken for an error, in part, when its leverage
     *     in its cluster is above the square of this. 0 chooses by each cluster's size.
     * @param theta the cap, relative to the median length of the cluster's samples
     * @param lrs the exponent and the indicator step, whose {@code maxSteps} limits the rounds
     */
    public record Options(double lambda, double theta, Lrs.Options lrs, Schedule schedule) {

        public static Options of(Lrs.Options lrs) {
            return new Options(0, 0.6, lrs, SCHEDULE);
        }
    }

    /** A, E, and the samples whose error is past the cap. The labels keep the start's numbers. */
    public record Result(int[] labels, Matrix cleaned, Matrix errors, boolean[] capped, Convergence convergence) {}

    private final Matrix x;
    private final Options options;
    private final Progress progress;
    private final Matrix cleaned;
    private final Matrix errors;
    private final boolean[] capped;
    private Convergence convergence = Convergence.DIRECT;

    private Orlrs(Matrix x, Options options, Progress progress) {
        this.x = x;
        this.options = options;
        this.progress = progress;
        cleaned = x.copy();
        errors = Matrix.zeros(x.rows(), x.columns());
        capped = new boolean[x.columns()];
    }

    /** Improves a partition of the columns, in which a negative label is a sample that is yet to be placed. */
    public static Result solve(Matrix x, int[] start, Options options, Progress progress) {
        return new Orlrs(x, options, progress).run(start);
    }

    private Result run(int[] start) {
        int[] labels = start;
        int[][] before = new int[Partitions.count(start)][];
        Shape[] shapes = new Shape[before.length];
        int[] roundsCapped = new int[start.length];
        for (int round = 0; ; round++) {
            int[][] members = Arrays.copyOf(Partitions.members(labels), shapes.length);
            for (int cluster = 0; cluster < shapes.length; cluster++) {
                int[] now = members[cluster] == null ? new int[0] : members[cluster];
                if (!Arrays.equals(now, before[cluster])) {
                    shapes[cluster] = recover(now);
                    before[cluster] = now;
                }
            }
            int[] next = withoutIdleMoves(labels, Lrs.assign(x, shapes, options.lrs()), shapes);
            Arrays.setAll(roundsCapped, j -> capped[j] ? roundsCapped[j] + 1 : 0);
            boolean settled = onlyOutliersMove(labels, next, roundsCapped);
            if (settled || round == options.lrs().maxSteps()) {
                return new Result(labels, cleaned, errors, capped, convergence.then(new Convergence(0, settled)));
            }
            labels = next;
        }
    }

    /**
     * Takes back each move that would not halve the sample's squared error. The indicator step does not see the error
     * term, and would send a sample that is mostly noise to whichever cluster has the smallest norm.
     */
    private int[] withoutIdleMoves(int[] labels, int[] next, Shape[] shapes) {
        double[] own = errors.squaredColumnNorms();
        double eps = options.lrs().eps();
        int[][] arrivals = Partitions.members(IntStream.range(0, next.length)
                .map(j -> labels[j] < 0 || labels[j] == next[j] ? -1 : next[j])
                .toArray());
        for (int cluster = 0; cluster < arrivals.length; cluster++) {
            int[] movers = arrivals[cluster];
            double[] left = shapes[cluster].distances(x.selectColumns(movers), variance -> eps / (variance + eps));
            for (int i = 0; i < movers.length; i++) {
                next[movers[i]] = left[i] <= own[movers[i]] / 2 + eps ? cluster : labels[movers[i]];
            }
        }
        return next;
    }

    /** A sample that is capped wherever it goes costs the same in every cluster, and must not keep the rounds going. */
    private static boolean onlyOutliersMove(int[] labels, int[] next, int[] roundsCapped) {
        return IntStream.range(0, labels.length).allMatch(j -> labels[j] == next[j] || roundsCapped[j] >= 3);
    }

    /** Splits one cluster's samples into A and E, and returns the shape of A. */
    private Shape recover(int[] members) {
        Matrix samples = x.selectColumns(members);
        if (members.length == 0) {
            return Shape.of(samples, false);
        }
        double[] centre = options.lrs().affine() ? Quantiles.trimmedMean(samples) : new double[x.rows()];
        Matrix offsets = samples.minusColumn(centre);
        double scale = Math.max(
                Quantiles.median(offsets.columnNorms()), Math.sqrt(options.lrs().eps()));
        Split split = new Split(offsets.scale(1 / scale), options);
        convergence = convergence.then(options.schedule().run("ORLRS", progress, split::step));
        Matrix a = split.a.scale(scale);
        double[] lengths = split.e.columnNorms();
        for (int j = 0; j < members.length; j++) {
            capped[members[j]] = lengths[j] > options.theta();
        }
        errors.setColumns(members, split.e.scale(scale));
        cleaned.setColumns(members, a.plusColumn(centre));
        int[] inliers = IntStream.range(0, members.length)
                .filter(j -> !capped[members[j]])
                .toArray();
        return Shape.of(inliers.length == 0 ? a : a.selectColumns(inliers), centre);
    }

    /** The ALM iteration for one cluster whose samples have a median length of 1. */
    private static final class Split {

        /** Samples longer than this start as errors, so that they do not set the size of the norm. */
        private static final double GROSS = 6;

        private final Matrix x;
        private final Matrix y;
        private final double p;
        private final double theta;
        private final double lambda;
        private final double weight;
        private Matrix a;
        private Matrix e;

        Split(Matrix x, Options options) {
            this.x = x;
            p = options.lrs().p();
            theta = options.theta();
            e = x.scaleColumns(Arrays.stream(x.columnNorms())
                    .map(length -> length > GROSS ? 1 : 0)
                    .toArray());
            a = x.minus(e);
            y = Matrix.zeros(x.rows(), x.columns());
            lambda = options.lambda() > 0 ? options.lambda() : Math.min(0.9, 3.5 / Math.sqrt(x.columns()));
            // Outliers must not count towards the norm, and the directions that they make are the weak ones.
            double[] values = Svd.leading(a, Integer.MAX_VALUE).values();
            double norm = Arrays.stream(values)
                    .filter(value -> value >= Math.min(0.7 / lambda, values[0]))
                    .map(value -> Math.pow(value, p))
                    .sum();
            // Dividing the objective by the norm's slope leaves its minimum, and suits one schedule to every cluster.
            weight = 1 / (2 * p * Math.max(norm, 1));
        }

        double step(double mu) {
            a = Prox.squaredSpectrum(x.minus(e).add(-1 / mu, y), weight / mu, p);
            e = Prox.cappedColumns(x.minus(a).add(-1 / mu, y), lambda / mu, theta);
            Matrix gap = a.plus(1, e).add(-1, x);
            y.add(mu, gap);
            return gap.maxAbs();
        }
    }
}
