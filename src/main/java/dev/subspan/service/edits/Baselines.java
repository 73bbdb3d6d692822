package dev.subspan.service.edits;

import dev.subspan.service.edits.Entry.Edit;
import java.util.List;
import java.util.OptionalLong;

/** What undoing a change of baseline comes to. Each such edit keeps the baseline that it replaced. */
public final class Baselines {

    private Baselines() {}

    /** The edit whose former baseline comes back if this one is undone; none if the baseline stays as it is. */
    public static OptionalLong restoredByUndoing(StreamEdits log, long id) {
        List<Edit> standing = standing(log);
        if (standing.isEmpty() || standing.get(standing.size() - 1).id() != id) {
            return OptionalLong.empty();
        }
        long stays =
                standing.size() == 1 ? 0 : standing.get(standing.size() - 2).id();
        return StreamEdits.ofType(log.current(), Edit.class).stream()
                .filter(edit -> edit.request().type() == Request.Type.BASELINE && edit.id() > stays)
                .mapToLong(Edit::id)
                .findFirst();
    }

    static List<Edit> standing(StreamEdits log) {
        return log.standing().stream()
                .filter(edit -> edit.request().type() == Request.Type.BASELINE)
                .toList();
    }

    /** A baseline that was added to cannot be fitted again without its part, whose samples may be gone. */
    static void checkUndo(StreamEdits log, Edit edit) {
        List<Edit> standing = standing(log);
        int index = standing.indexOf(edit);
        if (index >= 0
                && index + 1 < standing.size()
                && standing.get(index + 1).request().baseline() == Request.Baseline.ADD) {
            throw EditException.conflict(
                    "edit " + standing.get(index + 1).id() + " has added to this baseline; undo that one first");
        }
    }
}
