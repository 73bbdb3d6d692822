package dev.subspan.engine.regime;

import dev.subspan.engine.channel.ChannelScales;
import dev.subspan.engine.channel.Member;
import dev.subspan.engine.channel.PackedMembers;
import dev.subspan.engine.state.DynamicsState;
import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One regime of a stream. Its place is the subspace of its samples, and gives the score. Its motion is the subspace of its
 * lagged samples, and tells it from regimes that lie in the same place but move differently.
 */
public final class Regime {
    /** The id of what stands for all regimes past the limit on their number. */
    public static final int OVERFLOW = -1;

    /** A decomposition is worth its cost once the pending samples are this share of those learned, within the bounds below. */
    private static final double REFIT_SHARE = 0.5;

    private static final int FEWEST_PENDING = 48;
    private static final int MOST_PENDING = 600;
    private static final int LONGEST_PENDING = 1000;

    /** Reviews come each time that a regime has doubled what it has learned, within these bounds. */
    private static final int FIRST_REVIEW = 100;

    private static final int LONGEST_BETWEEN_REVIEWS = 20_000;

    private final int id;
    private @Nullable String name;
    private Subspace place;
    private @Nullable Subspace motion;
    private Subspace driftOrigin;
    private Calibration calibration;
    private double @Nullable [] centre;
    private final Usage usage;
    private long learned;
    private long nextReview;
    private final List<PackedMembers> pending = new ArrayList<>();

    Regime(int id, Group group, @Nullable Subspace motion, long position) {
        this.id = id;
        place = group.subspace();
        this.motion = motion;
        driftOrigin = place;
        calibration = group.calibration();
        usage = Usage.starting(group.size(), position);
        learned = group.size();
        nextReview = learned + Math.max(learned / 2, FIRST_REVIEW);
    }

    /** @param more null for a regime of format 1 */
    Regime(SensorState.Cluster state, DynamicsState.@Nullable Regime more) {
        id = state.id();
        name = state.name();
        place = new Subspace(Shape.of(state.moments()));
        driftOrigin = new Subspace(Shape.of(state.anchor()));
        calibration = new Calibration(
                state.reach().weight(), state.reach().mean(), state.reach().variance());
        usage = new Usage(state.usage());
        learned = state.learned();
        nextReview = state.nextReview();
        if (more != null) {
            motion = more.motion() == null ? null : new Subspace(Shape.of(more.motion()));
            centre = more.centre();
            pending.addAll(PackedMembers.runs(Member.of(more.pending(), 0)));
        }
    }

    SensorState.Cluster state() {
        var reach = new SensorState.Calibration(calibration.weight(), calibration.mean(), calibration.variance());
        return new SensorState.Cluster(
                id,
                name,
                place.shape().state(),
                driftOrigin.shape().state(),
                reach,
                0,
                usage.state(),
                learned,
                nextReview,
                List.of(),
                List.of());
    }

    DynamicsState.Regime dynamics(boolean withSamples) {
        return new DynamicsState.Regime(
                motion == null ? null : motion.shape().state(),
                centre,
                Member.state(withSamples ? pendingMembers() : List.of(), 0));
    }

    public int id() {
        return id;
    }

    public @Nullable String name() {
        return name;
    }

    public void rename(@Nullable String newName) {
        name = newName;
    }

    public Subspace place() {
        return place;
    }

    /** Null where the stream has no lags, and for a regime of format 1 until it has been seen again. */
    public @Nullable Subspace motion() {
        return motion;
    }

    /** Its point in the space of the last solve, if that saw it. A taught regime may have several, one after another. */
    public double @Nullable [] centre() {
        return centre;
    }

    public void moveCentre(double @Nullable [] point) {
        centre = point;
    }

    public Calibration calibration() {
        return calibration;
    }

    /** The score of a row in standard units. Above 1, it is an outlier here. */
    public double score(double[] standard) {
        return calibration.score(place.distance(standard));
    }

    public Usage usage() {
        return usage;
    }

    long learned() {
        return learned;
    }

    /** Takes samples for the next refit. Each one's slot holds its squared distance from before it was learned. */
    public void learn(PackedMembers samples, double[] distances) {
        pending.add(samples);
        for (int left = samples.slots(); left != 0; left &= left - 1) {
            calibration = calibration.plus(distances[Integer.numberOfTrailingZeros(left)]);
        }
    }

