package dev.subspan.solver.motion;

import dev.subspan.linalg.Matrix;
import dev.subspan.solver.Progress;
import dev.subspan.solver.motion.PartitionScorer.Verdict;
import dev.subspan.solver.partition.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts trajectories into rigid motions. A {@link PartitionSearch} cuts several graphs of the tracks, a {@link PartitionScorer} picks a cut
 * and the number of bodies, and each track then joins the {@link Body} that explains it best.
 */
public final class Motions {

    /** A track with fewer values fits any body, so it is assigned but has no say. */
    private static final int TELLING_VALUES = 6;

    /** A track is sparse if it was seen for less than this share of its span. */
    private static final double SPARSE = 0.75;

    /** In nats. */
    private static final double LOYALTY = 2;

    /**
     * How to search.
     *
     * @param k the number of motions, or 0 to find it
     * @param maxK the most motions that may be found
     * @param sample the most tracks that are searched; the others are assigned
     */
    public record Options(int k, int maxK, int sample, long seed) {

        public static Options of(int k, long seed) {
            return new Options(k, 32, Math.max(800, 10 * k), seed);
        }
    }

    /**
     * The motions that were found.
     *
     * @param labels each track's motion, from 0
     * @param scores each track's miss, where above 1 is an outlier
     * @param completed the trajectories with their gaps filled, in their own units
     * @param affinity makes the matrix of ties between all tracks
     * @param choice the cut that won, in words
     * @param steps how many cuts were judged
     */
    public record Result(
            int[] labels,
            int clusters,
            double[] scores,
            Matrix completed,
            Supplier<Matrix> affinity,
            String choice,
            int steps) {}

    private Motions() {}

    /** Segments trajectories in any unit, with k motions or, for 0, as many as they show. Their order does not matter. */
    public static Result segment(Matrix trajectories, int k, long seed, Progress progress) {
        return revise(trajectories, null, null, Options.of(k, seed), progress);
    }

    /**
     * Segments trajectories that may have labels already.
     *
     * @param standing labels that stay unless they are clearly beaten
     * @param proposal another method's labels, which compete with the search's own
     */
    public static Result revise(
            Matrix trajectories,
            int @Nullable [] standing,
            int @Nullable [] proposal,
            Options options,
            Progress progress) {
        if (trajectories.columns() == 0) {
            return new Result(new int[0], 0, new double[0], trajectories, () -> Matrix.zeros(0, 0), "no tracks", 0);
        }
        Picture picture = Picture.of(trajectories);
        Matrix normal = picture.normalise(trajectories);
        Random random = new Random(options.seed());
        int[] sample = sample(normal, options, random);
        PartitionSearch search = new PartitionSearch(normal.selectColumns(sample), random, progress);
        if (standing != null) {
            search.defend(Partitions.select(standing, sample));
        }
        if (proposal != null) {
            search.enter(Partitions.select(proposal, sample), "the full solver's proposal");
        }
        Verdict best = options.k() > 0
                ? search.best(Math.min(options.k(), sample.length))
                : search.bestUpTo(Math.min(options.maxK(), sample.length / 3));
        int[] refined = search.scorer().refine(best.labels());
        List<Body> bodies = Arrays.stream(Partitions.members(refined))
                .map(members -> Body.fit(normal.selectColumns(Partitions.select(sample, members))))
                .toList();

        int[] labels = new int[normal.columns()];
        Arrays.fill(labels, -1);
        IntStream.range(0, sample.length).forEach(i -> labels[sample[i]] = refined[i]);
        double[] scores = new double[labels.length];
        double[][] filled = new double[labels.length][];
        for (int j = 0; j < labels.length; j++) {
            double[] track = normal.column(j);
            labels[j] = labels[j] < 0 || isSparse(track) ? likeliest(bodies, track, labels[j]) : labels[j];
            Body.Match match = bodies.get(labels[j]).match(track);
            scores[j] = match.score();
            filled[j] = bodies.get(labels[j]).complete(track, match);
        }
        Matrix completed = Matrix.ofColumns(filled);
        return new Result(
                labels,
                bodies.size(),
                scores,
                picture.fill(trajectories, completed),
                () -> MotionAffinity.of(completed, new Random(options.seed())),
                "rigid bodies from " + best.source(),
                search.tried());
    }

    /** The tracks to search, in an order that depends on their values alone. */
    private static int[] sample(Matrix trajectories, Options options, Random random) {
        double[][] tracks = new double[trajectories.columns()][];
        Arrays.setAll(tracks, trajectories::column);
        List<Integer> all = IntStream.range(0, tracks.length).boxed().toList();
        List<Integer> telling = all.stream()
                .filter(j -> Steps.observed(tracks[j]) >= TELLING_VALUES)
                .toList();
        List<Integer> order = new ArrayList<>(telling.size() > options.k() ? telling : all);
        order.sort(Comparator.comparing(j -> tracks[j], Arrays::compare));
        Collections.shuffle(order, random);
        return order.stream()
                .limit(options.sample())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The search knows such a track mostly by the guesses in its gaps. */
    private static boolean isSparse(double[] track) {
        return Steps.observed(track) < SPARSE * 2 * (Span.of(track).steps() + 1);
    }

    /** The body that fits a track's observed values best, or the one that it has if that is nearly as good. */
    private static int likeliest(List<Body> bodies, double[] track, int own) {
        double[] costs = new double[bodies.size()];
        Arrays.setAll(costs, c -> bodies.get(c).match(track).cost() - (c == own ? LOYALTY : 0));
        return IntStream.range(0, costs.length).reduce(0, (best, c) -> costs[c] < costs[best] ? c : best);
    }
}
