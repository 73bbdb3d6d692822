package dev.subspan.service.edits;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/** How a stretch of time lies among the stored segments. */
final class Coverage {

    /** A stretch is one regime's when that has so much of it; a stretch picked by hand has ragged ends. */
    private static final double NEARLY_ALL = 0.8;

    /** A regime lies within a stretch that holds more than this share of its time, which one of two visits does not. */
    private static final double MOST = 0.6;

    /** One regime's time. */
    private static final class Share {
        long total;
        long inside;

        /** The whole length of the visits that reach into the stretch. */
        long visits;
    }

    private final Map<Integer, Share> regimes = new TreeMap<>();
    private long inside;

    /** The intervals are in time order. The ids are mapped first. */
    Coverage(List<Written> past, IntUnaryOperator ids, long from, long to) {
        long visit = 0;
        boolean reaches = false;
        for (int i = 0; i < past.size(); i++) {
            Written each = past.get(i);
            int id = ids.applyAsInt(each.cluster());
            Share share = regimes.computeIfAbsent(id, any -> new Share());
            long overlap = Math.max(0, Math.min(to, each.end()) - Math.max(from, each.start()));
            share.total += each.end() - each.start();
            share.inside += overlap;
            inside += overlap;
            visit += each.end() - each.start();
            reaches |= overlap > 0;
            Written next = i + 1 < past.size() ? past.get(i + 1) : null;
            if (next == null || next.start() > each.end() || ids.applyAsInt(next.cluster()) != id) {
                share.visits += reaches ? visit : 0;
                visit = 0;
                reaches = false;
            }
        }
    }

    /** The regime that has nearly all of the stretch, or -1. */
    int usual() {
        return regimes.entrySet().stream()
                .filter(each -> inside > 0 && each.getValue().inside >= NEARLY_ALL * inside)
                .mapToInt(Map.Entry::getKey)
                .findFirst()
                .orElse(-1);
    }

    boolean touches(int regime) {
        Share share = regimes.get(regime);
        return share != null && share.inside > 0;
    }

    /** Whether the stretch holds at least half of those visits of a regime that it touches. */
    boolean spansVisits(int regime) {
        Share share = regimes.get(regime);
        return share != null && share.inside > 0 && 2 * share.inside >= share.visits;
    }

    /** The regimes that lie mostly within the stretch. */
    List<Integer> whole() {
        return regimes.entrySet().stream()
                .filter(each -> each.getValue().inside > MOST * each.getValue().total)
                .map(Map.Entry::getKey)
                .toList();
    }

    boolean isEmpty() {
        return inside == 0;
    }
}