    /** Starts again from these samples alone, as after a split. */
    void become(Group group, @Nullable Subspace newMotion) {
        place = group.subspace();
        motion = newMotion;
        driftOrigin = place;
        calibration = group.calibration();
        learned = group.size();
        nextReview = learned + Math.max(learned / 2, FIRST_REVIEW);
        pending.clear();
    }

    boolean wantsRefit(long position) {
        int count = 0;
        for (PackedMembers run : pending) {
            count += run.size();
        }
        return count >= Math.min(MOST_PENDING, Math.max(FEWEST_PENDING, REFIT_SHARE * weight()))
                || (!pending.isEmpty()
                        && position - pending.get(pending.size() - 1).lastPosition() > LONGEST_PENDING);
    }

    /** The warm-started update: learns the pending samples, and forgets as much of the past as their number calls for. */
    void refit(Units units, int halfLife, RandomGenerator random) {
        List<Member> members = pendingMembers();
        double kept = Math.pow(0.5, (double) members.size() / halfLife);
        place = place.plus(units.place().standardize(Member.rows(members)), kept, random);
        if (motion != null && units.motion() != null) {
            motion = motion.plus(Member.laggedRows(members, units.motion()), kept, random);
        } else if (members.size() >= FEWEST_PENDING) {
            motion = units.motionOf(members, random);
        }
        learned += members.size();
        pending.clear();
    }

    void absorb(Regime other) {
        boolean wider = other.calibration.mean() > calibration.mean() && other.weight() > weight() / 3;
        calibration = wider ? other.calibration : calibration;
        place = new Subspace(place.shape().plus(other.place.shape()));
        driftOrigin = place;
        if (other.motion != null) {
            motion = motion == null ? other.motion : new Subspace(motion.shape().plus(other.motion.shape()));
        }
        name = name == null ? other.name : name;
        learned += other.learned;
        usage.add(other.usage.size());
        pending.addAll(other.pending);
    }

    /** Its place when drift was last announced. */
    Subspace driftOrigin() {
        return driftOrigin;
    }

    void resetDriftOrigin() {
        driftOrigin = place;
    }

    /** Moves to other units. Distances depend a little on the units, so the calibration moves with them. */
    void rescale(Units from, Units to) {
        if (!to.place().equals(from.place())) {
            double before = place.usualDistance();
            boolean undrifted = driftOrigin.shape().sameAs(place.shape());
            place = new Subspace(place.shape().rescaled(from.place(), to.place()));
            driftOrigin = undrifted ? place : new Subspace(driftOrigin.shape().rescaled(from.place(), to.place()));
            calibration = calibration.times(Math.cbrt((place.usualDistance() + 1e-3) / (before + 1e-3)));
        }
        if (motion != null
                && from.motion() != null
                && to.motion() != null
                && !to.motion().equals(from.motion())) {
            motion = new Subspace(motion.shape().rescaled(from.motion(), to.motion()));
        }
    }

    /** Makes room for channels that it has not seen. */
    void widen(Units to) {
        int width = to.place().width();
        place = new Subspace(place.shape().widened(width));
        driftOrigin = new Subspace(driftOrigin.shape().widened(width));
        if (motion != null && to.motion() != null) {
            motion = new Subspace(motion.shape().widened(to.motion().width()));
        }
        pending.replaceAll(run -> run.map(member -> member.widened(width)));
    }

    void recentre(int channel, double value, Units units) {
        place = recentred(place, channel, value, units.place());
        driftOrigin = place;
        if (motion != null && units.motion() != null) {
            motion = recentred(
                    motion, channel * units.motion().width() / units.place().width(), value, units.motion());
        }
    }

    private static Subspace recentred(Subspace subspace, int at, double value, ChannelScales scales) {
        Shape shape = subspace.shape();
        double[] mean = shape.mean().clone();
        mean[at] = scales.knows(at) ? (value - scales.centre()[at]) / scales.unit()[at] : 0;
        return new Subspace(new Shape(shape.weight(), mean, shape.variance(), shape.axes(), shape.spectrum()));
    }

    void forget(int channel) {
        pending.replaceAll(run -> run.map(member -> member.without(channel)));
    }

    /** Whether it is time to ask if its samples are of several regimes. */
    public boolean isDueForReview() {
        return learned >= nextReview;
    }

    public void reviewed() {
        nextReview = learned + Math.min(Math.max(learned, FIRST_REVIEW), LONGEST_BETWEEN_REVIEWS);
    }

    private List<Member> pendingMembers() {
        List<Member> members = new ArrayList<>();
        pending.forEach(run -> members.addAll(run.members()));
        return members;
    }

    private double weight() {
        return place.shape().weight();
    }
}
