package dev.subspan.engine;

import dev.subspan.engine.ChannelScales.Spread;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Everything that gives, ends or revives an id, each with its event. */
final class Lifecycle {

    /** Clusters that have come this close are one. It is below 1 so that a split and a merge do not take turns. */
    private static final double SAME = 0.55;

    /** A step in one channel is never very separate, but is a regime at this separation if it stands far out of the noise. */
    private static final double CLEAN_STEP = 0.65;

    private static final double DRIFTED = 0.5;

    /** A cluster that has learned fewer samples than this is still taking shape, which is not drift. */
    private static final int YOUNG = 500;

    private static final int HALF_LIVES_TO_RETIRE = 10;
    private static final int FEWEST_TO_RETIRE = 5000;

    private final ModelOptions options;
    private final Journal journal;
    private final Roster roster;
    private long lastBirth;

    private record Pair(Cluster first, Cluster second, double separation) {}

    Lifecycle(ModelOptions options, Journal journal, Roster roster, long lastBirth) {
        this.options = options;
        this.journal = journal;
        this.roster = roster;
        this.lastBirth = lastBirth;
    }

    long lastBirth() {
        return lastBirth;
    }

    /** Gives the group an id, unless it proves to be a known regime once the units allow for it. */
    void bear(Group candidate, RandomGenerator random) {
        Spread spread = Spread.of(Kept.rows(candidate.members()));
        boolean refit = roster.rescale(List.of(spread)) || Rows.missing(spread.mean()).length > 0;
        Group group = refit ? Group.of(candidate.members(), roster.scales(), random) : candidate;
        Roster.Neighbour nearest = roster.nearest(group.subspace(), null);
        boolean distinct = nearest == null
                || nearest.separation() >= 1
                || (nearest.separation() > CLEAN_STEP && isFarFromAll(group));
        if (nearest == null || (distinct && makeRoom(nearest.separation()))) {
            Cluster born = enrol(group, random);
            journal.announce(Event.Type.BORN, List.of(born.id()), "a new regime, from " + group.size() + " samples");
        } else if (!distinct || options.k() > 0) {
            vouch(nearest.cluster(), group, random);
        } else {
            Cluster overflow = roster.find(Cluster.OVERFLOW);
            if (overflow == null) {
                roster.add(new Cluster(Cluster.OVERFLOW, group, journal.position()), random);
            } else {
                vouch(overflow, group, random);
            }
        }
    }

    /** Teaches a cluster samples that belong to it as a group, however far each lies alone. */
    void vouch(Cluster cluster, Group group, RandomGenerator random) {
        for (Kept sample : group.members()) {
            double[] z = roster.scales().standardize(sample.row());
            cluster.teach(sample, cluster.subspace().distance(z));
        }
        if (cluster.usage().retired()) {
            revive(cluster);
        }
        refit(cluster, random);
    }

    /** Brings the cluster's subspace up to date, then sees whether it has drifted or met another. */
    void refit(Cluster cluster, RandomGenerator random) {
        roster.refit(cluster, random);
        if (cluster.learned() < YOUNG || cluster.id() == Cluster.OVERFLOW) {
            cluster.dropAnchor();
        } else if (cluster.drift() > DRIFTED) {
            cluster.dropAnchor();
            journal.announce(Event.Type.DRIFTED, List.of(cluster.id()), "its subspace has moved, and it has followed");
        }
        Roster.Neighbour nearest = roster.nearest(cluster.subspace(), cluster);
        if (nearest != null && nearest.separation() < SAME) {
            merge(cluster, nearest.cluster());
        }
    }

    /** Merges the two, unless that would go below a given k or against the names that a user gave. */
    void merge(Cluster first, Cluster second) {
        if (mayMerge(first, second) && count() > options.k()) {
            join(first, second);
        }
    }

    /** Makes clusters of the pieces of one. The largest keeps the id; a piece that another cluster covers goes there. */
    void split(Cluster cluster, List<Group> pieces, boolean forced, RandomGenerator random) {
        List<Group> bySize = new ArrayList<>(pieces);
        bySize.sort(Comparator.comparingInt(Group::size).reversed());
        if (bySize.size() < 2 || cluster.id() == Cluster.OVERFLOW || (isFull() && !makeRoom(1))) {
            return;
        }
        if (!roster.clusters().contains(cluster)) {
            return;
        }
        double total = bySize.stream().mapToInt(Group::size).sum();
        long size = cluster.usage().size();
        cluster.become(bySize.get(0));
        roster.changed();
        List<Integer> ids = new ArrayList<>(List.of(cluster.id()));
        for (Group piece : bySize.subList(1, bySize.size())) {
            Roster.Neighbour nearest = roster.nearest(piece.subspace(), null);
            long share = Math.round(size * piece.size() / total);
            Cluster home;
            if (nearest != null && ((nearest.separation() < 1 && !forced) || isFull())) {
                home = nearest.cluster();
                home.absorb(new Cluster(Cluster.OVERFLOW, piece, journal.position()));
                roster.changed();
            } else {
                home = enrol(piece, random);
                ids.add(home.id());
            }
            home.usage().add(share - piece.size());
            cluster.usage().add(-share);
        }
        if (ids.size() > 1) {
            journal.announce(Event.Type.SPLIT, ids, "it held " + ids.size() + " regimes");
        }
    }

