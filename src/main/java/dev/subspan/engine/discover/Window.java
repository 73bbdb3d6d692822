package dev.subspan.engine.discover;

import dev.subspan.engine.segment.Hop;
import dev.subspan.solver.partition.Quantiles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The hops that solves see, from before the recent hops. The regime that holds most of it gives way first, so that an hour of
 * one regime pushes out no other. Every hop keeps its statistics, and each regime an even spread of its samples.
 */
public final class Window {
    /** The latest outliers are kept, since a regime that comes in scattered samples is born from them. */
    static final int MOST_OUTLIERS = 240;

    /** The samples that are kept in all, and the bounds on a regime's share: enough to fit a subspace, and no more. */
    private static final int MEMBERS = 3000;

    private static final int MEMBERS_A_VALUE = 32;
    private static final int FEWEST_EACH = 40;
    private static final int MOST_EACH = 300;

    /** Wide streams keep less, so that the samples, and the hops too, hold about this many values at most. */
    private static final int MOST_VALUES = 1_000_000;

    /** So many of the latest hops keep every sample, since short visits show only there. */
    static final int UNTHINNED = 56;

    private final List<Hop> hops;

    public Window(List<Hop> hops) {
        this.hops = new ArrayList<>(hops);
    }

    public List<Hop> hops() {
        return Collections.unmodifiableList(hops);
    }

    public void add(Hop hop) {
        hops.add(hop);
    }

    public void shorten(int mostHops) {
        int most = hops.isEmpty()
                ? 0
                : Math.max(0, Math.min(mostHops, MOST_VALUES / hops.get(0).statistics().length));
        while (hops.size() > most) {
            evict(Math.min(hops.size() - most, Math.max(1, most / 10)));
        }
    }

    /** Drops samples until each regime has no more than its share. The width is the number of values in a lagged sample. */
    public void thin(int width, int regimes, int laterHops) {
        int room = Math.min(
                Math.max(MOST_EACH, 10 * width),
                Math.max(
                        FEWEST_EACH,
                        Math.min(Math.min(MEMBERS, Math.max(900, MEMBERS_A_VALUE * width)), MOST_VALUES / width)
                                / regimes));
        thin(hops.subList(0, Math.max(0, hops.size() - Math.max(0, UNTHINNED - laterHops))), room);
    }

    /** What a user taught goes last, and from its longest stretch, so that something of each taught range stays. */
    private void evict(int count) {
        int largest = Hop.usualRegime(hops);
        List<Hop> own = Hop.where(hops, hop -> hop.regime() == largest);
        List<Hop> untaught = Hop.where(own, hop -> !hop.isTaught());
        List<Hop> spare = 4 * untaught.size() > own.size() ? untaught : longestStretch(own);
        Deque<Hop> going = new ArrayDeque<>(spare.subList(0, Math.min(count, spare.size())));
        int kept = 0;
        for (Hop hop : List.copyOf(hops)) {
            if (hop.equals(going.peek())) {
                going.remove();
            } else {
                hops.set(kept++, hop);
            }
        }
        hops.subList(kept, hops.size()).clear();
    }

    private static List<Hop> longestStretch(List<Hop> hops) {
        List<Hop> longest = List.of();
        for (int from = 0, h = 1; h <= hops.size(); h++) {
            if (h == hops.size() || !hops.get(h).follows(hops.get(h - 1))) {
                longest = h - from > longest.size() ? hops.subList(from, h) : longest;
                from = h;
            }
        }
        return longest;
    }

    /** A regime's kept samples. */
    private static final class Kept {
        private double[] ranks = new double[2 * MOST_EACH];
        private int count;
        private double limit;

        void add(double rank) {
            if (count == ranks.length) {
                ranks = Arrays.copyOf(ranks, 2 * count);
            }
            ranks[count++] = rank;
        }
    }

    private static void thin(List<Hop> hops, int room) {
        Map<Integer, Kept> regimes = new HashMap<>();
        Kept kept = null;
        int outliers = 0;
        for (int h = hops.size() - 1, regime = Integer.MIN_VALUE; h >= 0; h--) {
            Hop hop = hops.get(h);
            for (int i = hop.nextKept(0); i < Hop.LENGTH; i = hop.nextKept(i + 1)) {
                if (!hop.isOutlier(i)) {
                    if (kept == null || hop.regime(i) != regime) {
                        regime = hop.regime(i);
                        kept = regimes.computeIfAbsent(regime, id -> new Kept());
                    }
                    kept.add(rank(hop.position() + i));
                } else if (++outliers > MOST_OUTLIERS) {
                    hop.drop(i);
                }
            }
        }
        double lowest = Double.POSITIVE_INFINITY;
        for (Kept each : regimes.values()) {
            each.limit = each.count > room
                    ? Quantiles.select(Arrays.copyOf(each.ranks, each.count), room)
                    : Double.POSITIVE_INFINITY;
            lowest = Math.min(lowest, each.limit);
        }
        int regime = Integer.MIN_VALUE;
        double limit = lowest;
        for (Hop hop : hops) {
            for (int i = hop.nextKept(0); i < Hop.LENGTH; i = hop.nextKept(i + 1)) {
                double rank = rank(hop.position() + i);
                if (rank >= lowest && !hop.isOutlier(i)) {
                    if (hop.regime(i) != regime) {
                        regime = hop.regime(i);
                        limit = Objects.requireNonNull(regimes.get(regime)).limit;
                    }
                    if (rank >= limit) {
                        hop.drop(i);
                    }
                }
            }
            hop.compact();
        }
    }

    /** Multiples of the golden ratio: the positions below any rank are evenly spread, and share no period with a signal. */
    private static double rank(long position) {
        return (double) ((position * 0x9E3779B97F4A7C15L) >>> 11);
    }
}
