package dev.subspan.service.edits;

import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.Editing;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.Stretch;
import dev.subspan.service.edits.Entry.Edit;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one request into entries of a stream's log, and brings the stream's model into line with that log. */
public final class Editor {

    /** A regime's visits differ a little, so a whole one must differ by this {@link Stretch#contrast} to be another regime. */
    private static final double OTHER_VISIT = 3;

    /**
     * Where the stream stands.
     *
     * @param samples how many it has had
     * @param latest the time of the last of them
     * @param now the service's clock
     */
    public record Moment(long samples, long latest, long now) {}

    private final StreamEdits log;
    private final StreamModel model;
    private final Moment moment;

    public Editor(StreamEdits log, StreamModel model, Moment moment) {
        this.log = log;
        this.model = model;
        this.moment = moment;
    }

    /** The names and merges that a model came with, if the log does not know them yet: one entry, or none. */
    public static List<Entry> inherit(StreamEdits log, StreamModel model, long now) {
        if (log.current().stream()
                .anyMatch(entry ->
                        entry instanceof Entry.Inherited || (entry instanceof Edit edit && !edit.migrated()))) {
            return List.of();
        }
        Naming naming = log.naming();
        Map<Integer, String> names = new TreeMap<>();
        for (ModelView.Cluster regime : model.view().clusters()) {
            String name = regime.name();
            if (name != null && !name.equals(naming.name(regime.id()))) {
                names.put(regime.id(), name);
            }
        }
        Editing editing = model.editing();
        Map<Integer, Integer> aliases = editing == null ? Map.of() : editing.aliases();
        return names.isEmpty() && aliases.isEmpty()
                ? List.of()
                : List.of(new Entry.Inherited(log.nextTime(now), names, aliases));
    }

    /** Makes an edit, or with {@code dryRun} only works it out. */
    public Change edit(Request request, @Nullable String by, Evidence evidence, boolean dryRun) {
        Edit earlier = repeated(request);
        Change change;
        if (earlier != null) {
            change = Change.none(log, earlier, false);
        } else {
            check(request, evidence.past());
            Findings found = request.type() == Request.Type.TEACH ? study(request, evidence, dryRun) : Findings.NONE;
            Edit edit = draft(request, by, found);
            change = Change.of(log, edit, edit);
        }
        if (!dryRun) {
            apply(change);
        }
        return change;
    }

    /** The edit for a change of baseline, which the caller makes unless this is a repeat. */
    public Change baseline(Request request, @Nullable String by) {
        List<Edit> earlier = Baselines.standing(log);
        Edit last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
        // Without a range, a baseline is of the samples so far, which may be more by now.
        if (last != null
                && last.request().equals(request)
                && model.hasBaseline() == (request.baseline() != Request.Baseline.CLEAR)
                && (request.end() <= last.latest() || !model.hasBaseline() || last.samples() == moment.samples)) {
            return Change.none(log, last, false);
        }
        Edit edit = draft(request, by, Findings.NONE);
        return Change.of(log, edit, edit);
    }

    /** Undoes an edit, but for its baseline, which the caller puts back. */
    public Change undo(long id, @Nullable String by, boolean dryRun) {
        Edit edit = log.edits().stream()
                .filter(each -> each.id() == id)
                .findFirst()
                .orElseThrow(() -> EditException.absent("the stream has no edit " + id));
        if (log.undoOf(id) != null) {
            return Change.none(log, edit, true);
        }
        Baselines.checkUndo(log, edit);
        Change change = Change.of(log, new Entry.Undo(id, log.nextTime(moment.now), by), edit);
        if (!dryRun) {
            apply(change);
        }
        return change;
    }

    /** The standing edit with this request, if making it once more would change nothing. */
    private @Nullable Edit repeated(Request request) {
        Edit last = log.standing().stream()
                .filter(edit -> edit.request().equals(request))
                .reduce((first, second) -> second)
                .orElse(null);
        if (last == null) {
            return null;
        }
        long at = log.nextTime(moment.now);
        var sameRange = new Request(
                request.type(),
                request.name(),
                request.clusters(),
                request.from(),
                request.to() == null ? null : last.until(),
                null);
        var again = new Edit(
                log.lastId() + 1, at, null, sameRange, last.findings(), last.samples(), last.latest(), "", false);
        return log.with(again).naming().agreesWith(log.naming()) ? last : null;
    }

    private Edit draft(Request request, @Nullable String by, Findings found) {
        return new Edit(
                log.lastId() + 1,
                log.nextTime(moment.now),
                by,
                request,
                found,
                moment.samples,
                moment.latest,
                Words.summary(request, log.naming()),
                false);
    }

