package dev.subspan.service.edits;

import dev.subspan.service.edits.Entry.Edit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names, merges and corrected ranges of one generation. They come from applying its standing edits in order, each
 * looking up names as they were by then, so an undone edit leaves no trace. It does not change once it is made.
 */
final class Naming {

    /** A name that no regime of the model has gets an id from here up, which depends on the name alone. */
    static final int FIRST_LABEL = 1_000_000;

    private static final int LABELS = 9_000_000;
    private static final int NONE = -1;

    /** Two stretches are the same when they share so much of each; a stretch picked by hand has ragged ends. */
    private static final double SAME_STRETCH = 0.8;

    /** What a taught stretch means beyond its own time. */
    enum Reach {
        NAMES_REGIME,
        NEW_REGIME,
        JOINS_REGIME,
        ALREADY_NAMED,
        PAST_ONLY
    }

    /** The regime that an edit gave its name or its range to. */
    record Result(int target, Reach reach) {}

    /** From a time on, a regime's samples count as another's. */
    private record Move(long since, int target) {}

    /** For each id that is now part of another regime, that one. */
    private final Map<Integer, Integer> links = new HashMap<>();

    /** Those of the links that no standing edit has made. */
    private final Map<Integer, Integer> lasting;

    /** The linked ids that no user has merged, which therefore show nowhere. */
    private final Set<Integer> hidden = new HashSet<>();

    private final Map<Integer, String> names = new TreeMap<>();
    private final Map<Integer, Move> moves = new LinkedHashMap<>();

    /** From each time on, the regime that a user gave that time to. */
    private final NavigableMap<Long, Integer> ranges = new TreeMap<>(Map.of(Long.MIN_VALUE, NONE));

    /** Regimes that were learned from a stretch, until an edit that stands has named them. */
    private final Set<Integer> unclaimed = new HashSet<>();

    private final Map<Integer, Integer> unlearned = new TreeMap<>();
    private final Map<Long, Result> results = new HashMap<>();

    Naming(List<Entry> entries, Set<Long> undone) {
        List<Edit> all = StreamEdits.ofType(entries, Edit.class);
        List<Edit> standing =
                all.stream().filter(edit -> !undone.contains(edit.id())).toList();
        StreamEdits.ofType(entries, Entry.Absorbed.class).forEach(merge -> link(merge.goes(), merge.stays()));
        noteLearned(all, standing);
        lasting = Map.copyOf(links);
        boolean untouched = true;
        for (Entry entry : entries) {
            if (entry instanceof Entry.Inherited inherited && untouched) {
                inherit(inherited);
                untouched = false;
            } else if (entry instanceof Edit edit) {
                untouched &= edit.migrated();
                if (!undone.contains(edit.id()) && standing.stream().noneMatch(later -> corrects(later, edit))) {
                    apply(edit);
                }
            }
        }
        // What was learned from a stretch follows the correction of that stretch's name.
        for (Edit edit : standing) {
            if (unclaimed.remove(edit.findings().learned())) {
                hide(edit.findings().learned(), targetOfCorrection(edit, standing));
            }
        }
        settleMoves();
    }

    /** Whether an edit teaches the stretch of an earlier one again, under another name, and so replaces it. */
    static boolean corrects(Edit later, Edit earlier) {
        Request one = later.request();
        Request other = earlier.request();
        if (one.type() != Request.Type.TEACH
                || other.type() != Request.Type.TEACH
                || later.id() <= earlier.id()
                || Objects.equals(one.name(), other.name())) {
            return false;
        }
        long shared = Math.min(one.end(), other.end()) - Math.max(one.start(), other.start());
        return shared >= SAME_STRETCH * Math.max(one.end() - one.start(), other.end() - other.start());
    }

    static boolean isLabel(int id) {
        return id >= FIRST_LABEL;
    }

    /** The id that a regime goes by after all merges. */
    int root(int id) {
        return follow(links, id);
    }

    /** The id that a regime would go by if no user had merged any. */
    int own(int id) {
        return follow(lasting, id);
    }

    /** The id that a segment of this regime shows, beside the {@link #root} that it was merged into. */
    int visible(int id) {
        int shown = id;
        while (hidden.contains(shown)) {
            shown = Objects.requireNonNull(links.get(shown));
        }
        return shown;
    }

