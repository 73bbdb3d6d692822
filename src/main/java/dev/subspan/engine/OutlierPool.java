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
    private static final int LEAST_PATIENCE = 70;
    private static final int MOST_PATIENCE = 200;

    /** A cluster's own tail lies just past its limit; a regime of its own lies well beyond. */
    private static final double FAR = K.of("poolFar", 1.5);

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
        samples.removeIf(sample -> !roster.judge(sample).isOutlier());
        if (samples.size() < FEWEST_FOR_BIRTH) {
            return;
        }
        ChannelScales scales = roster.scales();
        for (Group found : new Splitter(samples(), scales, random).pieces(List.of())) {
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
        if (nearest == null || roster.isEnvelopedBy(piece)) {
            return false;
        }
        double[] excesses = piece.members().stream()
                .mapToDouble(sample -> roster.judge(sample).excess())
                .toArray();
        if (K.TRACE) {
            System.out.printf(
                    "  pool piece %d near %d sep %.2f excess %.1f rough %.2f noise %b%n",
                    piece.size(),
                    nearest.cluster().id(),
                    nearest.separation(),
                    Rows.quantile(excesses, 0.5),
                    piece.roughness(),
                    piece.isNoise());
        }
        if (piece.isNoise()
                && piece.subspace().noise() > 4 * nearest.cluster().subspace().noise()) {
            return false;
        }
        long span = piece.members().get(piece.size() - 1).position()
                - piece.members().get(0).position();
        if (nearest.separation() < 1) {
            boolean moved = piece.size() > MOVED_SHARE * span;
            if (moved) {
                lifecycle.vouch(nearest.cluster(), piece, random);
            }
            return moved;
        }
        if (Rows.quantile(excesses, 0.5) < FAR * Reach.LIMIT
                || (piece.roughness() < Group.ROUGH && piece.visits() < K.of("visits", 3))) {
            return false;
        }
        lifecycle.bear(piece, random);
        return true;
    }
}
