package dev.subspan.engine.health;

import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.BaselineState;
import java.util.Arrays;
import java.util.List;

/** A mixture of Gaussians that covers the healthy samples. It says what each later sample should have been. */
final class Mixture {
    /** So many components, the nearest by their variances alone, are tried with their whole covariances. */
    private static final int TRIED = 3;

    /** In choosing a component, one channel adds at most this to a squared distance, for it may be the faulty one. */
    private static final double MOST_FROM_ONE = 50;

    private final List<Gaussian> components;
    private final int width;

    /**
     * A sample in its likeliest component.
     *
     * @param point NaN in its gaps
     * @param residual the point less the component's mean; in a gap, what the other channels suggest
     * @param adjusted how far each channel is from where the others would put it, in standard deviations of that
     * @param distance Mahalanobis's
     */
    record Placed(int component, double[] point, double[] residual, double[] adjusted, double distance) {}

    private record Gaussian(
            double[] mean, Ellipsoid ellipsoid, double rarity, double[] inverses, double[] logs, double[] noise) {

        static Gaussian of(BaselineState.Component state) {
            int width = state.mean().length;
            Ellipsoid ellipsoid = Ellipsoid.of(state.factors(), width);
            double[] variances = Ellipsoid.variances(state.factors(), width);
            double[] noise = new double[width];
            Arrays.setAll(noise, c -> 1 / Math.sqrt(ellipsoid.precision(c, width)));
            return new Gaussian(
                    state.mean(),
                    ellipsoid,
                    -2 * Math.log(state.share()),
                    Arrays.stream(variances).map(variance -> 1 / variance).toArray(),
                    Arrays.stream(variances).map(Math::log).toArray(),
                    noise);
        }

        double roughCost(double[] point) {
            double cost = rarity;
            for (int c = 0; c < point.length; c++) {
                double apart = point[c] - mean[c];
                double square = apart * apart * inverses[c];
                if (!Double.isNaN(square)) {
                    cost += logs[c] + (square < MOST_FROM_ONE ? square : MOST_FROM_ONE);
                }
            }
            return cost;
        }

        Ellipsoid.Fit fit(double[] point) {
            double[] residual = point.clone();
            Rows.add(residual, -1, mean);
            return ellipsoid.fit(residual);
        }

        double cost(Ellipsoid.Fit fit) {
            double worst = 0;
            for (int c = 0; c < noise.length; c++) {
                worst = Math.max(worst, Math.abs(fit.pull()[c] * noise[c]));
            }
            double spared = Math.max(0, worst * worst - MOST_FROM_ONE);
            return rarity + fit.logDeterminant() + fit.distance() - spared + Math.log1p(spared);
        }
    }

    Mixture(List<BaselineState.Component> state) {
        components = state.stream().map(Gaussian::of).toList();
        width = state.get(0).mean().length;
    }

    int size() {
        return components.size();
    }

    int width() {
        return width;
    }

    double[] mean(int component) {
        return components.get(component).mean();
    }

    Ellipsoid ellipsoid(int component) {
        return components.get(component).ellipsoid();
    }

    /** The inverse of each channel's variance. */
    double[] inverseVariances(int component) {
        return components.get(component).inverses();
    }

    /** Each channel's standard deviation once the others are known. */
    double[] noise(int component) {
        return components.get(component).noise();
    }

    Placed place(double[] point) {
        double[] rough = new double[components.size()];
        for (int k = 0; rough.length > TRIED && k < rough.length; k++) {
            rough[k] = components.get(k).roughCost(point);
        }
        int best = Rows.least(rough);
        Ellipsoid.Fit bestFit = components.get(best).fit(point);
        double least = components.get(best).cost(bestFit);
        rough[best] = Double.MAX_VALUE;
        for (int tried = 1; tried < Math.min(TRIED, rough.length); tried++) {
            int next = Rows.least(rough);
            rough[next] = Double.MAX_VALUE;
            Ellipsoid.Fit fit = components.get(next).fit(point);
            double cost = components.get(next).cost(fit);
            if (cost < least) {
                best = next;
                bestFit = fit;
                least = cost;
            }
        }
        double[] adjusted = bestFit.pull();
        double[] noise = noise(best);
        for (int c = 0; c < width; c++) {
            adjusted[c] *= noise[c];
        }
        return new Placed(best, point, bestFit.filled(), adjusted, Math.sqrt(bestFit.distance()));
    }
}
