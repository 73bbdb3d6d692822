package dev.subspan.service.edits;

import dev.subspan.codec.text.SafeText;
import dev.subspan.service.edits.Comparison.Passage;
import dev.subspan.service.edits.Corrections.Regime;
import dev.subspan.service.edits.Entry.Edit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A change in words: what it does to the past and to later samples, and what a user may not expect of it. */
final class Explanation {

    private static final int MOST_LISTED = 3;

    private final Change change;
    private final Edit edit;
    private final Request request;
    private final String name;
    private final Naming before;
    private final Naming after;
    private final Map<Passage, Long> passages;
    private final ToLongFunction<Regime> totalBefore;
    private final ToLongFunction<Regime> totalAfter;

    Explanation(
            Change change,
            Map<Passage, Long> passages,
            ToLongFunction<Regime> totalBefore,
            ToLongFunction<Regime> totalAfter) {
        this.change = change;
        this.passages = passages;
        this.totalBefore = totalBefore;
        this.totalAfter = totalAfter;
        edit = change.edit();
        request = edit.request();
        name = SafeText.quoted(Objects.requireNonNullElse(request.name(), ""));
        int generation = change.after().generationOf(edit);
        before = change.before().corrections().naming(generation);
        after = change.after().corrections().naming(generation);
    }

    String effect() {
        if (change.isRepeat()) {
            return "Nothing changes, since edit " + edit.id()
                    + (change.undoes() ? " is undone already." : " did the same.");
        } else if (request.type() == Request.Type.BASELINE) {
            return Baselines.restoredByUndoing(change.before(), edit.id()).isPresent()
                    ? "The baseline goes back to what it was before."
                    : "The baseline stays, since it is no longer that of this edit.";
        }
        return (past() + " " + (change.undoes() ? futureOfUndo() : future())).strip();
    }

    @Nullable
    String warning() {
        if (change.isRepeat()) {
            return null;
        } else if (change.undoes()) {
            return edit.migrated() && request.type() == Request.Type.MERGE
                    ? "An earlier release made this merge within the model, so only the past is parted again."
                    : dependants();
        }
        return switch (request.type()) {
            case NAME -> namesake();
            case MERGE -> lostNames();
            case TEACH -> ofTeaching();
            default -> null;
        };
    }

    private String past() {
        Map<Regime, List<Passage>> byTarget = passages.keySet().stream()
                .sorted((a, b) -> Long.compare(millis(b), millis(a)))
                .collect(Collectors.groupingBy(Passage::to, LinkedHashMap::new, Collectors.toList()));
        return byTarget.isEmpty()
                ? "No past time changes."
                : byTarget.entrySet().stream()
                        .map(each -> gain(each.getKey(), each.getValue()))
                        .collect(Collectors.joining(" "));
    }

    private String gain(Regime target, List<Passage> sources) {
        String listed = sources.stream()
                .limit(MOST_LISTED)
                .map(passage -> Words.time(millis(passage)) + " of " + regime(passage.from()))
                .collect(Collectors.joining(" and "));
        String more = sources.size() > MOST_LISTED ? ", with less of others," : "";
        long had = totalBefore.applyAsLong(target);
        long has = totalAfter.applyAsLong(target);
        Regime first = sources.get(0).from();
        if (sources.size() == 1 && first.cluster() == target.cluster()) {
            return listed
                    + (target.name() == null
                            ? " will have no name."
                            : " will count as " + SafeText.quoted(target.name()) + ".");
        }
        String label = target.name();
        String to = had == 0 && label != null && !change.undoes() ? SafeText.quoted(label) : regime(target);
        String total = had == 0 || had == has ? "" : ", which goes from " + Words.time(had) + " to " + Words.time(has);
        return listed + more + " will count as " + to + total + ".";
    }

    private String future() {
        Naming.Result result = Objects.requireNonNull(after.result(edit.id()));
        String target = Words.regime(after.root(result.target()), after);
        return switch (request.type()) {
            case NAME ->
                request.name() == null
                        ? "Its later samples have no name."
                        : Naming.isLabel(result.target()) ? "" : "Its later samples get that name too.";
            case MERGE -> "Later samples of these regimes are answered as " + target + ".";
            case RELABEL -> "The model learns nothing.";
            default ->
                switch (result.reach()) {
                    case NAMES_REGIME ->
                        "The stretch is typical of regime " + result.target()
                                + ", so all of that regime gets the name, now and later.";
                    case NEW_REGIME ->
                        "The stretch becomes a regime of its own, and later samples like it are named " + name + ".";
                    case JOINS_REGIME -> "Later samples like those of the stretch are answered as " + target + ".";
                    case ALREADY_NAMED -> "The model already takes such samples for " + target + ".";
                    case PAST_ONLY -> "Only this stretch changes.";
                };
        };
    }

    private String futureOfUndo() {
        boolean current = change.before().current().contains(edit);
        if (!current || edit.migrated() || request.type() == Request.Type.RELABEL) {
            return "";
        }
        return request.type() == Request.Type.MERGE
                ? "Later samples are answered under their old ids again."
                : "Later samples are named as if the edit had not been made.";
    }

    /** The standing edits that lose their regime with the one that is undone. */
    private @Nullable String dependants() {
        String ids = change.after().edits().stream()
                .filter(other -> other.id() != edit.id()
                        && before.result(other.id()) != null
                        && after.result(other.id()) == null)
                .map(other -> Long.toString(other.id()))
                .collect(Collectors.joining(", "));
        return ids.isEmpty()
                ? null
                : "These later edits are about a regime that this one made, and lose their effect: " + ids + ".";
    }

    private @Nullable String namesake() {
        int holder = before.holder(request.name());
        int id = request.clusters().get(0);
        return holder < 0 || after.root(holder) == after.root(id)
                ? null
                : "Regime " + holder + " is named " + name + " too. They stay two regimes unless you merge them.";
    }

    private @Nullable String lostNames() {
        String kept = after.name(request.clusters().get(0));
        String lost = request.clusters().stream()
                .map(before::name)
                .filter(each -> each != null && !each.equals(kept))
                .distinct()
                .map(SafeText::quoted)
                .collect(Collectors.joining(" and "));
        return lost.isEmpty() ? null : "These regimes have different names, and " + lost + " will no longer show.";
    }

    private @Nullable String ofTeaching() {
        Naming.Result result = Objects.requireNonNull(after.result(edit.id()));
        Findings found = edit.findings();
        if (result.reach() == Naming.Reach.NAMES_REGIME) {
            long changed = passages.values().stream().mapToLong(Long::longValue).sum();
            return changed > 2 * (request.end() - request.start())
                    ? "This names much more than the stretch. To correct the stretch alone, relabel it."
                    : null;
        } else if (result.reach() != Naming.Reach.PAST_ONLY) {
            return null;
        } else if (found.typicalOf() >= 0) {
            return "The model learns nothing, since the stretch is an ordinary visit of "
                    + Words.regime(before.root(found.typicalOf()), before) + ". If all of that regime is " + name + ", "
                    + (Naming.isLabel(result.target()) ? "rename it." : "merge the two.");
        }
        return found.inWindow()
                ? "The model learns nothing, since it cannot tell the stretch from the samples around it. If you mean their whole regime, name that."
                : "The model learns nothing, since it no longer holds samples from that time.";
    }

    private long millis(Passage passage) {
        return passages.getOrDefault(passage, 0L);
    }

    private static String regime(Regime regime) {
        return Words.regime(regime.cluster(), regime.name());
    }
}
