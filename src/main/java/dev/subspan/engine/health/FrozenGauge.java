package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a sensor that repeats one value. Each repeat counts by how unlikely it is in its component, so a machine may stand idle. */
final class FrozenGauge implements Gauge {
    /** One repeat adds at most these nats, and the limit is at least so many, so that a short stall of a logger passes. */
    private static final double MOST_SURPRISE = 3;

    private static final double LEAST_LIMIT = 36;

    /** A channel that repeats this share of its values in a component may stand still there for good. */
    private static final double MOSTLY = 0.9;

    /** The limit is this many times the most that was seen. */
    private static final double MARGIN = 3;

    private final BaselineState.Stillness limits;
    private final double[] last;
    private final double[] repeats;
    private final double[] surprise;

    FrozenGauge(BaselineState.Stillness limits) {
        this.limits = limits;
        last = new double[limits.most().length];
        Arrays.fill(last, Double.NaN);
        repeats = new double[last.length];
        surprise = new double[last.length];
    }

    static BaselineState.Stillness fit(Mixture mixture, List<List<Mixture.Placed>> runs) {
        int width = mixture.width();
        int[][] values = new int[mixture.size()][width];
        int[][] same = new int[mixture.size()][width];
        for (List<Mixture.Placed> run : runs) {
            double[] before = new double[width];
            Arrays.fill(before, Double.NaN);
            for (Mixture.Placed sample : run) {
                for (int c = 0; c < width; c++) {
                    double value = sample.point()[c];
                    if (!Double.isNaN(value)) {
                        values[sample.component()][c]++;
                        same[sample.component()][c] += value == before[c] ? 1 : 0;
                        before[c] = value;
                    }
                }
            }
        }
        var limits = new BaselineState.Stillness(new ArrayList<>(), new float[width], new int[width]);
        for (int k = 0; k < mixture.size(); k++) {
            float[] nats = new float[width];
            for (int c = 0; c < width; c++) {
                double chance = (same[k][c] + 1.0) / (values[k][c] + 1);
                nats[c] = chance > MOSTLY ? 0 : (float) Math.min(MOST_SURPRISE, -Math.log(chance));
            }
            limits.surprise().add(nats);
        }
        Arrays.fill(limits.most(), (float) LEAST_LIMIT);
        for (List<Mixture.Placed> run : runs) {
            FrozenGauge gauge = new FrozenGauge(limits);
            for (Mixture.Placed sample : run) {
                gauge.follow(sample);
                for (int c = 0; c < width; c++) {
                    limits.most()[c] = (float) Math.max(limits.most()[c], MARGIN * gauge.surprise[c]);
                    limits.longest()[c] = Math.max(limits.longest()[c], (int) gauge.repeats[c] + 1);
                }
            }
        }
        return limits;
    }

    @Override
    public double follow(Mixture.Placed sample) {
        float[] nats = limits.surprise().get(sample.component());
        double worst = 0;
        for (int c = 0; c < last.length; c++) {
            double value = sample.point()[c];
            if (value == last[c]) {
                repeats[c]++;
                surprise[c] += nats[c];
            } else if (!Double.isNaN(value)) {
                last[c] = value;
                repeats[c] = 0;
                surprise[c] = 0;
            } else {
                // A sensor that has fallen silent is not frozen.
                surprise[c] *= 0.99;
            }
            worst = Math.max(worst, excess(c));
        }
        return worst;
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        return IntStream.range(0, last.length)
                .filter(c -> excess(c) > 0.5)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> -excess(c)))
                .map(c -> new Finding(
                        c,
                        Math.min(limits.longest()[c], Math.ceil((repeats[c] + 1) / excess(c) / MARGIN)),
                        repeats[c] + 1,
                        Deviation.Measure.FROZEN))
                .toList();
    }

    @Override
    public Deviation.Measure measure() {
        return Deviation.Measure.FROZEN;
    }

    @Override
    public List<double[]> memory() {
        return List.of(last, repeats, surprise);
    }

    private double excess(int c) {
        return surprise[c] / limits.most()[c];
    }
}
