package dev.subspan.engine.describe;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.state.DynamicsState;
import java.util.Arrays;
import java.util.List;

/** Turns each sample into a lagged sample, and each hop of samples into its statistics. */
public final class Describer {
    public static final int LEVEL = 0;
    public static final int VARIANCE = 1;
    static final int FIRST_BAND = 2;

    /** After the bands comes the detail's square, and then the signed square and the size of the detail and of some bands. */
    static final int FORMS = 2;

    static final int SQUARE = 0;

    static final int SIGNED = 1;
    static final int SIZE = 2;

    /** Further back than any band reaches. */
    private static final int PRIMED = 48;

    /** A smallest step below this share of a channel's value is its resolution, and not a switch. */
    private static final double LAST_DIGIT = 0.01;

    /** A reading that flickers is measured against so many of its steps, beside which one is too slight to count. */
    private static final double DIGITS = 20;

    private final Plan plan;
    private final int width;
    private final Bands bands;

    /** The hop's sums so far. Levels are summed as distances from the origin, which keeps a large offset from rounding. */
    private final double[][] sums;

    private final double[] origin;
    private final double[] seen;

    public Describer(Plan plan, int width) {
        this.plan = plan;
        this.width = width;
        bands = new Bands(plan, width);
        sums = new double[plan.statistics()][width];
        origin = new double[width];
        seen = new double[width];
    }

    /** The state may be of fewer channels. */
    public Describer(DynamicsState.Describer state, int width) {
        this(Plan.of(state), width);
        List<double[]> memory = state.memory();
        List<double[]> own = arrays();
        for (int i = 0; i < memory.size(); i++) {
            System.arraycopy(memory.get(i), 0, own.get(i), 0, memory.get(i).length);
        }
    }

    public Plan plan() {
        return plan;
    }

    public DynamicsState.Describer state() {
        return new DynamicsState.Describer(
                plan.octaves(),
                plan.halved(),
                plan.lags(),
                plan.partners(),
                plan.formed(),
                arrays().stream().map(double[]::clone).toList());
    }

    /** Makes up a past from the mirror image of a stream's first rows, or its start would look like a regime of its own. */
    public void prime(List<double[]> rows, long position) {
        for (int i = Math.min(PRIMED, rows.size() - 1); i > 0; i--) {
            bands.add(rows.get(i), position - i);
        }
    }

    /**
     * For each channel, the least spread that it is measured against. A reading that flickers in its last digit has no other
     * spread, and each digit would pass for a regime.
     */
    public double[] leastSpreads() {
        double[] spreads = new double[width];
        Arrays.setAll(
                spreads,
                c -> bands.takesSingleSteps(c) && bands.quantum()[c] < LAST_DIGIT * Math.abs(bands.last()[c])
                        ? DIGITS * bands.quantum()[c]
                        : 0);
        return spreads;
    }

    /** Takes the next sample. */
    public Member add(double[] row, long position) {
        bands.add(row, position);
        sumLevels(row);
        for (int b = 0; b < plan.bands(); b++) {
            addSquares(bands.band(b), sums[FIRST_BAND + b]);
        }
        if (plan.formed() > 0) {
            sumForms();
        }
        int lags = plan.lags();
        float[] latest = lags == 0 ? Member.NO_BANDS : new float[width * lags];
        for (int b = 0; b < lags; b++) {
            double[] band = bands.band(b);
            for (int c = 0; c < width; c++) {
                latest[c * lags + b] = Math.abs(band[c]) < Float.MAX_VALUE ? rounded((float) band[c]) : 0;
            }
        }
        return new Member(position, row, latest);
    }

    /** The means since the last call, one channel after another. They are NaN for a channel that sent nothing. */
    public double[] endHop(int samples) {
        int each = plan.statistics();
        double[] statistics = new double[width * each];
        for (int c = 0; c < width; c++) {
            double share = seen[c] == 0 ? Double.NaN : 1.0 / samples;
            for (int s = FIRST_BAND; s < each; s++) {
                statistics[c * each + s] = sums[s][c] * share;
            }
            double offset = sums[LEVEL][c] / seen[c];
            statistics[c * each + LEVEL] = origin[c] + offset;
            statistics[c * each + VARIANCE] = Math.max(0, sums[VARIANCE][c] / seen[c] - offset * offset);
        }
        Arrays.stream(sums).forEach(sum -> Arrays.fill(sum, 0));
        Arrays.fill(seen, 0);
        return statistics;
    }

    /** To seven bits, which is finer than any subspace sees, and halves its stored size. */
    private static float rounded(float band) {
        return Float.intBitsToFloat((Float.floatToRawIntBits(band) + 0x8000) & 0xFFFF0000);
    }

    private void sumLevels(double[] row) {
        double[] last = bands.last();
        double[] levels = sums[LEVEL];
        double[] squares = sums[VARIANCE];
        for (int c = 0; c < width; c++) {
            if (!Double.isNaN(row[c])) {
                origin[c] = seen[c]++ == 0 ? last[c] : origin[c];
                double offset = last[c] - origin[c];
                levels[c] += offset;
                squares[c] += offset * offset;
            }
        }
    }

    private void sumForms() {
        int first = FIRST_BAND + plan.bands();
        double[] detail = bands.detail();
        addSquares(detail, sums[first + SQUARE]);
        for (int f = 0; f <= plan.formed(); f++) {
            double[] wave = f == 0 ? detail : bands.band(f - 1);

            double[] signed = sums[first + FORMS * f + SIGNED];
            double[] sizes = sums[first + FORMS * f + SIZE];
            for (int c = 0; c < width; c++) {
                double size = Math.abs(wave[c]);

                signed[c] += wave[c] * size;
                sizes[c] += size;
            }
        }
        for (int back = 1; back <= plan.partners(); back++) {
            addProducts(detail, back, sums[first + plan.forms() + back - 1]);
        }
    }

    private static void addSquares(double[] values, double[] sums) {
        for (int c = 0; c < values.length; c++) {
            sums[c] += values[c] * values[c];
        }
    }

    /** Adds the product of each channel's value with that of the channel so many places before it, as if they stood in a ring. */
    private static void addProducts(double[] values, int back, double[] sums) {
        for (int c = 0; c < values.length; c++) {
            sums[c] += values[c] * values[c < back ? c - back + values.length : c - back];
        }
    }

    private List<double[]> arrays() {
        List<double[]> arrays = bands.memory();
        arrays.addAll(List.of(origin, seen));
        arrays.addAll(Arrays.asList(sums));
        arrays.add(bands.quantum());
        return arrays;
    }
}
