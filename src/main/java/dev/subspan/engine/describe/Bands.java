package dev.subspan.engine.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Splits each channel into octaves, by sums and differences of lagged samples (an undecimated Haar transform). A few
 * bands reach as far back as dozens of plain lags would.
 */
final class Bands {
    /** A step this many times the largest recent one is held back for a sample, so that a lone spike does not ring. */
    private static final double SPIKE = 4;

    /** The largest recent step fades to a third in 200 samples, but not below the smallest. */
    private static final double PEAK_FADE = 0.995;

    /** It rises by no more than this at a step, or each spike would make room for a larger one. */
    private static final double PEAK_RISE = 1.3;

    /** A step that the next sample confirms is a change, and raises it by up to this. */
    private static final double CONFIRMED_RISE = 4;

    private final Plan plan;
    private final int width;
    private final double[] last;

    /** Negative while a step is being held back. */
    private final double[] peak;

    /** The sum of the steps: the signal without its offset, its gaps and its spikes. */
    private final double[] signal;

    /** For each sum-and-difference, a ring of its inputs that is as long as its lag. */
    private final double[][][] rings;

    /** The smallest step that each channel has taken, or 0 if it has taken none. */
    private final double[] quantum;

    private final double[][] bands;
    private final double[] smooth;
    private final double[] detail;

    Bands(Plan plan, int width) {
        this.plan = plan;
        this.width = width;
        last = new double[width];
        Arrays.fill(last, Double.NaN);
        peak = new double[width];
        quantum = new double[width];
        signal = new double[width];
        smooth = new double[width];
        detail = new double[width];
        bands = new double[plan.bands()][width];
        rings = new double[plan.octaves() + plan.halved()][][];
        Arrays.setAll(rings, r -> new double[r < plan.octaves() ? 1 << r : 2 << (r - plan.octaves())][width]);
    }

    /** The arrays that hold the past, each with a value for each channel. Writing to them restores it. */
    List<double[]> memory() {
        List<double[]> memory = new ArrayList<>(List.of(last, peak, signal));
        Arrays.stream(rings).forEach(ring -> memory.addAll(Arrays.asList(ring)));
        return memory;
    }

    void add(double[] row, long position) {
        for (int c = 0; c < width; c++) {
            double step = row[c] - last[c];
            double size = Math.abs(step);
            if (size > 0 && (size < quantum[c] || quantum[c] == 0)) {
                quantum[c] = size;
            }
            if (size <= SPIKE * peak[c] || (peak[c] < 0 && size >= 0)) {
                signal[c] += step;
                last[c] = row[c];

                double faded = Math.max(quantum[c], Math.abs(peak[c]) * PEAK_FADE);
                peak[c] = Math.max(faded, Math.min(size, (peak[c] > 0 ? PEAK_RISE : CONFIRMED_RISE) * faded));
            } else if (size >= 0) {
                peak[c] = -peak[c] - Double.MIN_NORMAL;
            } else if (Double.isNaN(last[c])) {
                last[c] = row[c];
            }
        }
        System.arraycopy(signal, 0, smooth, 0, width);
        int band = 0;
        for (int octave = 0; octave < plan.octaves(); octave++) {
            split(smooth, rings[octave], position, bands[band++]);
            if (octave < plan.halved()) {
                split(bands[band - 1], rings[plan.octaves() + octave], position, bands[band++]);
            }
        }
        for (int c = 0; c < width; c++) {
            detail[c] = signal[c] - smooth[c];
        }
    }

    /** Whether no recent step of the channel has been twice its smallest. */
    boolean takesSingleSteps(int channel) {
        return Math.abs(peak[channel]) < 1.5 * quantum[channel];
    }

    double[] quantum() {
        return quantum;
    }

    /** The latest value of each channel in a band; band 0 is the fastest. */
    double[] band(int band) {
        return bands[band];
    }

    /** The latest value of each channel, less its slow mean. */
    double[] detail() {
        return detail;
    }

    /** The latest value of each channel that was neither missing nor a spike. */
    double[] last() {
        return last;
    }

    /** Leaves the mean of the input and its lagged self in the input, and half their difference in the output. */
    private static void split(double[] input, double[][] ring, long position, double[] output) {
        double[] lagged = ring[(int) (position & (ring.length - 1))];
        for (int c = 0; c < input.length; c++) {
            double now = input[c];
            output[c] = (now - lagged[c]) / 2;
            input[c] = (now + lagged[c]) / 2;
            lagged[c] = now;
        }
    }
}