    /** The regime that the samples of this one count as at a time: itself, unless it was taught to join another. */
    int movedTo(int id, long time) {
        int current = id;
        for (Move move = moves.get(root(id)); move != null && time >= move.since; move = moves.get(current)) {
            current = move.target;
        }
        return current;
    }

    /** The id under which the model answers a regime's samples now. */
    int answeredAs(int id) {
        return root(movedTo(id, Long.MAX_VALUE));
    }

    @Nullable
    String name(int id) {
        return names.get(root(id));
    }

    /** The regime of this name, or -1. */
    int holder(@Nullable String name) {
        return names.entrySet().stream()
                .filter(each -> each.getValue().equals(name) && !links.containsKey(each.getKey()))
                .mapToInt(Map.Entry::getKey)
                .findFirst()
                .orElse(NONE);
    }

    /** The regime that a user gave this time to, or -1. */
    int rangeAt(long time) {
        return Objects.requireNonNull(ranges.floorEntry(time)).getValue();
    }

    /** The times at which a segment's regime may change. */
    Stream<Long> cuts() {
        return Stream.concat(ranges.keySet().stream(), moves.values().stream().map(Move::since));
    }

    /** Null for an edit that is undone, replaced, or about regimes that are gone. */
    @Nullable
    Result result(long edit) {
        return results.get(edit);
    }

    /** For each regime that only undone edits have learned, the one that takes its samples back. */
    Map<Integer, Integer> unlearned() {
        return unlearned;
    }

    /** Whether both make the same of every regime of the model, and of every time. */
    boolean agreesWith(Naming other) {
        boolean sameRegimes = Stream.of(links, names, moves, other.links, other.names, other.moves)
                .flatMap(map -> map.keySet().stream())
                .filter(id -> !isLabel(id))
                .allMatch(id -> agreeOn(id, other, id) && answeredAs(id) == other.answeredAs(id));
        return sameRegimes
                && Stream.concat(cuts(), other.cuts())
                        .allMatch(time -> agreeOn(rangeAt(time), other, other.rangeAt(time)));
    }

    private boolean agreeOn(int id, Naming other, int otherId) {
        return root(id) == other.root(otherId) && Objects.equals(name(id), other.name(otherId));
    }

    private void noteLearned(List<Edit> all, List<Edit> standing) {
        standing.forEach(edit -> unclaimed.add(edit.findings().learned()));
        unclaimed.remove(NONE);
        Map<Integer, Integer> gone = new TreeMap<>();
        for (Edit edit : all) {
            int learned = edit.findings().learned();
            if (learned != NONE && !unclaimed.contains(learned) && root(learned) == learned) {
                hide(learned, edit.findings().former());
                gone.put(learned, edit.findings().former());
            }
        }
        gone.forEach((learned, former) -> unlearned.put(learned, root(former)));
    }

    private int targetOfCorrection(Edit edit, List<Edit> standing) {
        return standing.stream()
                .filter(later -> corrects(later, edit))
                .map(later -> results.get(later.id()))
                .filter(Objects::nonNull)
                .mapToInt(Result::target)
                .findFirst()
                .orElse(edit.findings().former());
    }

    private void inherit(Entry.Inherited inherited) {
        inherited.aliases().forEach(this::link);
        inherited.names().forEach((id, name) -> names.put(root(id), name));
    }

    private void apply(Edit edit) {
        Request request = edit.request();
        List<Integer> regimes = request.clusters().stream().filter(this::exists).toList();
        Result result = switch (request.type()) {
            case NAME -> regimes.isEmpty() ? null : rename(root(regimes.get(0)), request.name());
            case MERGE -> regimes.isEmpty() ? null : merge(regimes);
            case TEACH -> edit.migrated() ? new Result(regimes.get(0), Reach.ALREADY_NAMED) : teach(edit);
            case RELABEL -> new Result(holderOrLabel(request), Reach.PAST_ONLY);
            case BASELINE -> null;
        };
        if (result != null) {
            results.put(edit.id(), result);
            if (request.from() != null && request.start() < edit.until()) {
                ranges.put(edit.until(), rangeAt(edit.until()));
                ranges.subMap(request.start(), edit.until()).clear();
                ranges.put(request.start(), result.target);
            }
        }
    }

