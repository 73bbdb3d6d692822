package dev.subspan.service.edits;

import java.util.List;

/**
 * An edit or its undoing, as it changes a stream's log.
 *
 * @param entries what is new in the log; none if the request repeats an earlier one
 */
public record Change(StreamEdits before, StreamEdits after, List<Entry> entries, Entry.Edit edit, boolean undoes) {

    static Change of(StreamEdits before, Entry entry, Entry.Edit edit) {
        return new Change(before, before.with(entry), List.of(entry), edit, entry instanceof Entry.Undo);
    }

    static Change none(StreamEdits log, Entry.Edit edit, boolean undoes) {
        return new Change(log, log, List.of(), edit, undoes);
    }

    public boolean isRepeat() {
        return entries.isEmpty();
    }
}
