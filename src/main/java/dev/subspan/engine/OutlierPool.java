package dev.subspan.engine;

import dev.subspan.engine.state.SensorState;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** The latest outliers. They teach nothing, but a regime that keeps coming in scattered samples is born from here. */
final class OutlierPool {

    private static final int CAPACITY = 240;
    private static final int FEWEST_FOR_BIRTH = 50;
    private static final int FEWEST_VISITS = 3;
    private static final double NOISIER = 4;
    private static final double FAR_NOISIER = 10;
    private static final int LEAST_PATIENCE = 70;
    private static final int MOST_PATIENCE = 200;

    /** A cluster's own tail lies just past its limit; a regime of its own lies well beyond. */
    private static final double FAR = 1.5;

    /** Past this share of the stream, outliers beside a cluster mean that it has moved. */
    private static final double MOVED_SHARE = 0.08;

    private final Roster roster;
    private final Lifecycle lifecycle;
    private final List<Kept> samples = new ArrayList<>();
    private int fresh;
    private int patience;

    OutlierPool(SensorState.Pool state, Roster roster, Lifecycle lifecycle) {
        this.roster = roster;
        this.lifecycle = lifecycle;
        samples.addAll(Kept.restored(state.samples()));
        fresh = state.fresh();
        patience = state.patience();
    }

    static SensorState.Pool empty() {
        return new SensorState.Pool(List.of(), 0, LEAST_PATIENCE);
    }

    SensorState.Pool state() {
        return new SensorState.Pool(Kept.states(samples), fresh, patience);
    }

    List<Kept> samples() {
        return List.copyOf(samples);
    }

    void add(Kept sample) {
        if (samples.size() == CAPACITY) {
            samples.remove(0);
        }
        samples.add(sample);
        fresh++;
    }

    /** Looks for regimes among the outliers, less often while it finds none. */
    void search(RandomGenerator random) {
        if (fresh < patience) {
            return;
        }
        fresh = 0;
        patience = Math.min(2 * patience, MOST_PATIENCE);
        List<Waiting> judged = roster.judge(samples);
        samples.clear();
        judged.stream().filter(Waiting::isOutlier).forEach(each -> samples.add(each.sample()));
        if (samples.size() < FEWEST_FOR_BIRTH) {
            return;
        }
        ChannelScales scales = roster.scales();
        for (Group found : new Splitter(samples(), scales, random).pieces()) {
            Group piece = roster.scales().equals(scales) ? found : Group.of(found.members(), roster.scales(), random);
            if (piece.size() >= FEWEST_FOR_BIRTH && place(piece, random)) {
                Set<Long> placed = piece.members().stream().map(Kept::position).collect(Collectors.toSet());
                samples.removeIf(sample -> placed.contains(sample.position()));
                patience = LEAST_PATIENCE;
            }
        }
    }

    private boolean place(Group piece, RandomGenerator random) {
        Roster.Neighbour nearest = roster.nearest(piece.subspace(), null);
        if (nearest == null || isNoise(piece, nearest.cluster())) {
            return false;
        }
        if (nearest.separation() < 1) {
            long span = piece.members().get(piece.size() - 1).position()
                    - piece.members().get(0).position();
            boolean moved = piece.size() > MOVED_SHARE * span;
            if (moved) {
                lifecycle.vouch(nearest.cluster(), piece, random);
            }
            return moved;
        }

        boolean recurs = piece.roughness() > Group.ROUGH || piece.visits() >= FEWEST_VISITS;
        boolean isNew = recurs && roster.medianExcess(piece.members()) > FAR * Reach.LIMIT;
        if (isNew) {
            lifecycle.bear(piece, random);
        }
        return isNew;
    }

    private boolean isNoise(Group piece, Cluster nearest) {
        Subspace subspace = piece.subspace();
        return (piece.isShapeless() && subspace.isNoisier(nearest.subspace(), NOISIER))
                || roster.clusters().stream().allMatch(cluster -> subspace.isNoisier(cluster.subspace(), FAR_NOISIER))
                || roster.isEnvelopedBy(piece);
    }
}