    private void check(Request request, List<Written> past) {
        Naming naming = log.naming();
        List<Integer> known = Stream.concat(parts().stream(), model.view().clusters().stream())
                .map(ModelView.Cluster::id)
                .toList();
        for (int id : request.clusters()) {
            if (naming.root(id) != id) {
                throw EditException.absent("the stream has no regime " + id + "; it is now part of "
                        + Words.regime(naming.root(id), naming));
            } else if (Naming.isLabel(id) ? naming.name(id) == null : !known.contains(id)) {
                throw EditException.absent("the stream has no regime " + id);
            } else if (Naming.isLabel(id) && request.type() == Request.Type.NAME && request.name() == null) {
                throw EditException.conflict(SafeText.quoted(String.valueOf(naming.name(id)))
                        + " is only a name for some ranges; undo their edits to remove it");
            }
        }
        if (model.editing() == null && request.type() != Request.Type.NAME) {
            throw EditException.conflict("only a stream of samples can be taught, merged or relabelled");
        } else if (request.type() == Request.Type.RELABEL && request.start() == request.end()) {
            throw EditException.conflict("from and to are the same time, so there is nothing to relabel");
        } else if (request.type() == Request.Type.RELABEL
                && coverage(request, past).isEmpty()) {
            throw nothingThen(request, past);
        }
    }

    /** Finds what a taught stretch is, and makes a regime of it if it is none of those that stand. */
    private Findings study(Request request, Evidence evidence, boolean dryRun) {
        List<Written> past = evidence.past();
        Editing editing = Objects.requireNonNull(model.editing());
        Stretch stretch = editing.study(request.start(), request.end(), evidence.samples());
        boolean inWindow = stretch.regime() >= 0;
        if (!inWindow && coverage(request, past).isEmpty()) {
            throw nothingThen(request, past);
        }
        Naming naming = log.naming();
        boolean hasName = inWindow && Objects.equals(request.name(), naming.name(naming.answeredAs(stretch.regime())));
        Findings taught = taughtBefore(request, hasName ? stretch.regime() : -1);
        if (taught != null) {
            return taught;
        }
        long first = log.corrections().current().position();
        Coverage coverage = coverage(
                request, past.stream().filter(each -> each.position() >= first).toList());
        // The latest samples, and those with no time order, are in no segment.
        boolean unsettled = inWindow && !coverage.touches(naming.own(stretch.regime()));
        int usual = unsettled ? stretch.regime() : coverage.usual();
        boolean ofVisits = coverage.spansVisits(usual);
        if (!stretch.learnable() || stretch.contrast() < (ofVisits ? OTHER_VISIT : 1)) {
            return new Findings(ofVisits || unsettled ? usual : -1, coverage.whole(), -1, stretch.regime(), inWindow);
        }
        int learned;
        try {
            learned = hasName
                    ? -1
                    : dryRun ? model.nextId() : editing.learn(request.start(), request.end(), evidence.samples());
        } catch (IllegalArgumentException atLimitOnRegimes) {
            learned = -1;
        }
        return new Findings(-1, List.of(), learned, stretch.regime(), true);
    }

    /** The findings of an edit that learned this regime, or one that only edits which the request replaces rely on. */
    private @Nullable Findings taughtBefore(Request request, int regime) {
        List<Edit> edits = Stream.concat(log.standing().stream(), Stream.of(draft(request, null, Findings.NONE)))
                .toList();
        Edit draft = edits.get(edits.size() - 1);
        for (Edit edit : edits) {
            int learned = edit.findings().learned();
            boolean freed = Naming.corrects(draft, edit)
                    && edits.stream()
                            .filter(other -> other.findings().learned() == learned)
                            .allMatch(other -> edits.stream().anyMatch(later -> Naming.corrects(later, other)));
            if (learned >= 0 && (learned == regime || freed)) {
                return edit.findings();
            }
        }
        return null;
    }

    private Coverage coverage(Request request, List<Written> past) {
        return new Coverage(past, log.naming()::own, request.start(), request.end());
    }

    private void apply(Change change) {
        Naming before = change.before().naming();
        Naming after = change.after().naming();
        Editing editing = model.editing();
        if (editing != null) {
            after.unlearned().forEach(editing::forget);
            Map<Integer, Integer> aliases = new TreeMap<>();
            parts().forEach(part -> aliases.put(part.id(), after.answeredAs(part.id())));
            aliases.entrySet().removeIf(alias -> alias.getKey().equals(alias.getValue()));
            editing.alias(aliases);
        }
        for (ModelView.Cluster part : parts()) {
            String name = after.name(after.answeredAs(part.id()));
            boolean asked = change.edit().request().clusters().contains(part.id());
            if (!Objects.equals(name, part.name())
                    && (name != null || asked || before.name(before.answeredAs(part.id())) != null)) {
                model.name(part.id(), Objects.requireNonNullElse(name, ""));
            }
        }
    }

    private List<ModelView.Cluster> parts() {
        Editing editing = model.editing();
        return (editing == null ? model.view() : editing.unmergedView()).clusters();
    }

    private static EditException nothingThen(Request request, List<Written> past) {
        String range = Instant.ofEpochMilli(request.start()) + " to " + Instant.ofEpochMilli(request.end());
        return EditException.conflict("the stream has no history from " + range
                + (past.isEmpty()
                        ? ", nor from any other time"
                        : "; its history runs from "
                                + Instant.ofEpochMilli(past.get(0).start()) + " to "
                                + Instant.ofEpochMilli(past.get(past.size() - 1).end())));
    }
}
