package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Eigen;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.partition.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link Space} that some hops call for, and their points in it.
 *
 * @param clarity the points' variance, in units of their usual movement: near 1 where there is one regime
 */
public record Embedding(Space space, double[][] points, double clarity) {
    /** The brief window's length in hops, at the longer time scale. The broad window is four times as long. */
    static final int LONGEST = 4;
    ;

    /** The shorter time scale is taken if it is this much clearer, as it is where regimes are too brief for the longer. */
    private static final double CLEARER = 1.7;

    /** Regimes that are this clear at the longer time scale are not too brief for it. */
    private static final double CLEAR = 5;

    /** Only so many features count: those that vary most for their jitter. */
    private static final int MOST_FEATURES = 128;

    private static final int BROAD = 4;
    private static final double BROAD_WEIGHT = 0.6;

    /** A feature that is missing from more of the windows is left out, or its silence would pass for a regime. */
    private static final double MOST_GAPS = 0.005;

    private static final int STEPS_A_WINDOW = 4;
    private static final int DIMENSIONS = 12;

    /** A feature counts by this power of the share of its variance that lasts from one window to the next. */
    private static final double LASTING_POWER = 1.5;

    /** Moves beyond these quantiles may be changes of regime, which must not set the unit. */
    private static final double USUAL_JITTER = 0.88;

    private static final double USUAL_MOVE = 0.93;

    /** Points are whitened by their moves over this many brief windows. */
    private static final double MOVE_WINDOWS = 2.5;

    /** So much of the mean move is granted to every direction, or the quietest would count for everything. */
    private static final double SHRINK = 0.75;

    /** Embeds at least four hops at the time scale that suits them. */
    public static Embedding of(Plan plan, List<double[]> hops, List<Creep> creeps) {
        Embedding longer = at(LONGEST, plan, hops, creeps);
        if (longer.clarity > CLEAR) {
            return longer;
        }
        Embedding shorter = at(LONGEST / 2, plan, hops, creeps);
        return shorter.clarity > CLEARER * longer.clarity ? shorter : longer;
    }

    /** Embeds them with a brief window of this many hops. */
    public static Embedding at(int length, Plan plan, List<double[]> hops, List<Creep> creeps) {
        Features features = Features.of(plan, hops);
        boolean[] telling = features.telling(creeps);
        int count = features.count();
        Matrix values = Matrix.zeros(2 * count, hops.size());
        double[] centre = new double[2 * count];
        double[] scales = new double[2 * count];
        double[] powers = new double[2 * count];
        double[] series = new double[hops.size()];
        for (int half = 0; half < 2; half++) {
            int window = half == 0 ? length : BROAD * length;
            if (half == 0 || hops.size() >= 2 * window) {
                describe(features, hops, window, values, half * count);
                for (int f = half * count; f < (half + 1) * count; f++) {
                    boolean heard = gaps(values, f) <= 2 + MOST_GAPS * hops.size();
                    centre[f] = centreRow(values, f, series);
                    scales[f] = heard && telling[f % count]
                            ? (half == 0 ? 1 : BROAD_WEIGHT) * scale(series, window, features, f % count)
                            : 0;
                    powers[f] = scales[f] * scales[f] * Vectors.dot(series, series);
                }
            }
        }
        double least = -Rows.select(
                Arrays.stream(powers).map(power -> -power).toArray(), Math.min(MOST_FEATURES, powers.length) - 1);
        int[] used = IntStream.range(0, scales.length)
                .filter(f -> scales[f] > 0 && powers[f] >= least)
                .toArray();
        Matrix scaled = Matrix.zeros(Math.max(1, used.length), hops.size());
        for (int h = 0; h < hops.size(); h++) {
            for (int u = 0; u < used.length; u++) {
                scaled.set(u, h, (values.get(used[u], h) - centre[used[u]]) * scales[used[u]]);
            }
        }
        Matrix axes = leadingAxes(scaled);
        Matrix reduced = axes.transposeTimes(scaled);
        Matrix whitening = whitening(reduced, (int) (MOVE_WINDOWS * length));
        Matrix weights = axes.times(whitening);
        Matrix[] maps = {Matrix.zeros(count, weights.columns()), Matrix.zeros(count, weights.columns())};
        for (int u = 0; u < used.length; u++) {
            for (int d = 0; d < weights.columns(); d++) {
                maps[used[u] / count].set(used[u] % count, d, weights.get(u, d) * scales[used[u]]);
            }
        }
        Space space = new Space(
                features,
                new Space.Window(length, Arrays.copyOf(centre, count), maps[0]),
                new Space.Window(BROAD * length, Arrays.copyOfRange(centre, count, 2 * count), maps[1]));
        Matrix points = whitening.transposeTimes(reduced);
        return new Embedding(space, points.toColumns(), Math.pow(points.norm(), 2) / hops.size());
    }

