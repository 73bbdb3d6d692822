package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds a steady wave, of any length, that stops or changes its frequency. It times the channel's rises from low to high. */
final class WaveGauge implements Gauge {
    private static final int FEWEST_CYCLES = 6;

    /** A wave is steady if most of its cycles are within this factor of the median. */
    private static final double STEADY = 1.3;

    private static final double MOST_CYCLES = 0.85;

    /** Noise rises at random, but by chance often after a few samples. */
    private static final double SHORTEST_PERIOD = 4;

    /** The period is the median of so many cycles, so that a glitch or a missed rise does not move it. */
    private static final int CYCLES = 5;

    /** The least change of period that departs, as a logarithm, and the limits as multiples of what was seen. */
    private static final double LEAST_CHANGE = 0.12;

    private static final double MARGIN = 2;

    private static final int WAIT = 0;
    private static final int IS_LOW = 1;
    private static final int HAS_RISEN = 2;
    private static final int LAST = 3;

    private final BaselineState.Wave wave;
    private final double[] phase = new double[4];
    private final double[] cycles = new double[CYCLES];
    private double period;

    WaveGauge(BaselineState.Wave wave) {
        this.wave = wave;
        Arrays.fill(cycles, wave.period());
        period = Double.NaN;
    }

    static Optional<BaselineState.Wave> fit(List<List<Mixture.Placed>> runs, int components, int channel) {
        Quantiles values =
                Quantiles.of(runs.stream().flatMap(List::stream).mapToDouble(sample -> sample.point()[channel]));
        double bottom = values.at(0.03);
        double range = values.at(0.97) - bottom;
        double low = bottom + 0.3 * range;
        double high = bottom + 0.7 * range;
        List<List<Mixture.Placed>> found = new ArrayList<>();
        for (List<Mixture.Placed> run : runs) {
            WaveGauge gauge = new WaveGauge(new BaselineState.Wave(channel, low, high, run.size(), 1, 1, 1, List.of()));
            for (int t = 0; t < run.size(); t++) {
                if (gauge.endsCycle(run.get(t))) {
                    found.add(run.subList(Math.max(0, t - (int) Math.round(gauge.cycles[0])), t));
                }
            }
        }
        double usual = Quantiles.of(found.stream().mapToDouble(List::size)).median();
        List<List<Mixture.Placed>> steady = found.stream()
                .filter(cycle -> cycle.size() < STEADY * usual && cycle.size() > usual / STEADY)
                .toList();
        if (found.size() < FEWEST_CYCLES || usual < SHORTEST_PERIOD || steady.size() < MOST_CYCLES * found.size()) {
            return Optional.empty();
        }
        int[] all = counts(runs, components);
        int[] cycling = counts(steady, components);
        List<Integer> running = IntStream.range(0, components)
                .filter(k -> 2 * cycling[k] >= all[k])
                .boxed()
                .toList();
        double period = steady.stream().mapToInt(List::size).average().orElseThrow();
        return Optional.of(withRange(new BaselineState.Wave(channel, low, high, period, 1, 1, 1, running), runs));
    }

    private static int[] counts(List<List<Mixture.Placed>> runs, int components) {
        int[] counts = new int[components];
        runs.forEach(run -> run.forEach(sample -> counts[sample.component()]++));
        return counts;
    }

    private static BaselineState.Wave withRange(BaselineState.Wave wave, List<List<Mixture.Placed>> runs) {
        double usual = wave.period();
        double shortest = usual;
        double longest = usual;
        double silence = usual;
        for (List<Mixture.Placed> run : runs) {
            WaveGauge gauge = new WaveGauge(wave);
            for (Mixture.Placed sample : run) {
                gauge.follow(sample);
                shortest = Math.min(shortest, gauge.period);
                longest = Math.max(longest, gauge.period);
                silence = Math.max(silence, gauge.phase[WAIT]);
            }
        }
        return new BaselineState.Wave(
                wave.channel(), wave.low(), wave.high(), usual, shortest, longest, silence, wave.components());
    }

    @Override
    public double follow(Mixture.Placed sample) {
        boolean running = wave.components().contains(sample.component());
        if (endsCycle(sample) || Double.isNaN(period)) {
            period = Quantiles.of(cycles).median();
        }
        if (!running) {
            // A machine may rest for any time where the wave never ran.
            phase[WAIT] = Math.min(phase[WAIT], Math.max(period, wave.period()) * STEADY);
            return 0;
        }
        double seen = Math.abs(Math.log((period > wave.period() ? wave.longest() : wave.shortest()) / wave.period()));
        double change = Math.abs(Math.log(period / wave.period())) / (LEAST_CHANGE + MARGIN * seen);
        return Math.max(change, stopped());
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        return List.of(
                stopped() > 1
                        ? new Finding(wave.channel(), wave.period(), phase[WAIT], Deviation.Measure.STOPPED)
                        : new Finding(wave.channel(), wave.period(), period, Deviation.Measure.PERIOD));
    }

    @Override
    public Deviation.Measure measure() {
        return Deviation.Measure.PERIOD;
    }

    @Override
    public List<double[]> memory() {
        return List.of(phase, cycles);
    }

    private double stopped() {
        return (phase[WAIT] - wave.period()) / (MARGIN * wave.silence());
    }

    private boolean endsCycle(Mixture.Placed sample) {
        double value = sample.point()[wave.channel()];
        if (Double.isNaN(value)) {
            // A long gap hides rises, so the cycle that holds it is not timed.
            phase[LAST] = Double.NaN;
            phase[HAS_RISEN] = Math.max(0, phase[HAS_RISEN] - 2 / wave.period());
            phase[WAIT] = phase[HAS_RISEN] > 0 ? phase[WAIT] + 1 : 0;
            return false;
        }
        phase[WAIT]++;
        double last = phase[LAST];
        phase[LAST] = value;
        if (value < wave.low()) {
            phase[IS_LOW] = 1;
        }
        if (value <= wave.high() || phase[IS_LOW] == 0) {
            return false;
        }
        double sinceRise = Double.isNaN(last) ? 0 : (value - wave.high()) / (value - last);
        boolean timed = phase[HAS_RISEN] > 0;
        if (timed) {
            System.arraycopy(cycles, 0, cycles, 1, CYCLES - 1);
            cycles[0] = phase[WAIT] - sinceRise;
        }
        phase[WAIT] = sinceRise;
        phase[IS_LOW] = 0;
        phase[HAS_RISEN] = 1;
        return timed;
    }
}
