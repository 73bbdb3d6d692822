package dev.subspan.engine.regime;

import dev.subspan.engine.channel.Rows;
import dev.subspan.linalg.Matrix;
import dev.subspan.linalg.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A shape read as an affine subspace plus even noise. The squared distance of a sample is the LRS cost (x − u)' D
 * (x − u) in its limit p → 0, where D = (I − A A') / noise is the inverse covariance and A has a column for each
 * dimension of the subspace.
 */
public final class Subspace {

    private static final int MOST_DIMENSIONS = 18;

    /** Variance, in standard units, that every direction is granted. */
    private static final double FLOOR = 0.003;

    private static final double SHRINK = 1;

    /** Degrees of freedom of the Student-t cost: one wild sample must not outvote its neighbours. */
    private static final double TAILS = 4;

    private final Shape shape;
    private final Matrix projector;
    private final double[] projectedMean;
    private final double floor;
    private final double noise;
    private final double logDeterminant;
    private final double baseCost;

    public Subspace(Shape shape) {
        this.shape = shape;
        int width = shape.width();
        double[] spectrum = shape.spectrum();
        floor = FLOOR + SHRINK * Math.min(1, shape.totalVariance() / width) / shape.weight();
        int dimension = 0;
        double rest = shape.totalVariance();
        double tail = rest / width;
        int most = (int) Math.min(Math.min(spectrum.length, width - 1), Math.min(MOST_DIMENSIONS, shape.weight() / 3));
        for (int j = 1; j <= most; j++) {
            rest = Math.max(0, rest - spectrum[j - 1]);
            double level = rest / (width - j) * shape.weight() / (shape.weight() - j - 1);
            // Pure noise has eigenvalues up to this Marchenko-Pastur edge.
            double edge = Math.pow(1 + Math.sqrt((width - j) / shape.weight()), 2);
            if (spectrum[j - 1] > 1.1 * edge * level + floor / 2) {
                dimension = j;
                tail = level;
            }
        }
        noise = tail + floor;
        double[] gains = new double[dimension];
        double logs = (width - dimension) * Math.log(noise);
        for (int j = 0; j < dimension; j++) {
            // The cap keeps I − A'A invertible when a channel is missing.
            double variance = Math.min(spectrum[j] + floor, noise * 1e10);
            gains[j] = Math.sqrt(1 - noise / variance);
            logs += Math.log(variance);
        }
        logDeterminant = logs;
        baseCost = logs / 2 - steepness(width) * Math.log(TAILS * noise);
        projector = shape.axes().firstColumns(dimension).scaleColumns(gains);
        projectedMean = Rows.project(projector, shape.mean());
    }

    /** A sample's squared distance, and its cost in nats. */
    public record Fit(double distance, double cost) {}

    public Shape shape() {
        return shape;
    }

    public Matrix projector() {
        return projector;
    }

    public double[] projectedMean() {
        return projectedMean;
    }

    public int dimension() {
        return projector.columns();
    }

    public double noise() {
        return noise;
    }

    /** Whether the noise that was measured here is many times the other's. The floor that both are granted would hide that. */
    public boolean isNoisier(Subspace other, double times) {
        return noise - floor > times * (other.noise - other.floor + FLOOR / 10);
    }

    /** The squared distance of y = x − u from |y|² and |A'y|². */
    public double distance(double length, double projected) {
        return Math.max(0, length - projected) / noise;
    }

    public double cost(double distance) {
        return cost(distance, logDeterminant, shape.width());
    }

    /** The same as {@code fit(z).distance()}. */
    public double distance(double[] z) {
        double[] y = centred(z, Rows.NONE);
        double length = Vectors.dot(y, y);
        return Double.isNaN(length) ? fit(z).distance() : distance(length, Rows.squaredProjection(projector, y));
    }

    /** A complete sample costs this, plus the steepness times the logarithm of the slack plus |y|² − |A'y|². */
    public double baseCost() {
        return baseCost;
    }

    public static double steepness(int channels) {
        return (TAILS + channels) / 2;
    }

    public double slack() {
        return TAILS * noise;
    }

    /** The fit on the observed channels alone. The distance is scaled up to what all channels would give. */
    public Fit fit(double[] z) {
        int[] missing = Rows.missing(z);
        double[] y = centred(z, missing);
        double logs = logDeterminant;
        if (missing.length > 0) {
            logs += new Gaps(projector, missing).fill(y) - missing.length * Math.log(noise);
        }
        double distance = distance(Vectors.dot(y, y), Rows.squaredProjection(projector, y));
        int seen = Math.max(1, y.length - missing.length);
        return new Fit(distance * ((double) y.length / seen), cost(distance, logs, seen));
    }

    /**
     * The row with its gaps drawn from their distribution given the rest. A draw, unlike the conditional mean alone,
     * carries the conditional covariance into what is learned.
     */
    public double[] complete(double[] z, RandomGenerator random) {
        int[] missing = Rows.missing(z);
        if (missing.length == 0) {
            return z;
        }
        double[] draw = new double[z.length];
        double tail = noise - floor;
        Arrays.setAll(draw, c -> Math.sqrt(tail) * random.nextGaussian());
        for (int j = 0; j < dimension(); j++) {
            double amount = Math.sqrt(shape.spectrum()[j] - tail) * random.nextGaussian();
            Rows.addColumn(draw, amount, shape.axes(), j);
        }
        double[] y = new double[z.length];
        Arrays.setAll(y, c -> Double.isNaN(z[c]) ? 0 : z[c] - shape.mean()[c] - draw[c]);
        new Gaps(projector, missing).fill(y);
        double[] full = z.clone();
        for (int c : missing) {
            full[c] = shape.mean()[c] + draw[c] + y[c];
        }
        return full;
    }

    /** For each observed channel: how much of the squared distance would go if it alone were mended, and its value then. */
    public record Blame(double[] shares, double[] mended) {}

    public Blame blame(double[] z) {
        int[] missing = Rows.missing(z);
        double[] y = centred(z, missing);
        if (missing.length > 0) {
            new Gaps(projector, missing).fill(y);
        }
        double[] along = Rows.project(projector, y);
        double[] stiffness = new double[y.length];
        Arrays.fill(stiffness, 1);
        for (int j = 0; j < along.length; j++) {
            Rows.addColumn(y, -along[j], projector, j);
            for (int c = 0; c < y.length; c++) {
                stiffness[c] -= projector.get(c, j) * projector.get(c, j);
            }
        }
        double[] mended = new double[y.length];
        for (int c = 0; c < y.length; c++) {
            mended[c] = z[c] - y[c] / Math.max(stiffness[c], 1e-12);
            y[c] = Double.isNaN(z[c]) ? 0 : y[c] * (z[c] - mended[c]) / noise;
        }
        return new Blame(y, mended);
    }

    /**
     * The squared distances of complete rows. A row that helped to make this shape holds itself in place, so a member
     * gets the distance that it would have from the shape of the others.
     */
    public double[] distances(Matrix rows, boolean[] member) {
        Matrix along = projector.transposeTimes(rows);
        double[] offset = projectedMean;
        double[] inverse = new double[offset.length];
        Arrays.setAll(inverse, j -> 1 / (shape.spectrum()[j] + floor - noise));
        double[] distances = new double[rows.columns()];
        for (int i = 0; i < distances.length; i++) {
            double projected = 0;
            double inside = 0;
            for (int j = 0; j < offset.length; j++) {
                double t = along.get(j, i) - offset[j];
                projected += t * t;
                inside += t * t * inverse[j];
            }
            double distance = distance(Rows.squaredGap(rows, i, shape.mean()), projected);
            double freedom = member[i] ? Math.max(1 - (inside + 1) / shape.weight(), 1e-3) : 1;
            distances[i] = inside / freedom + Math.max(0, distance - inside) / (freedom * freedom);
        }
        return distances;
    }

    /** With further rows, whose gaps it fills, after only this share of its own weight is kept. */
    Subspace plus(double[][] rows, double kept, RandomGenerator random) {
        Arrays.setAll(rows, i -> complete(rows[i], random));
        return new Subspace(shape.weighing(kept * shape.weight()).plus(rows));
    }

    /** The mean squared distance of the samples that it was fitted to. */
    public double usualDistance() {
        double projected = 0;
        for (int j = 0; j < dimension(); j++) {
            projected += shape.spectrum()[j] - shape.spectrum()[j] * noise / (shape.spectrum()[j] + floor);
        }
        return distance(shape.totalVariance(), projected);
    }

    private double[] centred(double[] z, int[] missing) {
        double[] y = new double[z.length];
        double[] mean = shape.mean();
        for (int c = 0; c < y.length; c++) {
            y[c] = z[c] - mean[c];
        }
        for (int c : missing) {
            y[c] = 0;
        }
        return y;
    }

    private static double cost(double distance, double logDeterminant, int channels) {
        return logDeterminant / 2 + steepness(channels) * Math.log(1 + distance / TAILS);
    }
}