    /** Writes the features of the window that is centred on each hop, or of the nearest that is whole. */
    private static void describe(Features features, List<double[]> hops, int window, Matrix values, int firstRow) {
        int length = Math.min(window, hops.size());
        // A long window changes little from hop to hop.
        int stride = Math.max(1, window / STEPS_A_WINDOW);
        double[] column = {};
        for (int h = 0; h < hops.size(); h++) {
            int end = Math.min(hops.size(), Math.max(length, h + 1 + window / 2 + stride / 2));
            column = h % stride == 0 ? features.of(hops.subList(end - length, end)) : column;
            System.arraycopy(column, 0, values.data(), h * values.rows() + firstRow, column.length);
        }
    }

    private static int gaps(Matrix values, int row) {
        int gaps = 0;
        for (int h = 0; h < values.columns(); h++) {
            gaps += Double.isFinite(values.get(row, h)) ? 0 : 1;
        }
        return gaps;
    }

    /** Returns the row's mean, puts that in its gaps, and writes the row less the mean into the series. */
    private static double centreRow(Matrix values, int row, double[] series) {
        double sum = 0;
        int present = 0;
        for (int h = 0; h < series.length; h++) {
            series[h] = values.get(row, h);
            if (Double.isFinite(series[h])) {
                sum += series[h];
                present++;
            }
        }
        double mean = sum / Math.max(1, present);
        for (int h = 0; h < series.length; h++) {
            if (Double.isFinite(series[h])) {
                series[h] -= mean;
            } else {
                series[h] = 0;
                values.set(row, h, mean);
            }
        }
        return mean;
    }

    /** The factor that brings a feature's jitter to 1, and then weighs it by how much of it lasts. */
    private static double scale(double[] series, int window, Features features, int feature) {
        double variance = Vectors.dot(series, series) / series.length;
        if (variance == 0) {
            return 0;
        }
        double least = Math.pow(features.leastChange(feature), 2);
        double noise = jitter(series, window) + least;
        double lasting = Math.max(1e-3, 1 - noise / variance);
        return Math.sqrt(features.weight(feature) * Math.pow(lasting, LASTING_POWER) / noise);
    }

    /** Half the usual squared difference between values this far apart. */
    private static double jitter(double[] series, int wanted) {
        int lag = lag(wanted, series.length);
        int stride = Math.max(Math.max(1, lag / 4), series.length / 96);
        double[] squares = new double[(series.length - lag + stride - 1) / stride];
        for (int i = 0; i < squares.length; i++) {
            double step = series[i * stride + lag] - series[i * stride];
            squares[i] = step * step / 2;
        }
        double most = Rows.select(squares, (int) (USUAL_JITTER * (squares.length - 1)));
        double sum = 0;
        for (double square : squares) {
            sum += Math.min(square, most);
        }
        return sum / squares.length;
    }

    /** The principal axes, by two steps of subspace iteration with a few spare directions. */
    private static Matrix leadingAxes(Matrix scaled) {
        int tried = Math.min(DIMENSIONS + 6, Math.min(scaled.rows(), scaled.columns()));
        Matrix axes = scaled.selectColumns(Rows.spaced(scaled.columns(), tried));
        for (int step = 0; step < 2; step++) {
            axes = scaled.timesTranspose(axes.transposeTimes(scaled)).orthonormal();
        }
        Matrix turn = Eigen.of(axes.transposeTimes(scaled).rowGram()).vectors();
        return axes.times(turn.firstColumns(Math.min(DIMENSIONS, turn.columns())));
    }

    /** The map after which the points' usual move has a length of 1, and is much the same in all directions. */
    private static Matrix whitening(Matrix points, int wanted) {
        int lag = lag(wanted, points.columns());
        Matrix moves = Matrix.zeros(points.rows(), points.columns() - lag);
        Arrays.setAll(moves.data(), i -> points.data()[i + lag * points.rows()] - points.data()[i]);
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

    private static int lag(int wanted, int length) {
        return Math.max(1, Math.min(wanted, length / 3));
    }
}
