package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import java.util.List;

/** Finds samples that are far from anything healthy. A lone one is a glitch, and no departure. */
final class SuddenGauge implements Gauge {
    /** A sample is only as far out as the furthest of so many before it. */
    private static final int RECENT = 7;

    /** The limit extends the healthy distances' tail by so many factors of ten in rarity, so heavy tails get more room. */
    private static final double DECADES = 4.7;

    /** The limit is at least this far beyond the usual distance, where Gaussian noise comes once in some 100,000 samples. */
    private static final double LEAST_ROOM = 3.2;

    private final Mixture mixture;
    private final BaselineState.Limit limit;
    private final double[] recent = new double[RECENT];
    private boolean glitch;

    SuddenGauge(Mixture mixture, BaselineState.Limit limit) {
        this.mixture = mixture;
        this.limit = limit;
    }

    static BaselineState.Limit fit(Mixture mixture, List<Mixture.Placed> heldOut) {
        SuddenGauge plain = new SuddenGauge(mixture, new BaselineState.Limit(0, 1));
        Quantiles confirmed = Quantiles.of(heldOut.stream().mapToDouble(plain::follow));
        double usual = Quantiles.of(heldOut.stream().mapToDouble(Mixture.Placed::distance))
                .median();
        double least = Math.max(usual + LEAST_ROOM, Math.sqrt(mixture.width()) + LEAST_ROOM / 2);
        double rare = confirmed.at(0.999);
        return new BaselineState.Limit(usual, Math.max(least, rare + DECADES * (rare - confirmed.at(0.99))));
    }

    @Override
    public double follow(Mixture.Placed sample) {
        double furthest = 0;
        for (double earlier : recent) {
            furthest = Math.max(furthest, earlier);
        }
        System.arraycopy(recent, 0, recent, 1, RECENT - 1);
        recent[0] = sample.distance();
        glitch = sample.distance() > limit.most() && furthest <= limit.most();
        return Gauge.excess(Math.min(sample.distance(), furthest), limit);
    }

    /** Whether the latest sample is alone past the limit. */
    boolean sawGlitch() {
        return glitch;
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        return Blame.of(mixture, latest, limit);
    }

    @Override
    public boolean seesGlitches() {
        return true;
    }

    @Override
    public List<double[]> memory() {
        return List.of(recent);
    }
}
