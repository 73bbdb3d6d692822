package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One regime of a stream: its subspace, and a bounded sample of its members that leans to the recent ones. */
final class Cluster {

    /** The id of what stands for all regimes past the limit on clusters. */
    static final int OVERFLOW = -1;

    private static final double REFIT_SHARE = 0.45;
    private static final int FEWEST_PENDING = 25;
    private static final int MOST_PENDING = 600;
    private static final int PENDING_PER_CHANNEL = 16;
    private static final int LONGEST_PENDING = 20_000;
    private static final int LONGEST_BETWEEN_REVIEWS = 20_000;
    private static final int RECALIBRATION_SAMPLES = 30;

    private int id;
    private @Nullable String name;
    private Subspace subspace;
    private Subspace anchor;
    private Reach reach;
    private double roughness;
    private final Usage usage;
    private long learned;
    private long nextReview;
    private final List<Kept> pending = new ArrayList<>();
    private final List<Kept> members = new ArrayList<>();

    Cluster(int id, Group group, long position) {
        this.id = id;
        subspace = group.subspace();
        anchor = subspace;
        reach = group.reach();
        usage = Usage.starting(group.size(), position);
        become(group);
    }

    Cluster(SensorState.Cluster state) {
        id = state.id();
        name = state.name();
        subspace = new Subspace(Shape.of(state.moments()));
        anchor = new Subspace(Shape.of(state.anchor()));
        reach = new Reach(
                state.reach().weight(), state.reach().mean(), state.reach().variance());
        roughness = state.roughness();
        usage = new Usage(state.usage());
        learned = state.learned();
        nextReview = state.nextReview();
        pending.addAll(Kept.restored(state.pending()));
        members.addAll(Kept.restored(state.members()));
    }

    SensorState.Cluster state(boolean withSamples) {
        return new SensorState.Cluster(
                id,
                name,
                subspace.shape().state(),
                anchor.shape().state(),
                new SensorState.Calibration(reach.weight(), reach.mean(), reach.variance()),
                roughness,
                usage.state(),
                learned,
                nextReview,
                withSamples ? Kept.states(pending) : List.of(),
                withSamples ? Kept.states(members) : List.of());
    }

    int id() {
        return id;
    }

    void admit(int newId) {
        id = newId;
    }

    @Nullable
    String name() {
        return name;
    }

    void rename(@Nullable String newName) {
        name = newName;
    }

    Subspace subspace() {
        return subspace;
    }

    Reach reach() {
        return reach;
    }

    Usage usage() {
        return usage;
    }

    long learned() {
        return learned;
    }

    /** See {@link Group#roughness}. */
    double roughness() {
        return roughness;
    }

    /** The kept members, oldest first. */
    List<Kept> members() {
        return Kept.inOrder(members);
    }

    /** Starts again from these samples alone, as after a split. */
    void become(Group group) {
        subspace = group.subspace();
        anchor = subspace;
        reach = group.reach();
        roughness = group.roughness();
        learned = group.size();
        nextReview = learned + Math.max(learned / 2, 100);
        pending.clear();
        members.clear();
        members.addAll(group.members());
    }

    /** @param distance the sample's squared distance from before it was learned */
    void teach(Kept sample, double distance) {
        pending.add(sample);
        reach = reach.plus(distance);
    }

    /** A decomposition is worth its cost only once enough has come to move the subspace. */
    boolean wantsRefit(long position) {
        int most = Math.max(
                100,
                Math.min(MOST_PENDING, PENDING_PER_CHANNEL * subspace.shape().width()));
        return pending.size() >= Math.min(most, Math.max(FEWEST_PENDING, REFIT_SHARE * weight()))
                || (!pending.isEmpty() && position - pending.get(0).position() > LONGEST_PENDING);
    }

    /** Learns from the pending samples, forgetting as much of the past as their number calls for. */
    void refit(ChannelScales scales, int halfLife, int room, RandomGenerator random) {
        if (pending.isEmpty()) {
            return;
        }
        double[][] rows = scales.standardize(Kept.rows(pending));
        double step = Rows.meanSquaredStep(rows);
        for (int i = 0; i < rows.length; i++) {
            rows[i] = subspace.complete(rows[i], random);
        }
        double past = weight() * Math.pow(0.5, (double) rows.length / halfLife);
        subspace = new Subspace(subspace.shape().weighing(past).plus(rows));
        roughness += (Group.roughness(step, subspace) - roughness) * rows.length / (rows.length + 100.0);
        for (Kept sample : pending) {
            learned++;
            if (members.size() < room) {
                members.add(sample);
            } else if (random.nextDouble() * Math.min((double) learned, halfLife / 2.0) < room) {
                members.set(random.nextInt(members.size()), sample);
            }
        }
        pending.clear();
        trim(room, random);
    }

    void trim(int room, RandomGenerator random) {
        while (members.size() > room) {
            Collections.swap(members, random.nextInt(members.size()), members.size() - 1);
            members.remove(members.size() - 1);
        }
    }

    void absorb(Cluster other) {
        reach = other.reach.mean() > reach.mean() && other.weight() > weight() / 3 ? other.reach : reach;
        subspace = new Subspace(subspace.shape().plus(other.subspace.shape()));
        name = name == null ? other.name : name;
        learned += other.learned;
        usage.add(other.usage.size());
        pending.addAll(other.pending);
        members.addAll(other.members);
    }

    /** Whether it is time to ask if this is several regimes. Reviews grow rarer as a cluster ages. */
    boolean takeReview() {
        if (learned < nextReview) {
            return false;
        }
        nextReview = learned + Math.min(learned, LONGEST_BETWEEN_REVIEWS);
        return true;
    }

    /** How far the subspace has moved from its anchor. */
    double drift() {
        return Separation.between(anchor, subspace);
    }

    void dropAnchor() {
        anchor = subspace;
    }

    /** Moves to other units. Distances depend a little on the units, so the reach moves with those of some members. */
    void rescale(ChannelScales from, ChannelScales to) {
        double before = usualRoot(from);
        boolean atAnchor = anchor.shape().sameAs(subspace.shape());
        subspace = new Subspace(subspace.shape().rescaled(from, to));
        anchor = atAnchor ? subspace : new Subspace(anchor.shape().rescaled(from, to));
        reach = reach.times(usualRoot(to) / before);
    }

    private double usualRoot(ChannelScales scales) {
        double sum = 1;
        for (int i = 0; i < members.size(); i += 1 + members.size() / RECALIBRATION_SAMPLES) {
            sum += Math.cbrt(
                    subspace.fit(scales.standardize(members.get(i).row())).distance());
        }
        return sum;
    }

    private double weight() {
        return subspace.shape().weight();
    }
}