    /** A regime is not there for an edit if the edit that made it is undone. */
    private boolean exists(int id) {
        return !hidden.contains(id) && !unclaimed.contains(id) && (!isLabel(id) || names.containsKey(id));
    }

    private Result rename(int id, @Nullable String name) {
        int holder = holder(name);
        if (name == null) {
            names.remove(id);
        } else if (holder != NONE && holder != id && isLabel(id)) {
            hide(id, holder);
        } else {
            names.put(id, name);
            if (isLabel(holder)) {
                hide(holder, id);
            }
        }
        return new Result(root(id), Reach.NAMES_REGIME);
    }

    private Result merge(List<Integer> regimes) {
        List<Integer> roots = regimes.stream().map(this::root).toList();
        int stays = roots.stream().filter(id -> !isLabel(id)).findFirst().orElse(roots.get(0));
        roots.stream().map(names::get).filter(Objects::nonNull).findFirst().ifPresent(name -> names.put(stays, name));
        for (int id : roots) {
            if (isLabel(id)) {
                hide(id, stays);
            } else {
                link(id, stays);
            }
        }
        return new Result(stays, Reach.JOINS_REGIME);
    }

    private Result teach(Edit edit) {
        Findings found = edit.findings();
        String name = edit.request().name();
        if (unclaimed.remove(found.learned())) {
            int holder = holder(name);
            if (holder == NONE || isLabel(holder)) {
                return new Result(rename(root(found.learned()), name).target, Reach.NEW_REGIME);
            }
            hide(found.learned(), holder);
            return new Result(holder, Reach.JOINS_REGIME);
        }
        List<Integer> like = Stream.concat(Stream.of(found.typicalOf()), found.whole().stream())
                .filter(id -> id != NONE && exists(id))
                .map(this::root)
                .toList();
        Reach reach =
                Stream.concat(like.stream(), Stream.of(found.learned() == NONE ? found.former() : found.learned()))
                                .anyMatch(id -> Objects.equals(name, name(answeredAs(id))))
                        ? Reach.ALREADY_NAMED
                        : Reach.PAST_ONLY;
        for (int id : like) {
            if (isFree(id) && (holder(name) == NONE || isLabel(holder(name)))) {
                reach = rename(id, name).reach;
            }
        }
        int target = holderOrLabel(edit.request());
        for (int id : found.whole()) {
            // Another part of a merged regime may lie anywhere.
            if (found.inWindow() && exists(id) && isFree(id) && !links.containsValue(id) && !isLabel(target)) {
                moves.put(id, new Move(edit.latest(), target));
                reach = reach == Reach.NAMES_REGIME ? reach : Reach.JOINS_REGIME;
            }
        }
        return new Result(target, reach);
    }

    private boolean isFree(int id) {
        return root(id) == id && !names.containsKey(id) && !moves.containsKey(id);
    }

    private int holderOrLabel(Request request) {
        String name = Objects.requireNonNull(request.name());
        int id = holder(name);
        if (id == NONE) {
            id = FIRST_LABEL + Math.floorMod(name.hashCode(), LABELS);
            while (names.containsKey(id)) {
                id++;
            }
            names.put(id, name);
        }
        return id;
    }

    /** Later merges end the moves of regimes that they take in, and those that would lead back. */
    private void settleMoves() {
        List<Map.Entry<Integer, Move>> made = new ArrayList<>(Map.copyOf(moves).entrySet());
        made.sort(Map.Entry.comparingByKey());
        moves.clear();
        for (Map.Entry<Integer, Move> each : made) {
            int id = each.getKey();
            if (root(id) == id && answeredAs(each.getValue().target) != id) {
                moves.put(id, new Move(each.getValue().since, root(each.getValue().target)));
            }
        }
    }

    private static int follow(Map<Integer, Integer> links, int id) {
        int last = id;
        for (Integer next = links.get(last); next != null; next = links.get(last)) {
            last = next;
        }
        return last;
    }

    private void hide(int id, int into) {
        if (root(id) == id && link(id, into)) {
            hidden.add(id);
        }
    }

    private boolean link(int id, int into) {
        boolean apart = root(id) != root(into);
        if (apart) {
            links.put(root(id), root(into));
        }
        return apart;
    }
}
