package dev.subspan.service.pipeline.stream;

import dev.subspan.engine.Editing;
import dev.subspan.engine.Event;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.edits.Editor;
import dev.subspan.service.edits.Entry;
import dev.subspan.service.pipeline.output.Outputs;
import java.util.ArrayList;
import java.util.List;

/** Tells a stream's log what no user did: the names that its model came with, and the merges of its solves. */
public final class ModelEntries {

    private final String stream;
    private final StreamModel model;
    private final List<List<Integer>> merges = new ArrayList<>();
    private boolean introduced;

    ModelEntries(String stream, StreamModel model) {
        this.stream = stream;
        this.model = model;
        introduced = model.nextId() == 0;
    }

    /** A request is writing the names that the model came with, ahead of its own entry. */
    public void markIntroduced() {
        introduced = true;
    }

    /** A regime that a user has merged away is still there. Tracked points have no past, so only their names matter. */
    void note(List<Event> events) {
        Editing editing = events.isEmpty() ? null : model.editing();
        for (Event event : events) {
            if (event.type() == Event.Type.MERGED
                    && (editing == null
                            ? isNamed(event.clusters().get(0))
                            : !editing.aliases().containsKey(event.clusters().get(1)))) {
                merges.add(event.clusters());
            }
        }
    }

    /** In the transaction that holds the events. */
    void write(EditLog log, Outputs outputs) {
        if (merges.isEmpty() && (introduced || !log.isCaughtUp())) {
            return;
        }
        long now = System.currentTimeMillis();
        List<Entry> entries = new ArrayList<>();
        for (List<Integer> ids : merges) {
            long at = log.edits(stream).nextTime(now);
            ids.stream().skip(1).forEach(id -> entries.add(new Entry.Absorbed(at, ids.get(0), id)));
        }
        merges.clear();
        if (!introduced && log.isCaughtUp()) {
            introduced = true;
            entries.addAll(Editor.inherit(log.edits(stream), model, now));
        }
        log.records(stream, entries).forEach(outputs::record);
        log.addUnlessStored(stream, entries);
    }

    private boolean isNamed(int id) {
        return model.view().clusters().stream().anyMatch(each -> each.id() == id && each.name() != null);
    }
}
