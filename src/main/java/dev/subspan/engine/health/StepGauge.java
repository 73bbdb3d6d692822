package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds channels that move much more or much less than they did: added noise, or a wave that dies down or changes its pace. */
final class StepGauge implements Gauge {
    private static final int[] LAGS = {1, 4, 16};
    private static final int LONGEST_LAG = 16;
    private static final double SLOW = 32;
    private static final double FAST = 6;

    /** A step counts as at most this many usual ones, so that a glitch or a change of regime is soon forgotten. */
    private static final double LARGEST = 6;

    /** A step counts as at least this share of a usual one, so that its logarithm is finite. */
    private static final double SMALLEST = 0.02;

    /** The usual step of a channel that stands still. */
    private static final float STILL = 1e-4f;

    /** The limits of the logarithm of the steps' size are at least these, and these multiples of the healthy extremes. */
    private static final double LEAST_FALL = 1;

    private static final double LEAST_RISE = 0.7;
    private static final double FALL_MARGIN = 2;
    private static final double RISE_MARGIN = 1.6;

    /** A standard deviation of noise, over the mean size of its steps. */
    private static final double DEVIATION_PER_STEP = Math.sqrt(Math.PI) / 2;

    private final BaselineState.Steps limits;
    private final int width;

    /** The latest points, the newest first. */
    private final double[] past;

    private final double[] slow;
    private final double[] fast;

    StepGauge(BaselineState.Steps limits, int width) {
        this.limits = limits;
        this.width = width;
        past = new double[LONGEST_LAG * width];
        Arrays.fill(past, Double.NaN);
        slow = new double[LAGS.length * width];
        Arrays.fill(slow, 1);
        fast = slow.clone();
    }

    static BaselineState.Steps fit(Mixture mixture, List<List<Mixture.Placed>> runs, double[] leeway) {
        int width = mixture.width();
        int size = LAGS.length * width;
        List<float[]> usual = usual(mixture, runs, usual(mixture, runs, List.of()));
        float[] least = new float[size];
        float[] most = new float[size];
        var limits = new BaselineState.Steps(usual, least, most);
        double[] lowest = new double[size];
        Arrays.fill(lowest, 1);
        double[] highest = lowest.clone();
        for (List<Mixture.Placed> run : runs) {
            StepGauge gauge = new StepGauge(limits, width);
            for (Mixture.Placed sample : run) {
                gauge.average(sample);
                Arrays.setAll(lowest, i -> Math.min(lowest[i], gauge.slow[i]));
                Arrays.setAll(highest, i -> Math.max(highest[i], gauge.slow[i]));
            }
        }
        for (int i = 0; i < size; i++) {
            // A drifting channel's long steps are its drift.
            boolean drifts = i >= width && leeway[i % width] > 0;
            least[i] =
                    drifts ? Float.NEGATIVE_INFINITY : (float) Math.min(-LEAST_FALL, FALL_MARGIN * Math.log(lowest[i]));
            most[i] =
                    drifts ? Float.POSITIVE_INFINITY : (float) Math.max(LEAST_RISE, RISE_MARGIN * Math.log(highest[i]));
        }
        return limits;
    }

    /** Each component's mean steps. A first estimate, if there is one, caps them. */
    private static List<float[]> usual(Mixture mixture, List<List<Mixture.Placed>> runs, List<float[]> first) {
        int width = mixture.width();
        double[][] sums = new double[mixture.size()][LAGS.length * width];
        double[][] counts = new double[mixture.size()][LAGS.length * width];
        for (List<Mixture.Placed> run : runs) {
            for (int t = 0; t < run.size(); t++) {
                int k = run.get(t).component();
                for (int l = 0; l < LAGS.length && LAGS[l] <= t; l++) {
                    for (int c = 0, i = l * width; c < width; c++, i++) {
                        double step = Math.abs(
                                run.get(t).point()[c] - run.get(t - LAGS[l]).point()[c]);
                        if (!Double.isNaN(step)) {
                            sums[k][i] += first.isEmpty()
                                    ? Math.min(step, LARGEST)
                                    : Math.min(step, LARGEST / 2 * first.get(k)[i]);
                            counts[k][i]++;
                        }
                    }
                }
            }
        }
        List<float[]> usual = new ArrayList<>();
        for (int k = 0; k < sums.length; k++) {
            float[] steps = new float[sums[k].length];
            for (int i = 0; i < steps.length; i++) {
                steps[i] = (float) Math.max(STILL, sums[k][i] / Math.max(1, counts[k][i]));
            }
            usual.add(steps);
        }
        return usual;
    }

    @Override
    public double follow(Mixture.Placed sample) {
        average(sample);
        double worst = 0;
        for (int i = 0; i < slow.length; i++) {
            worst = Math.max(worst, excess(i));
        }
        return worst;
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        double[] excesses = new double[width];
        int[] shown = new int[width];
        for (int i = 0; i < slow.length; i++) {
            if (excess(i) > excesses[i % width]) {
                excesses[i % width] = excess(i);
                shown[i % width] = i;
            }
        }
        float[] usual = limits.usual().get(latest.component());
        return Arrays.stream(Rows.worst(excesses, Deviation.MOST))
                .filter(c -> excesses[c] >= 0.8 * Arrays.stream(excesses).max().orElse(0))
                .mapToObj(c -> new Finding(
                        c,
                        DEVIATION_PER_STEP * usual[shown[c]],
                        DEVIATION_PER_STEP * usual[shown[c]] * slow[shown[c]],
                        Deviation.Measure.SPREAD))
                .toList();
    }

    @Override
    public void forgetFault() {
        Arrays.fill(past, Double.NaN);
        Arrays.fill(slow, 1);
        Arrays.fill(fast, 1);
    }

    @Override
    public Deviation.Measure measure() {
        return Deviation.Measure.SPREAD;
    }

    @Override
    public List<double[]> memory() {
        return List.of(past, slow, fast);
    }

    private void average(Mixture.Placed sample) {
        float[] usual = limits.usual().get(sample.component());
        double[] point = sample.point();
        for (int l = 0; l < LAGS.length; l++) {
            for (int c = 0, i = l * width; c < width; c++, i++) {
                double step = Math.abs(point[c] - past[(LAGS[l] - 1) * width + c]);
                double ratio = Double.isNaN(step) || (step == 0 && usual[i] <= STILL)
                        ? 1
                        : Math.max(SMALLEST, Math.min(LARGEST, step / usual[i]));
                slow[i] += (ratio - slow[i]) / SLOW;
                fast[i] += (ratio - fast[i]) / FAST;
            }
        }
        System.arraycopy(past, 0, past, width, past.length - width);
        System.arraycopy(point, 0, past, 0, width);
    }

    /** The fast average must go at least half as far, so that a departure ends soon after its cause. */
    private double excess(int i) {
        double ratio = slow[i] > 1 ? Math.min(slow[i], fast[i] * fast[i]) : Math.max(slow[i], fast[i] * fast[i]);
        // Most ratios are too near the usual to be worth a logarithm.
        if (ratio > 0.75 && ratio < 1.33) {
            return 0;
        }
        return Math.log(ratio) / (slow[i] > 1 ? limits.most()[i] : limits.least()[i]);
    }
}
