package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.BaselineState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the fewest channels that explain a residual, and what they should have been. */
final class Blame {
    /** Channels explain a residual if they leave this share of its squared distance, beside what noise does. */
    private static final double LEFT = 0.2;

    private Blame() {}

    static List<Gauge.Finding> of(Mixture mixture, Mixture.Placed sample, BaselineState.Limit limit) {
        double[] residual = sample.point().clone();
        Rows.add(residual, -1, mixture.mean(sample.component()));
        return of(mixture, sample.component(), residual, limit.usual() * limit.usual());
    }

    /** The noise is the squared distance that a healthy residual has. */
    static List<Gauge.Finding> of(Mixture mixture, int component, double[] residual, double noise) {
        Ellipsoid ellipsoid = mixture.ellipsoid(component);
        double[] rest = residual.clone();
        Ellipsoid.Fit fit = ellipsoid.fit(rest);
        double enough = noise + LEFT * (fit.distance() - noise);
        List<Integer> blamed = new ArrayList<>();
        boolean explained = false;
        while (!explained && blamed.size() < Math.min(Deviation.MOST, rest.length)) {
            Ellipsoid.Fit last = fit;
            int worst = Rows.least(IntStream.range(0, rest.length)
                    .mapToDouble(c -> Double.isNaN(rest[c]) ? 1 : -ellipsoid.share(last, c))
                    .toArray());
            if (Double.isNaN(rest[worst])) {
                break;
            }
            blamed.add(worst);
            rest[worst] = Double.NaN;
            fit = ellipsoid.fit(rest);
            explained = fit.distance() - blamed.size() <= enough;
        }
        // Where the other channels are sound, they say what these should be. Otherwise the healthy mean does.
        double[] expected = explained ? fit.filled() : new double[rest.length];
        double[] mean = mixture.mean(component);
        return blamed.stream()
                .map(c -> new Gauge.Finding(c, mean[c] + expected[c], mean[c] + residual[c], Deviation.Measure.LEVEL))
                .toList();
    }
}
