package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link Space} that some hops call for, and their points in it. There is a point for each step of half a brief window.
 *
 * @param clarity the points' variance, in units of their usual movement: near 1 where there is one regime
 */
public record Embedding(Space space, Steps steps, double[][] points, double clarity) {
    /** The brief window's length in hops, at the usual time scale. */
    static final int USUAL = 4;

    /** The shorter time scale is taken if it is this much clearer, as it is where regimes are too brief for the usual. */
    private static final double CLEARER = 1.3;

    /** Regimes that are this clear at the usual time scale are not too brief for it. */
    private static final double CLEAR = 5;

    /** Only so many features count: those that vary most for their jitter. */
    private static final int MOST_FEATURES = 128;

    /** The broad window is so many brief ones long, and its features have this weight. */
    private static final int BROAD = 4;

    private static final double BROAD_WEIGHT = 0.22;
    private static final int DIMENSIONS = 14;

    /** Enough points for the axes. */
    private static final int MOST_FITTED = 128;

    /** Moves beyond this quantile may be changes of regime, which must not set the unit. */
    private static final double USUAL_MOVE = 0.93;

    /** Points are whitened by their moves over this many steps. */
    private static final int MOVE_STEPS = 5;

    /** So much of the mean move is granted to every direction, or the quietest would count for everything. */
    private static final double SHRINK = 0.75;

    /** Embeds at least four hops at the time scale that suits them. */
    public static Embedding of(Plan plan, List<double[]> hops, List<Creep> creeps) {

        Embedding usual = at(USUAL, plan, hops, creeps);
        if (usual.clarity > CLEAR) {
            return usual;
        }
        Embedding shorter = at(USUAL / 2, plan, hops, creeps);
        return shorter.clarity > CLEARER * usual.clarity ? shorter : usual;
    }

    /** Embeds them with a brief window of this many hops. */
    public static Embedding at(int length, Plan plan, List<double[]> hops, List<Creep> creeps) {
        Features features = Features.of(plan, hops);
        Steps steps = new Steps(hops.size(), length / 2);
        // A broad window changes little from step to step.
        Steps strides = new Steps(hops.size(), length);
        double[] weights = features.weights(creeps);
        Windows brief = new Windows(features, hops, length, steps.ends(length), 2, weights);
        double share = hops.size() >= 2 * BROAD * length ? BROAD_WEIGHT : 0;
        Arrays.setAll(weights, f -> share * weights[f]);
        Windows broad = new Windows(features, hops, BROAD * length, strides.ends(BROAD * length), BROAD, weights);

        double least = leastPower(brief, broad);
        int[] briefUsed = used(brief, least);
        int[] broadUsed = used(broad, least);
        Matrix scaled = Matrix.zeros(Math.max(1, briefUsed.length + broadUsed.length), steps.count());
        for (int s = 0; s < steps.count(); s++) {
            gather(brief, s, briefUsed, scaled.data(), s * scaled.rows());
            gather(broad, strides.of(steps.hop(s)), broadUsed, scaled.data(), s * scaled.rows() + briefUsed.length);
        }
        Matrix axes = leadingAxes(scaled.selectColumns(Rows.spaced(scaled.columns(), MOST_FITTED)));
        Matrix reduced = axes.transposeTimes(scaled);
        Matrix whitening = whitening(reduced);
        Matrix map = axes.times(whitening);
        Space space = new Space(
                features,
                window(length, brief, briefUsed, map, 0),
                window(BROAD * length, broad, broadUsed, map, briefUsed.length));
        Matrix points = whitening.transposeTimes(reduced);
        return new Embedding(space, steps, points.toColumns(), Math.pow(points.norm(), 2) / steps.count());
    }

    public double[] pointOf(int hop) {
        return points[steps.of(hop)];
    }

    private static double leastPower(Windows brief, Windows broad) {
        double[] powers = Arrays.copyOf(brief.powers(), 2 * brief.powers().length);
        System.arraycopy(broad.powers(), 0, powers, powers.length / 2, powers.length / 2);
        return Quantiles.select(powers, Math.max(0, powers.length - MOST_FEATURES));
    }

    private static int[] used(Windows windows, double leastPower) {
        double[] powers = windows.powers();
        return IntStream.range(0, powers.length)
                .filter(f -> powers[f] > 0 && powers[f] >= leastPower)
                .toArray();
    }

    private static void gather(Windows windows, int index, int[] used, double[] into, int at) {
        double[] values = windows.window(index);
        double[] scales = windows.scales();
        for (int u = 0; u < used.length; u++) {
            into[at + u] = values[used[u]] * scales[used[u]];
        }
    }

    private static Space.Window window(int length, Windows windows, int[] used, Matrix map, int firstRow) {
        double[] centre = new double[used.length];
        Matrix own = Matrix.zeros(used.length, map.columns());
        for (int u = 0; u < used.length; u++) {
            centre[u] = windows.centre()[used[u]];
            for (int d = 0; d < map.columns(); d++) {
                own.set(u, d, map.get(firstRow + u, d) * windows.scales()[used[u]]);
            }
        }
        return new Space.Window(length, used, centre, own);
    }

    /** The principal axes, by two steps of subspace iteration with a few spare directions. */
    private static Matrix leadingAxes(Matrix scaled) {
        int tried = Math.min(DIMENSIONS + 4, Math.min(scaled.rows(), scaled.columns()));
        Matrix axes = scaled.selectColumns(Rows.spaced(scaled.columns(), tried));
        for (int step = 0; step < 2; step++) {
            axes = scaled.timesTranspose(axes.transposeTimes(scaled)).orthonormal();
        }
        Matrix turn = Eigen.of(axes.transposeTimes(scaled).rowGram()).vectors();
        return axes.times(turn.firstColumns(Math.min(DIMENSIONS, turn.columns())));
    }

    /** The map after which the points' usual move has a length of 1, and is much the same in all directions. */
    private static Matrix whitening(Matrix points) {
        int lag = Windows.lag(MOVE_STEPS, points.columns());
        Matrix moves = Matrix.zeros(points.rows(), points.columns() - lag);
        for (int i = 0; i < moves.data().length; i++) {
            moves.data()[i] = points.data()[i + lag * points.rows()] - points.data()[i];
        }
        double[] lengths = moves.squaredColumnNorms();
        double most = Quantiles.at(lengths, USUAL_MOVE);
        Arrays.setAll(lengths, i -> Math.sqrt((lengths[i] > most ? most / lengths[i] : 1) / (2 * lengths.length)));
        Eigen eigen = Eigen.of(moves.scaleColumns(lengths).rowGram());
        double[] noise = Arrays.stream(eigen.values())
                .map(value -> Math.max(value, 0) + 1e-3)
                .toArray();
        double granted = SHRINK * Arrays.stream(noise).average().orElse(0);
        double total =
                Arrays.stream(noise).map(value -> value / (value + granted)).sum();
        return eigen.vectors()
                .scaleColumns(Arrays.stream(noise)
                        .map(value -> 1 / Math.sqrt((value + granted) * total))
                        .toArray());
    }
}
