package dev.subspan.engine.health;

import dev.subspan.engine.Answer;
import dev.subspan.engine.Deviation;
import dev.subspan.engine.Event;
import dev.subspan.engine.channel.ChannelLayout;
import dev.subspan.engine.channel.Rows;
import dev.subspan.engine.regime.Journal;
import dev.subspan.engine.segment.Hop;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.HealthState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stream's regimes as they were when healthy. It follows the stream among them by itself, so nothing that the model learns,
 * bears or merges later changes it. A departure is the worst of three excesses: of single samples, smoothed, for sudden
 * faults and added noise; of a brief mean, for shifts; and of a lasting mean, for small shifts and wear.
 */
public final class Baseline {
    /** Fewer samples say too little of what is usual. */
    private static final int FEWEST = 64;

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
    private final Alarm alarm;
    private double grace;
    private double unrest;
    private double departure;

    public Baseline(HealthState state) {
        norms = state.norms().stream().map(Norm::new).toList();
        levels = state.levels().clone();
        shares = state.shares().clone();
        alarm = new Alarm(state.alarm());
        grace = state.grace();
        unrest = state.unrest();
        departure = state.departure();
    }

    /**
     * Takes the hops that a model holds for healthy. It holds none while it warms up.
     *
     * @throws IllegalArgumentException if they hold too few samples
     */
    public static Baseline of(DynamicsState.@Nullable Learned model, int width) {
        List<Hop> hops = model == null ? List.of() : hops(model);
        Healthy healthy = Healthy.of(hops, width);
        if (healthy.regimes().stream().mapToInt(Healthy::samples).sum() < FEWEST) {
            throw new IllegalArgumentException(
                    "a baseline needs at least " + FEWEST + " samples of the stream, and is best with some hundreds");
        }
        List<HealthState.Norm> norms = new ArrayList<>();
        healthy.regimes().forEach(pieces -> norms.add(new NormFit(pieces).norm(false)));
        if (!healthy.passage().isEmpty()) {
            norms.add(new NormFit(healthy.passage()).norm(true));
        }
        return new Baseline(
                new HealthState(norms, new double[norms.size()], MOST_GRACE, 0, new double[width], 0, Alarm.quiet()));
    }

    public HealthState state() {
        return new HealthState(
                norms.stream().map(Norm::state).toList(),
                levels.clone(),
                grace,
                unrest,
                shares.clone(),
                departure,
                alarm.state());
    }

    /** That of the latest sample. */
    public double departure() {
        return departure;
    }

    /** Takes the next sample, and returns its answer with a departure. One that has departed is given blame if it has none. */
    public Answer follow(double[] row, Answer answer, ChannelLayout layout) {
        Ellipsoid.Fit fit = place(row);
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
        alarm.note(departure, current);
        if (answer.status() == Answer.Status.REJECTED) {
            return answer;
        }
        Answer measured = answer.withDeparture(departure);
        return departure > 1 && answer.blame().isEmpty()
                ? measured.blaming(deviations(blamed(), evidence(), layout))
                : measured;
    }

    public boolean hasDeparted() {
        return alarm.isRaised();
    }

    /** Announces a departure or a recovery. This waits for a hop's end, which is the same however samples are batched. */
    public void endHop(Journal journal, int regime, ChannelLayout layout) {
        if (!alarm.isDue(departure)) {
            return;
        }
        List<Integer> ids = regime < 0 ? List.of() : List.of(regime);
        int current = Rows.least(levels);
        if (alarm.isRaised()) {
            alarm.clear();
            List<Deviation> channels =
                    deviations(alarm.channels(), norms.get(current).shift(), layout);
            journal.announce(Event.Type.RECOVERED, ids, "it is again as it was when healthy", channels);
        } else {
            alarm.raise(departure, current, blamed());
            List<Deviation> channels = deviations(alarm.channels(), evidence(), layout);
            journal.announce(Event.Type.DEPARTED, ids, "it is no longer as it was when healthy", channels);
        }
    }

    private static List<Hop> hops(DynamicsState.Learned model) {
        return Stream.concat(model.window().stream(), model.trail().stream())
                .map(Hop::new)
                .toList();
    }

    /** Extends the cheapest path through the norms by a row, and returns the row's fit in the norm where that ends. */
    private Ellipsoid.Fit place(double[] row) {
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

    private List<Deviation> deviations(int[] channels, Norm.Evidence evidence, ChannelLayout layout) {
        Norm norm = norms.get(Rows.least(levels));
        return Arrays.stream(channels)
                .filter(norm::knows)
                .mapToObj(c -> norm.deviation(layout.name(c), c, evidence))
                .toList();
    }
}
