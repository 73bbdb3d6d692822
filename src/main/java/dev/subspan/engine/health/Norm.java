package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.state.HealthState;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One regime as it was when healthy, and where its samples have been of late. */
final class Norm {
    /** The samples over which a brief mean, and a lasting one, are taken. */
    static final double BRIEF = 16;

    private static final double LASTING = 128;

    /** A sample moves the means as if it were at most this much further out than usual, so that one spike is no shift. */
    private static final double FURTHEST = 12;

    /** In telling regimes apart, one channel adds at most this to a squared distance, for it may be the faulty one. */
    private static final double MOST_FROM_ONE = 50;

    /** Squares of larger standard values overflow. */
    private static final double LARGEST = 1e60;

    private final boolean passage;
    private final double[] mean;
    private final double[] unit;
    private final double[] logVariances;
    private final NormGauge single;
    private final NormGauge briefGauge;
    private final @Nullable NormGauge lastingGauge;
    private final double[] brief;
    private final double[] lasting;
    private double[] worst;
    private double worstDistance;

    /** What shows a departure best: a recent sample, or a mean of them, with the gauge that it is measured by. */
    record Evidence(Ellipsoid ellipsoid, Ellipsoid.Fit fit) {

        Evidence(NormGauge gauge, double[] point) {
            this(gauge.ellipsoid(), gauge.ellipsoid().fit(point));
        }

        double[] shares() {
            return IntStream.range(0, fit.pull().length)
                    .mapToDouble(c -> ellipsoid.share(fit, c))
                    .toArray();
        }
    }

    Norm(HealthState.Norm state) {
        passage = state.passage();
        mean = state.mean();
        unit = state.unit();
        logVariances = Arrays.stream(unit).map(each -> 2 * Math.log(each)).toArray();
        single = new NormGauge(state.single());
        briefGauge = new NormGauge(state.brief());
        lastingGauge = state.lasting() == null ? null : new NormGauge(state.lasting());
        brief = state.trace().brief().clone();
        lasting = state.trace().lasting().clone();
        worst = state.trace().worst();
        worstDistance = state.trace().worstDistance();
    }

    /** Channels that sent nothing while healthy count for nothing, and so do those that came later. */
    static double[] standard(double[] row, double[] mean, double[] unit) {
        double[] standard = new double[mean.length];
        for (int c = 0; c < mean.length; c++) {
            standard[c] =
                    Double.isNaN(mean[c]) ? 0 : Math.max(-LARGEST, Math.min(LARGEST, (row[c] - mean[c]) / unit[c]));
        }
        return standard;
    }

    HealthState.Norm state() {
        return new HealthState.Norm(
                passage,
                mean,
                unit,
                single.state(),
                briefGauge.state(),
                lastingGauge == null ? null : lastingGauge.state(),
                new HealthState.Trace(brief.clone(), lasting.clone(), worst, worstDistance));
    }

    boolean isPassage() {
        return passage;
    }

    NormGauge single() {
        return single;
    }

    Ellipsoid.Fit fit(double[] row) {
        return single.ellipsoid().fit(standard(row, mean, unit));
    }

    /** The nats that a row costs here. A norm that was fitted to few samples is as much wider as held-out ones were further. */
    double cost(double[] row, Ellipsoid.Fit fit) {
        double widening = Math.max(1, Math.pow(single.usual(), 3) / mean.length);
        double worstShare = 0;
        for (int c = 0; c < mean.length; c++) {
            worstShare = Math.max(worstShare, single.ellipsoid().share(fit, c));
        }
        double distance = Math.max(0, fit.distance() - worstShare) / widening;
        double nats = distance + Math.min(worstShare / widening, MOST_FROM_ONE) + fit.logDeterminant();
        double logWidening = Math.log(widening);
        for (int c = 0; c < mean.length; c++) {
            nats += Double.isNaN(row[c]) ? 0 : logWidening + logVariances[c];
        }
        return nats / 2;
    }

    /** Lets a sample's time pass, in this regime or another. */
    void fade() {
        Arrays.setAll(brief, c -> brief[c] * (1 - 1 / BRIEF));
        worstDistance *= 1 - 1 / BRIEF;
    }

    /** Takes a sample of this regime, and returns the excess of the brief mean. */
    double add(Ellipsoid.Fit fit) {
        double weight = weight(fit) / BRIEF;
        Arrays.setAll(brief, c -> brief[c] + weight * fit.filled()[c]);
        if (fit.distance() >= worstDistance) {
            worst = fit.filled();
            worstDistance = fit.distance();
        }
        return passage ? 0 : briefGauge.excess(brief);
    }

    void addToLasting(Ellipsoid.Fit fit) {
        double weight = weight(fit);
        Arrays.setAll(lasting, c -> lasting[c] + (weight * fit.filled()[c] - lasting[c]) / LASTING);
    }

    double lastingExcess() {
        return lastingGauge == null ? 0 : lastingGauge.excess(lasting);
    }

    /** The mean that is further out. */
    Evidence shift() {
        return lastingGauge != null && lastingExcess() > briefGauge.excess(brief)
                ? new Evidence(lastingGauge, lasting)
                : new Evidence(briefGauge, brief);
    }

    Evidence worstSample() {
        return new Evidence(single, worst);
    }

    /** Where one channel is most of what is amiss, the others say what it should be. Otherwise its healthy mean does. */
    Deviation deviation(String name, int channel, Evidence evidence) {
        Ellipsoid.Fit fit = evidence.fit();
        double actual = fit.filled()[channel];
        boolean alone = 2 * evidence.ellipsoid().share(fit, channel) > fit.distance();
        double expected = alone ? actual - evidence.ellipsoid().surplus(fit, channel) : 0;
        return new Deviation(name, mean[channel] + unit[channel] * expected, mean[channel] + unit[channel] * actual);
    }

    boolean knows(int channel) {
        return channel < mean.length && !Double.isNaN(mean[channel]);
    }

    private double weight(Ellipsoid.Fit fit) {
        return Math.min(1, (FURTHEST + Math.pow(single.usual(), 1.5)) / Math.sqrt(fit.distance()));
    }
}
