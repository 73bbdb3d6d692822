package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Cholesky;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link Space} that some hops call for, and their points in it. There is a point for each step of half a brief window.
 *
 * @param signalToNoise the points' variance, in units of their usual movement: near 1 where there is one regime
 * @param lasting the same, in units of their movement over the longest lag, by which embeddings can be compared
 */
public record Embedding(
        Jumps jumps,
        List<LevelDrift> drifts,
        Space space,
        Steps steps,
        double[][] points,
        double signalToNoise,
        double lasting) {
    /** Points are whitened by their moves over this many steps, so that wander counts for little. */
    static final int MOVE_STEPS = 5;

    /** Below this signal-to-noise ratio the regimes may be too brief for that lag, and a shorter one is tried. */
    private static final double SHOWN = 3.3;

    /** Up to this many channels the long time scale is taken, unless they often jump. */
    private static final int NARROW = 4;

    /** With more it is taken where the short one is not this clear, and it is nearly as clear, as it is with slow waves. */
    private static final double CLEAR = 6;

    private static final double NEARLY = 0.8;

    /** Chance seldom gives one regime this signal-to-noise ratio. */
    private static final double LEAST_CLEAR = 1.7;

    /** Only so many features count: those that vary most for their jitter. */
    private static final int MOST_FEATURES = 128;

    /** The broad window's features have this weight. */
    private static final double BROAD_WEIGHT = 0.15;

    private static final int DIMENSIONS = 16;

    /** Enough points for the axes. */
    private static final int MOST_FITTED = 96;

    /** Moves beyond this quantile may be changes of regime, which must not set the unit. */
    private static final double USUAL_MOVE = 0.93;

    /** So much of the mean move is granted to every direction, or the quietest would count for everything. */
    private static final double SHRINK = 0.75;

    /**
     * Embeds at least four hops at the time scale that suits them.
     *
     * @param uncorrelated whether single samples show what is brief, which windows then need not
     */
    public static Embedding of(Jumps jumps, List<LevelDrift> drifts, boolean uncorrelated) {
        if (!uncorrelated && LevelDrift.areSlowWaves(jumps)) {
            return at(Scale.SLOW, jumps, drifts);
        }
        if (jumps.areFrequent() || uncorrelated || drifts.size() <= NARROW) {
            return at(jumps.areFrequent() ? Scale.SHORT : Scale.LONG, jumps, drifts);
        }
        Embedding shorter = at(Scale.SHORT, jumps, drifts);
        if (shorter.lasting > CLEAR) {
            return shorter;
        }
        Embedding longer = at(Scale.LONG, jumps, drifts);
        return longer.lasting > LEAST_CLEAR && longer.lasting > NEARLY * shorter.lasting ? longer : shorter;
    }

    public static Embedding at(Scale scale, Jumps jumps, List<LevelDrift> drifts) {
        int hops = jumps.hops().size();
        Features features = Features.of(jumps.plan(), jumps.hops(), jumps.leastSpreads());
        Steps steps = new Steps(hops, scale.brief() / 2);
        double[] weights = features.weights(
                scale.isSlow() ? Collections.nCopies(drifts.size(), LevelDrift.BRIEF) : drifts, jumps.leastSpreads());
        List<Windows> windows = new ArrayList<>(List.of(new Windows(features, jumps, scale.brief(), steps, weights)));
        if (scale.broad() > 0 && hops >= 2 * scale.broad()) {
            Arrays.setAll(weights, f -> BROAD_WEIGHT * weights[f]);
            // A broad window changes little from step to step.
            windows.add(new Windows(features, jumps, scale.broad(), new Steps(hops, scale.brief()), weights));
        }
        double least = leastPower(windows);
        int used = windows.stream().mapToInt(each -> each.use(least)).sum();
        Matrix calm = Matrix.zeros(Math.max(1, used), steps.count());
        int broadRow = windows.get(0).used();
        IntStream.range(0, windows.size()).forEach(w -> windows.get(w).write(steps, calm, w * broadRow));
        boolean jumpy = jumps.isBetween(0, hops);
        Matrix scaled = jumpy ? calm.copy() : calm;
        IntStream.range(0, windows.size()).forEach(w -> windows.get(w).addJumps(steps, scaled, w * broadRow));
        Matrix axes = leadingAxes(
                scaled.columns() <= MOST_FITTED
                        ? scaled
                        : scaled.selectColumns(Rows.spaced(scaled.columns(), MOST_FITTED)));
        Matrix reduced = axes.transposeTimes(scaled);
        Matrix still = jumpy ? axes.transposeTimes(calm) : reduced;
        Matrix whitening = whitening(still, MOVE_STEPS);
        Matrix points = whitening.transposeTimes(reduced);
        double lasting = variance(points);
        for (int lag = MOVE_STEPS - 1; lag >= scale.fewestMoveSteps() && variance(points) < SHOWN; lag--) {
            whitening = whitening(still, lag);
            points = whitening.transposeTimes(reduced);
        }
        Matrix map = axes.times(whitening);
        Space space = new Space(
                features,
                windows.get(0).in(map, 0),
                windows.size() > 1 ? windows.get(1).in(map, broadRow) : Space.Window.none(map.columns()));
        return new Embedding(jumps, drifts, space, steps, points.toColumns(), variance(points), lasting);
    }

    public double[] pointOf(int hop) {
        return points[steps.of(hop)];
    }

    private static double variance(Matrix points) {
        return Vectors.dot(points.data(), points.data()) / points.columns();
    }

    private static double leastPower(List<Windows> windows) {
        int features = windows.get(0).powers().length;
        double[] powers = new double[windows.size() * features];
        for (int w = 0; w < windows.size(); w++) {
            System.arraycopy(windows.get(w).powers(), 0, powers, w * features, features);
        }
        return Quantiles.select(powers, Math.max(0, powers.length - MOST_FEATURES));
    }

    /** Columns that span the principal axes, or nearly, by one step of subspace iteration. */
    private static Matrix leadingAxes(Matrix scaled) {
        Matrix axes = scaled.selectColumns(Rows.spaced(scaled.columns(), Math.min(DIMENSIONS, scaled.rows())));
        return scaled.timesTranspose(axes.transposeTimes(scaled)).orthonormal();
    }

    /** The map after which the points' usual move has a length of 1, and is much the same in all directions. */
    private static Matrix whitening(Matrix points, int steps) {
        int lag = Windows.lag(steps, points.columns());
        Matrix moves = Matrix.zeros(points.rows(), points.columns() - lag);
        for (int i = 0; i < moves.data().length; i++) {
            moves.data()[i] = points.data()[i + lag * points.rows()] - points.data()[i];
        }
        double[] lengths = moves.squaredColumnNorms();
        double most = Quantiles.at(lengths, USUAL_MOVE);
        Arrays.setAll(lengths, i -> Math.sqrt((lengths[i] > most ? most / lengths[i] : 1) / (2 * lengths.length)));
        Matrix usual = moves.scaleColumns(lengths);
        Matrix noise = usual.rowGram();
        double granted = SHRINK * (Vectors.dot(usual.data(), usual.data()) / noise.rows() + 1e-3);
        Matrix whitener = Cholesky.of(noise, granted + 1e-3).whitener();
        double total = noise.rows() - granted * Vectors.dot(whitener.data(), whitener.data());
        double[] factors = new double[noise.rows()];
        Arrays.fill(factors, 1 / Math.sqrt(total));
        return whitener.transpose().scaleColumns(factors);
    }
}
