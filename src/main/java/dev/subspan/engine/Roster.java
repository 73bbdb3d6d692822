package dev.subspan.engine;

import dev.subspan.engine.ChannelScales.Spread;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A stream's clusters, retired ones too, and the units that they share. */
final class Roster {

    private static final int FEWEST_MEMBERS = 40;
    private static final int MOST_MEMBERS = 600;

    /** Wide streams keep fewer samples, so that the window holds about this many values at most. */
    private static final int MOST_VALUES = 1_500_000;

    private static final int CLOSE_LOOKS = 3;
    private static final int ENVELOPE_SAMPLES = 16;

    private final ModelOptions options;
    private final Journal journal;
    private final List<Cluster> clusters;
    private ChannelScales scales;
    private @Nullable Scorer scorer;

    /** A cluster, and its {@link Separation} from something else. */
    record Neighbour(Cluster cluster, double separation) {}

    Roster(ModelOptions options, Journal journal, ChannelScales scales, List<Cluster> clusters) {
        this.options = options;
        this.journal = journal;
        this.scales = scales;
        this.clusters = new ArrayList<>(clusters);
    }

    List<Cluster> clusters() {
        return Collections.unmodifiableList(clusters);
    }

    /** The clusters that have an id, in its order. */
    List<Cluster> byId() {
        return clusters.stream()
                .filter(cluster -> cluster.id() != Cluster.OVERFLOW)
                .sorted(Comparator.comparingInt(Cluster::id))
                .toList();
    }

    ChannelScales scales() {
        return scales;
    }

    Scorer scorer() {
        if (scorer == null) {
            scorer = new Scorer(List.copyOf(clusters), scales.width());
        }
        return scorer;
    }

    @Nullable
    Cluster find(int id) {
        for (Cluster cluster : clusters) {
            if (cluster.id() == id) {
                return cluster;
            }
        }
        return null;
    }

    void add(Cluster cluster, RandomGenerator random) {
        clusters.add(cluster);
        clusters.forEach(each -> each.trim(room(), random));
        changed();
    }

    void remove(Cluster cluster) {
        clusters.remove(cluster);
        changed();
    }

    void refit(Cluster cluster, RandomGenerator random) {
        cluster.refit(scales, options.halfLife(), room(), random);
        changed();
    }

    /** To be called when any cluster's subspace has changed. */
    void changed() {
        scorer = null;
        journal.changed();
    }

    /** Each sample with the cluster that fits it best by itself. */
    List<Waiting> judge(List<Kept> samples) {
        List<Waiting> judged = new ArrayList<>();
        for (int from = 0; from < samples.size(); from += Scorer.BLOCK) {
            List<Kept> block = samples.subList(from, Math.min(samples.size(), from + Scorer.BLOCK));
            Scorer.Fits fits = scorer().fits(scales.standardize(Kept.rows(block)), 0);
            for (int i = 0; i < block.size(); i++) {
                int best = fits.best(i);
                Cluster cluster = clusters.get(best);
                double distance = fits.distance(i, best);
                judged.add(new Waiting(
                        block.get(i), cluster.id(), distance, cluster.reach().excess(distance)));
            }
        }
        return judged;
    }

    double medianExcess(List<Kept> samples) {
        return Quantiles.at(judge(samples).stream().mapToDouble(Waiting::excess).toArray(), 0.5);
    }

    /** Whether most of the samples would still be given to this cluster. */
    boolean mostlyGivesTo(Cluster cluster, List<Kept> samples) {
        return 2
                        * judge(samples).stream()
                                .filter(each -> each.cluster() == cluster.id())
                                .count()
                > samples.size();
    }

    /** Whether some cluster's members would all pass for the group's, which makes the group a haze around it. */
    boolean isEnvelopedBy(Group group) {
        for (Cluster cluster : clusters) {
            double[] excesses = cluster.members().stream()
                    .limit(ENVELOPE_SAMPLES)
                    .mapToDouble(member -> group.subspace()
                            .fit(scales.standardize(member.row()))
                            .distance())
                    .map(group.reach()::excess)
                    .toArray();
            if (excesses.length > 0 && Quantiles.at(excesses, 0.75) < 1) {
                return true;
            }
        }
        return false;
    }

    /** The cluster that is least separated from the subspace, other than its own. */
    @Nullable
    Neighbour nearest(Subspace subspace, @Nullable Cluster own) {
        List<Neighbour> glances = new ArrayList<>();
        for (Cluster cluster : clusters) {
            if (!cluster.equals(own)) {
                glances.add(new Neighbour(cluster, Separation.roughly(subspace, cluster.subspace())));
            }
        }
        Comparator<Neighbour> closest = Comparator.comparingDouble(Neighbour::separation);
        return glances.stream()
                .sorted(closest)
                .limit(CLOSE_LOOKS)
                .map(Neighbour::cluster)
                .map(cluster -> new Neighbour(cluster, Separation.between(subspace, cluster.subspace())))
                .min(closest)
                .orElse(null);
    }

    ChannelScales scalesWith(List<Spread> others) {
        List<Spread> spreads = new ArrayList<>(others);
        clusters.forEach(cluster -> spreads.add(scales.spread(cluster.subspace().shape())));
        return ChannelScales.of(spreads);
    }

    /** Moves to the units that the clusters and these other groups call for. Returns whether the units changed. */
    boolean rescale(List<Spread> others) {
        ChannelScales wanted = scalesWith(others);
        if (!wanted.differsFrom(scales)) {
            return false;
        }
        clusters.forEach(cluster -> cluster.rescale(scales, wanted));
        scales = wanted;
        changed();
        return true;
    }

    /** Each cluster has an equal share of the window, so that an hour of one regime pushes out no other. */
    private int room() {
        int window = Math.min(options.window(), MOST_VALUES / scales.width());
        return Math.min(MOST_MEMBERS, Math.max(FEWEST_MEMBERS, window / clusters.size()));
    }
}
