package dev.subspan.engine.assign;

import dev.subspan.engine.regime.Subspace;
import dev.subspan.linalg.FloatMatrix;
import dev.subspan.linalg.QuickLog;
import dev.subspan.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Measures a block of samples against all regimes with one matrix product. Single precision is enough to choose among
 * them; the distance that is reported and learned from is worked out in full.
 */
public final class Scorer {

    /** The model changes only after each block of this many samples. */
    public static final int BLOCK = 16;

    /** So many samples' sums of squares are taken side by side. */
    private static final int LANES = 4;

    /** A cost that rounding could move by more nats than this is worked out in full. */
    private static final double TOLERANCE = 0.02;

    /** However many channels there are, a distance that keeps this share of the squared lengths is good enough. */
    private static final double AMPLE_SHARE = 0.125;

    private static final ThreadLocal<float[]> PRODUCTS = ThreadLocal.withInitial(() -> new float[0]);

    private static final ThreadLocal<float[]> BLOCKS = ThreadLocal.withInitial(() -> new float[0]);

    private final Subspace[] subspaces;
    private final int width;

    /**
     * Columns for a sample z with a 1 appended. Each regime has one that gives |z − u|² − |z|² for its mean u, and then
     * one for each entry of A'(z − u), where A is its projector.
     */
    private final FloatMatrix stacked;

    private final double[] meanLengths;

    /** A distance is a difference of squared lengths, and is trusted while it keeps this share of them. */
    private final double leastShare;

    /** Costs, as a row of regimes for each sample. */
    public record Fits(Subspace[] subspaces, double[][] rows, double[] costs) {

        public double cost(int sample, int regime) {
            return costs[sample * subspaces.length + regime];
        }

        public int best(int sample) {
            int best = 0;
            for (int j = 1; j < subspaces.length; j++) {
                best = cost(sample, j) < cost(sample, best) ? j : best;
            }
            return best;
        }
    }

    public Scorer(List<Subspace> fitted) {
        subspaces = fitted.toArray(Subspace[]::new);
        width = subspaces[0].shape().width();
        int columns = 0;
        for (Subspace subspace : subspaces) {
            columns += 1 + subspace.dimension();
        }
        float[] data = new float[(width + 1) * columns];
        meanLengths = new double[subspaces.length];
        int at = 0;
        for (int j = 0; j < subspaces.length; j++) {
            Subspace subspace = subspaces[j];
            double[] mean = subspace.shape().mean();
            meanLengths[j] = Vectors.dot(mean, mean);
            at = addColumn(data, at, -2, mean, 0, meanLengths[j]);
            for (int axis = 0; axis < subspace.dimension(); axis++) {
                double[] projector = subspace.projector().data();
                at = addColumn(data, at, 1, projector, axis * width, -subspace.projectedMean()[axis]);
            }
        }
        stacked = new FloatMatrix(width + 1, columns, data);
        double rounding = Math.ulp(1f) / 2 * Math.sqrt(width);
        leastShare = Math.min(AMPLE_SHARE, rounding * Subspace.steepness(width) / TOLERANCE);
    }

    /**
     * The fits of up to a block of rows in standard units.
     *
     * @param firstSlot the first row's place in its block. A sample is always multiplied in the same place of a product
     *     of the same shape, so that not even rounding depends on how the stream was cut into calls.
     */
    public Fits fits(double[][] rows, int firstSlot) {
        Fits fits = new Fits(subspaces, rows, new double[rows.length * subspaces.length]);
        double[] lengths = new double[rows.length];
        float[] block = BLOCKS.get();
        if (block.length != BLOCK * (width + 1)) {
            block = new float[BLOCK * (width + 1)];
            BLOCKS.set(block);
        }
        Arrays.fill(block, 0);
        for (int i = 0; i < rows.length; i++) {
            double[] z = rows[i];
            lengths[i] = Vectors.dot(z, z);
            for (int c = 0; c < width; c++) {
                block[c * BLOCK + firstSlot + i] = (float) z[c];
            }
            block[width * BLOCK + firstSlot + i] = 1;
        }
        float[] products = multiply(block);
        float[] projected = new float[BLOCK];
        int start = 0;
        for (int j = 0; j < subspaces.length; j++) {
            int end = start + (1 + subspaces[j].dimension()) * BLOCK;
            for (int slot = firstSlot / LANES * LANES; slot < firstSlot + rows.length; slot += LANES) {
                sumSquares(products, start + BLOCK + slot, end, projected, slot);
            }
            fill(fits, j, lengths, products, start + firstSlot, projected, firstSlot);
            start = end;
        }
        return fits;
    }

    private void fill(Fits fits, int j, double[] lengths, float[] products, int start, float[] projected, int slot) {
        Subspace subspace = subspaces[j];
        double slack = subspace.slack();
        double base = subspace.baseCost();
        double steepness = Subspace.steepness(width);
        double meanLength = meanLengths[j];
        double[] costs = fits.costs;
        int count = subspaces.length;
        int doubtful = 0;
        // A call in this loop would halve its speed, so the doubtful are left for the next.
        for (int i = 0; i < lengths.length; i++) {
            double padded = lengths[i] + slack + (products[start + i] - (double) projected[slot + i]);
            // A gap leaves nothing finite, and nor does a value beyond single precision.
            if (padded < Double.POSITIVE_INFINITY && padded > leastShare * (lengths[i] + meanLength)) {
                costs[i * count + j] = base + steepness * QuickLog.of(padded);
            } else {
                doubtful |= 1 << i;
            }
        }
        for (; doubtful != 0; doubtful &= doubtful - 1) {
            int i = Integer.numberOfTrailingZeros(doubtful);
            costs[i * count + j] = subspace.fit(fits.rows[i]).cost();
        }
    }

    private float[] multiply(float[] block) {
        float[] products = PRODUCTS.get();
        if (products.length < BLOCK * stacked.columns()) {
            products = new float[BLOCK * stacked.columns()];
            PRODUCTS.set(products);
        }
        stacked.premultiply(block, products);
        return products;
    }

    private int addColumn(float[] data, int at, double factor, double[] source, int from, double last) {
        for (int c = 0; c < width; c++) {
            data[at + c] = (float) (factor * source[from + c]);
        }
        data[at + width] = (float) last;
        return at + width + 1;
    }

    private static void sumSquares(float[] products, int from, int to, float[] sums, int slot) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;

        for (int at = from; at < to; at += BLOCK) {
            a += products[at] * products[at];
            b += products[at + 1] * products[at + 1];
            c += products[at + 2] * products[at + 2];
            d += products[at + 3] * products[at + 3];
        }
        sums[slot] = a;
        sums[slot + 1] = b;
        sums[slot + 2] = c;
        sums[slot + 3] = d;
    }
}
