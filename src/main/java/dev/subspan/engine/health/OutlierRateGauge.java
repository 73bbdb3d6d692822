package dev.subspan.engine.health;

import dev.subspan.engine.state.BaselineState;
import java.util.List;

/** Finds a fault that comes and goes, by the share of the latest samples that are past the sudden limit. */
final class OutlierRateGauge implements Gauge {
    private static final double SAMPLES = 18;
    private static final double LIMIT = 0.135;

    /** The share goes no further past its limit, so that it is soon back. */
    private static final double MOST = 1.2 * LIMIT;

    private final Mixture mixture;
    private final BaselineState.Limit sudden;
    private final double[] share = new double[1];
    private final double[] lastOutlier;

    OutlierRateGauge(Mixture mixture, BaselineState.Limit sudden) {
        this.mixture = mixture;
        this.sudden = sudden;
        lastOutlier = new double[mixture.width()];
    }

    @Override
    public double follow(Mixture.Placed sample) {
        boolean outlier = sample.distance() > sudden.most();
        if (outlier) {
            System.arraycopy(sample.point(), 0, lastOutlier, 0, lastOutlier.length);
        }
        share[0] = Math.min(MOST, share[0] + ((outlier ? 1 : 0) - share[0]) / SAMPLES);
        return share[0] / LIMIT;
    }

    @Override
    public void forgetFault() {
        share[0] = 0;
    }

    @Override
    public List<Finding> findings(Mixture.Placed latest) {
        return Blame.of(mixture, mixture.place(lastOutlier), sudden);
    }

    @Override
    public boolean seesGlitches() {
        return true;
    }

    @Override
    public List<double[]> memory() {
        return List.of(share, lastOutlier);
    }
}
