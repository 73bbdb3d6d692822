package dev.subspan.service.edits;

import dev.subspan.service.edits.Entry.Edit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One stream's log at one moment. It never changes, and any thread may use it. */
public final class StreamEdits {

    public static final StreamEdits NONE = new StreamEdits(List.of(), new Entry.Deletion(0, 0));

    private static final Comparator<Entry> IN_ORDER = Comparator.comparingLong(Entry::at)
            .thenComparing(entry -> !(entry instanceof Entry.Generation))
            .thenComparingLong(entry -> entry instanceof Edit edit ? edit.id() : 0);

    private final List<Entry> entries;
    private final Entry.Deletion deletion;
    private volatile @Nullable Corrections corrections;

    private StreamEdits(List<Entry> entries, Entry.Deletion deletion) {
        this.entries = entries;
        this.deletion = deletion;
    }

    public StreamEdits with(List<? extends Entry> more) {
        StreamEdits all = this;
        for (Entry entry : more) {
            all = all.with(entry);
        }
        return all;
    }

    public StreamEdits with(Entry entry) {
        if (entry.at() <= deletion.at() || entries.contains(entry)) {
            return this;
        } else if (entry instanceof Entry.Deletion later) {
            return new StreamEdits(
                    entries.stream().filter(each -> each.at() > later.at()).toList(), later);
        }
        String key = entry.key();
        Stream<Entry> others = entries.stream().filter(each -> !each.key().equals(key));
        return new StreamEdits(
                Stream.concat(others, Stream.of(entry)).sorted(IN_ORDER).toList(), deletion);
    }

    public Corrections corrections() {
        Corrections known = corrections;
        if (known == null) {
            known = fold();
            corrections = known;
        }
        return known;
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Oldest first, with those that are undone. */
    public List<Edit> edits() {
        return ofType(entries, Edit.class);
    }

    /** Null while the edit stands. */
    public Entry.@Nullable Undo undoOf(long edit) {
        return ofType(entries, Entry.Undo.class).stream()
                .filter(undo -> undo.edit() == edit)
                .findFirst()
                .orElse(null);
    }

    /** How many resets and imports came before an entry. */
    public int generationOf(Entry entry) {
        return (int) ofType(entries, Entry.Generation.class).stream()
                .filter(start -> start.at() <= entry.at())
                .count();
    }

    /** The time for a new entry, which must come after all others whatever the clocks say. */
    public long nextTime(long now) {
        long latest = entries.isEmpty()
                ? deletion.at()
                : entries.get(entries.size() - 1).at();
        return Math.max(now, latest + 1);
    }

    public Entry.Deletion deleting(long now) {
        return new Entry.Deletion(nextTime(now), lastId());
    }

    long lastId() {
        return edits().stream().mapToLong(Edit::id).reduce(deletion.lastEdit(), Math::max);
    }

    List<Entry> entries() {
        return entries;
    }

    Entry.Deletion deletion() {
        return deletion;
    }

    /** The entries since the last reset or import. */
    List<Entry> current() {
        int first = entries.size();
        while (first > 0 && !(entries.get(first - 1) instanceof Entry.Generation)) {
            first--;
        }
        return entries.subList(first, entries.size());
    }

    /** Those of the {@link #current} edits that are not undone. */
    List<Edit> standing() {
        Set<Long> undone = undone();
        return ofType(current(), Edit.class).stream()
                .filter(edit -> !undone.contains(edit.id()))
                .toList();
    }

    Naming naming() {
        return corrections().current().naming();
    }

    static <T extends Entry> List<T> ofType(List<Entry> entries, Class<T> type) {
        return entries.stream().filter(type::isInstance).map(type::cast).toList();
    }

    private Set<Long> undone() {
        return ofType(entries, Entry.Undo.class).stream().map(Entry.Undo::edit).collect(Collectors.toSet());
    }

    private Corrections fold() {
        Set<Long> undone = undone();
        List<Corrections.Generation> generations = new ArrayList<>();
        List<Corrections.TaughtRange> taught = new ArrayList<>();
        long position = 0;
        for (int first = 0, end = 0; end <= entries.size(); end++) {
            if (end == entries.size() || entries.get(end) instanceof Entry.Generation) {
                List<Entry> own = entries.subList(first, end);
                var naming = new Naming(own, undone);
                generations.add(new Corrections.Generation(position, naming));
                ofType(own, Edit.class).forEach(edit -> addTaughtRange(edit, naming, taught));
                position = end < entries.size() ? ((Entry.Generation) entries.get(end)).position() : position;
                first = end + 1;
            }
        }
        return new Corrections(generations, taught.stream().distinct().toList(), deletion.at());
    }

    private static void addTaughtRange(Edit edit, Naming naming, List<Corrections.TaughtRange> taught) {
        Request request = edit.request();
        Naming.Result result = naming.result(edit.id());
        if (request.type() == Request.Type.TEACH && result != null) {
            String name = naming.name(result.target());
            taught.add(new Corrections.TaughtRange(
                    naming.root(result.target()),
                    name == null ? String.valueOf(request.name()) : name,
                    request.start(),
                    request.end()));
        }
    }
}
