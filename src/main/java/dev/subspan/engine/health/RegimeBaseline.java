package dev.subspan.engine.health;

import dev.subspan.engine.Deviation;
import dev.subspan.engine.Sample;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.state.BaselineState;
import dev.subspan.engine.state.HealthState;
import java.util.Arrays;
import java.util.List;

/**
 * Follows a baseline of format 2, which holds a Gaussian for each regime. A departure is the worst of three excesses: of single samples, smoothed, for sudden
 * faults and added noise; of a brief mean, for shifts; and of a lasting mean, for small shifts and wear.
 */
final class RegimeBaseline implements Follower {
    /** The nats that a change of regime costs. It is low, so that few samples are measured against the regime before. */
    private static final double CHANGE = 8;

    /** A sample's excess grows only as its logarithm from here, and stops at the most, so that a spike is soon forgotten. */
    private static final double KNEE = 8;

    private static final double MOST_EXCESS = 100;

    /** The way between regimes is broad and could hide a fault, so it is open for so many samples, which calm ones earn back. */
    private static final double MOST_GRACE = 192;

    private static final double GRACE_EARNED = 1.0 / 3;

    private final List<Norm> norms;
    private final double[] levels;
    private final double[] shares;
    private final ChannelLayout layout;
    private double grace;
    private double unrest;
    private double departure;

    RegimeBaseline(BaselineState.OfRegimes stored) {
        HealthState state = stored.baseline();
        norms = state.norms().stream().map(Norm::new).toList();
        levels = state.levels().clone();
        shares = state.shares().clone();
        layout = new ChannelLayout(stored.layout());
        grace = state.grace();
        unrest = state.unrest();
        departure = state.departure();
    }

    BaselineState.OfRegimes state() {
        var state = new HealthState(
                norms.stream().map(Norm::state).toList(),
                levels.clone(),
                grace,
                unrest,
                shares.clone(),
                departure,
                new HealthState.Alarm(false, 0, -1, new int[0]));
        return new BaselineState.OfRegimes(state, layout.state());
    }

    @Override
    public double follow(Sample sample) {
        if (layout.mismatch(sample) != null) {
            return Double.NaN;
        }
        double[] row = layout.row(sample);
        Ellipsoid.Fit fit = advance(row);
        int current = Rows.least(levels);
        Norm norm = norms.get(current);
        double excess = norm.single().excess(fit.distance());
        excess = excess > KNEE ? Math.min(MOST_EXCESS, KNEE * (1 + Math.log(excess / KNEE))) : excess;
        unrest += (excess - unrest) / Norm.BRIEF;
        double weight = Math.max(0, excess) / (fit.distance() + 1e-9);
        Arrays.setAll(
                shares, c -> shares[c] + (weight * norm.single().ellipsoid().share(fit, c) - shares[c]) / Norm.BRIEF);
        double quick = Math.max(unrest, norm.add(fit));
        double lasting = norm.lastingExcess();
        // What the quicker measures show stays out of the lasting mean, which would be slow to forget it.
        if (quick <= 1) {
            norm.addToLasting(fit);
        }
        departure = Math.max(0, Math.max(quick, lasting));
        grace = norm.isPassage() ? grace - 1 : Math.min(MOST_GRACE, grace + (departure > 1 ? 0 : GRACE_EARNED));
        return departure;
    }

    @Override
    public int place() {
        return Rows.least(levels);
    }

    @Override
    public List<Deviation> channels() {
        Norm norm = norms.get(place());
        Norm.Evidence evidence = evidence();
        return Arrays.stream(blamed())
                .filter(norm::knows)
                .mapToObj(c -> norm.deviation(layout.name(c), c, evidence))
                .toList();
    }

    @Override
    public List<Deviation> levels(List<String> names) {
        Norm norm = norms.get(place());
        return names.stream()
                .mapToInt(layout.names()::indexOf)
                .filter(c -> c >= 0 && norm.knows(c))
                .mapToObj(c -> norm.deviation(layout.name(c), c, norm.shift()))
                .toList();
    }

    /** Extends the cheapest path through the norms by a row, and returns the row's fit in the norm where that ends. */
    private Ellipsoid.Fit advance(double[] row) {
        Ellipsoid.Fit[] fits = new Ellipsoid.Fit[levels.length];
        for (int j = 0; j < levels.length; j++) {
            Norm norm = norms.get(j);
            norm.fade();
            fits[j] = norm.fit(row);
            boolean closed = norm.isPassage() && grace < 1;
            levels[j] = closed ? Double.MAX_VALUE : Math.min(levels[j], CHANGE) + norm.cost(row, fits[j]);
        }
        int best = Rows.least(levels);
        double least = levels[best];
        Arrays.setAll(levels, j -> levels[j] - least);
        return fits[best];
    }

    private int[] blamed() {
        return Rows.worst(unrest >= departure ? shares : evidence().shares(), Deviation.MOST);
    }

    private Norm.Evidence evidence() {
        Norm norm = norms.get(Rows.least(levels));
        return unrest >= departure ? norm.worstSample() : norm.shift();
    }
}
