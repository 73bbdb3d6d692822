package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds small lasting shifts, by a moving average of the residuals (a MEWMA chart). An average is slow to forget, so a CUSUM
 * test clears it as soon as the latest samples clearly have no shift.
 */
final class ShiftGauge implements Gauge {
    /** The nats by which the latest samples must speak against a shift. */
    private static final double ENDED = 8;

    /** A sample counts as if it were at most this much further out than usual, so that a few far ones are no shift. */
    private static final double FURTHEST = 3;

    /** One channel explains an average if it accounts for this share of its squared distance. */
    private static final double ALONE = 0.5;

    /** What the gauges of all streams share. */
    record Shape(BaselineState.Span span, Ellipsoid ofMeans, Ellipsoid ofSamples, BaselineState.Limit sudden) {}

    private final Mixture mixture;
    private final Shape shape;
    private final double[] mean;

    /** For blame: averages of the residuals over their variances, and of the inverse variances. */
    private final double[] residual;

    private final double[] precision;
    private final double[] against = new double[1];
    private boolean ended;

    ShiftGauge(Mixture mixture, Shape shape) {
        this.mixture = mixture;
        this.shape = shape;
        mean = new double[mixture.width()];
        residual = new double[mixture.width()];
        precision = new double[mixture.width()];
    }

    static double weight(Mixture.Placed sample, BaselineState.Limit sudden) {
        return Math.min(1, Math.min(sudden.usual() + FURTHEST, sudden.most()) / sample.distance());
    }

    /** Whether the latest sample cleared the average. */
    boolean hasJustEnded() {
        return ended;
    }

    @Override
    public double follow(Mixture.Placed sample) {
        ended = false;
        double rate = 1.0 / shape.span().samples();
        double weight = weight(sample, shape.sudden());
        double[] adjusted = sample.adjusted();
        double[] inverses = mixture.inverseVariances(sample.component());
        for (int c = 0; c < mean.length; c++) {
            mean[c] += rate * (weight * adjusted[c] - mean[c]);
            residual[c] += rate * (inverses[c] * sample.residual()[c] - residual[c]);
            precision[c] += rate * (inverses[c] - precision[c]);
        }
        double excess = Gauge.excess(
                Math.sqrt(shape.ofMeans().fit(mean).distance()), shape.span().limit());
        if (excess < 0.5) {
            against[0] = 0;
            return excess;
        }
        Ellipsoid.Fit shift = shape.ofSamples().fit(mean);
        against[0] = Math.max(0, against[0] + shift.distance() / 2 - weight * Vectors.dot(shift.pull(), adjusted));
        if (against[0] > ENDED) {
            memory().forEach(values -> Arrays.fill(values, 0));
            ended = true;
            return 0;
        }
        return excess;
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        double[] shift = new double[mean.length];
        Arrays.setAll(shift, c -> precision[c] > 0 ? residual[c] / precision[c] : 0);
        List<Finding> found = Blame.of(
                mixture,
                latest.component(),
                shift,
                mean.length / (2.0 * shape.span().samples()));
        return found.size() < 2
                ? found
                : alone(found.get(0).channel(), latest.component()).orElse(found);
    }

    /** Passages and loads also move an average, which its covariance knows. By that, one channel's shift may explain it. */
    private Optional<List<Finding>> alone(int channel, int component) {
        double[] unit = new double[mean.length];
        unit[channel] = 1;
        double[] response = mixture.ellipsoid(component).fit(unit).pull();
        double[] noise = mixture.noise(component);
        Arrays.setAll(response, c -> response[c] * noise[c]);
        Ellipsoid.Fit along = shape.ofMeans().fit(response);
        double size = Vectors.dot(along.pull(), mean) / along.distance();
        double expected = mixture.mean(component)[channel];
        return size * size * along.distance()
                        > ALONE * shape.ofMeans().fit(mean).distance()
                ? Optional.of(List.of(new Finding(channel, expected, expected + size, Deviation.Measure.LEVEL)))
                : Optional.empty();
    }

    @Override
    public List<double[]> memory() {
        return List.of(mean, residual, precision, against);
    }
}