    /** Retires the clusters that have long been away, and revives those that are back. */
    void age(int samples) {
        long patience = Math.max(FEWEST_TO_RETIRE, (long) HALF_LIVES_TO_RETIRE * options.halfLife());
        for (Cluster cluster : roster.clusters()) {
            Usage usage = cluster.usage();
            long away = journal.position() - usage.lastSeen();
            if (usage.wantsToReturn()) {
                revive(cluster);
            } else if (!usage.retired() && away > patience && options.k() == 0 && cluster.id() != Cluster.OVERFLOW) {
                usage.retire();
                journal.announce(Event.Type.RETIRED, List.of(cluster.id()), "not seen for " + away + " samples");
            }
            usage.fade(samples);
        }
        Cluster overflow = roster.find(Cluster.OVERFLOW);
        if (overflow != null && (!isFull() || forgetRetired())) {
            // Its regimes are then found afresh, each under an id of its own.
            roster.remove(overflow);
        }
    }

    /** Whether a k was given and the stream has fewer clusters. */
    boolean lacksClusters() {
        return count() < options.k();
    }

    private boolean isFarFromAll(Group group) {
        return roster.medianExcess(group.members()) > 3 * Reach.LIMIT;
    }

    private Cluster enrol(Group group, RandomGenerator random) {
        Cluster cluster = new Cluster(journal.takeId(), group, journal.position());
        roster.add(cluster, random);
        lastBirth = journal.position();
        return cluster;
    }

    private void revive(Cluster cluster) {
        cluster.usage().revive(journal.position());
        journal.announce(Event.Type.RETURNED, List.of(cluster.id()), "seen again");
    }

    /** At the limit, frees a place for a regime with this separation from its nearest cluster, if one is less needed. */
    private boolean makeRoom(double separation) {
        if (!isFull() || forgetRetired()) {
            return true;
        }
        Pair closest = closestPair();
        if (closest == null || closest.separation() >= Math.max(1, Math.min(separation / 2, 1.5))) {
            return false;
        }
        join(closest.first(), closest.second());
        return true;
    }

    private boolean forgetRetired() {
        Optional<Cluster> stalest = roster.clusters().stream()
                .filter(cluster -> cluster.usage().retired() && cluster.name() == null)
                .min(Comparator.comparingLong(cluster -> cluster.usage().lastSeen()));
        stalest.ifPresent(roster::remove);
        return stalest.isPresent();
    }

    private @Nullable Pair closestPair() {
        Pair closest = null;
        for (Cluster cluster : roster.clusters()) {
            Roster.Neighbour nearest = roster.nearest(cluster.subspace(), cluster);
            if (nearest != null
                    && mayMerge(cluster, nearest.cluster())
                    && (closest == null || nearest.separation() < closest.separation())) {
                closest = new Pair(cluster, nearest.cluster(), nearest.separation());
            }
        }
        return closest;
    }

    /** A named cluster keeps its id, for someone relies on it; otherwise the one that has answered more does. */
    private void join(Cluster first, Cluster second) {
        boolean firstStays = (first.name() == null) == (second.name() == null)
                ? first.usage().size() >= second.usage().size()
                : first.name() != null;
        Cluster stays = firstStays ? first : second;
        Cluster goes = firstStays ? second : first;
        if (stays.usage().retired() && !goes.usage().retired()) {
            revive(stays);
        }
        stays.absorb(goes);
        roster.remove(goes);
        journal.announce(Event.Type.MERGED, List.of(stays.id(), goes.id()), "they are one regime");
    }

    private static boolean mayMerge(Cluster first, Cluster second) {
        return (first.name() == null || second.name() == null)
                && first.id() != Cluster.OVERFLOW
                && second.id() != Cluster.OVERFLOW;
    }

    private boolean isFull() {
        return count() >= (options.k() > 0 ? options.k() : options.maxClusters());
    }

    private int count() {
        return roster.clusters().size() - (roster.find(Cluster.OVERFLOW) == null ? 0 : 1);
    }
}
