package dev.subspan.service.edits;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a stream's standing edits make of its stored segments. It never changes, and any thread may use it. */
public final class Corrections {

    /** A regime as users know it. After an import, one id can stand for two regimes with different names. */
    public record Regime(int cluster, @Nullable String name) {}

    /**
     * A part of a segment, from its start until just before its end.
     *
     * @param cluster its own id, which differs from its regime's if it has been merged into that
     */
    public record Piece(long start, long end, int cluster, Regime regime) {}

    /** A stretch that was taught, under its regime's present name. */
    public record TaughtRange(int cluster, String name, long from, long to) {}

    /** One model's time in the stream, from the segment at this position on. */
    record Generation(long position, Naming naming) {}

    private final List<Generation> generations;
    private final List<TaughtRange> taught;
    private final long deletedAt;
    private final NavigableSet<Long> cuts = new TreeSet<>();

    Corrections(List<Generation> generations, List<TaughtRange> taught, long deletedAt) {
        this.generations = generations;
        this.taught = taught;
        this.deletedAt = deletedAt;
        generations.forEach(each -> each.naming.cuts().forEach(cuts::add));
    }

    /** Cuts an interval of the segment that is stored with this id and position, where its regime changes. */
    public List<Piece> apply(int id, long position, long start, long end) {
        List<Piece> pieces = new ArrayList<>(1);
        long from = start;
        do {
            Long cut = cuts.higher(from);
            Piece piece = piece(id, position, from, cut == null ? end : Math.min(end, cut));
            Piece last = pieces.isEmpty() ? null : pieces.get(pieces.size() - 1);
            if (last != null && last.regime.equals(piece.regime)) {
                pieces.set(pieces.size() - 1, new Piece(last.start, piece.end, last.cluster, last.regime));
            } else {
                pieces.add(piece);
            }
            from = piece.end;
        } while (from < end);
        return pieces;
    }

    /** The regime at one time of a stored segment. An answer of today's model has the position {@code Long.MAX_VALUE}. */
    public Regime at(int id, long position, long time) {
        return piece(id, position, time, time).regime;
    }

    /** Oldest first. */
    public List<TaughtRange> taught() {
        return taught;
    }

    /** The records that were written up to this time are those of a stream that has been deleted; 0 if there was none. */
    public long deletedAt() {
        return deletedAt;
    }

    Generation current() {
        return generations.get(generations.size() - 1);
    }

    Naming naming(int generation) {
        return generations.get(generation).naming;
    }

    private Piece piece(int id, long position, long start, long end) {
        int own = generations.size() - 1;
        while (own > 0 && position < generations.get(own).position) {
            own--;
        }
        Naming naming = naming(own);
        for (int later = generations.size() - 1; later >= own; later--) {
            int target = naming(later).rangeAt(start);
            if (target >= 0) {
                // A name that today's model lacks may be one that the model of that time had.
                int former = Naming.isLabel(naming(later).root(target))
                        ? naming.holder(naming(later).name(target))
                        : -1;
                return former >= 0
                        ? piece(naming, former, start, end)
                        : piece(naming(later), corrected(naming(later), later == own ? id : -1, target), start, end);
            }
        }
        return piece(naming, naming.movedTo(id, start), start, end);
    }

    /** A segment that is in the target's regime already keeps its own id. */
    private static int corrected(Naming naming, int id, int target) {
        return naming.root(id) == naming.root(target) ? id : target;
    }

    private static Piece piece(Naming naming, int id, long start, long end) {
        return new Piece(start, end, naming.visible(id), new Regime(naming.root(id), naming.name(id)));
    }
}
