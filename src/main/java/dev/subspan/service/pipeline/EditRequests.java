package dev.subspan.service.pipeline;

import dev.subspan.codec.state.Cbor;
import dev.subspan.engine.HealthMonitor;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.kafka.SegmentCursor;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.edits.Baselines;
import dev.subspan.service.edits.Change;
import dev.subspan.service.edits.EditException;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.edits.Editor;
import dev.subspan.service.edits.Entry;
import dev.subspan.service.edits.Evidence;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.service.pipeline.stream.ActiveStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that write to one stream's log. Each entry commits together with the model that it changes. */
public final class EditRequests {

    /** The baseline that an edit replaced. */
    public record FormerBaseline(long edit, MonitorState state) {}

    private final Requests requests;
    private final Session session;
    private final EditLog log;
    private final String name;
    private final int home;
    private final List<Entry> pending = new ArrayList<>();

    EditRequests(Requests requests, Session session, String name, int home) {
        this.requests = requests;
        this.session = session;
        this.name = name;
        this.home = home;
        log = session.streams.edits();
    }

    public Change edit(Request request, @Nullable String by, Evidence evidence, boolean dryRun) {
        ActiveStream stream = requests.open(name, home);
        Change change = withEditor(stream, editor -> editor.edit(request, by, evidence, dryRun));
        return dryRun ? change : commit(stream, change);
    }

    /** {@code former} is the baseline that {@link Baselines#restoredByUndoing} has called for. */
    public Change undo(long id, @Nullable String by, @Nullable FormerBaseline former, boolean dryRun) {
        ActiveStream stream = requests.open(name, home);
        OptionalLong restored = Baselines.restoredByUndoing(log.edits(name), id);
        if (restored.isPresent() && (former == null || former.edit != restored.getAsLong())) {
            throw new ApiException(Kind.UNAVAILABLE, "the baseline has just changed");
        }
        Change change = withEditor(stream, editor -> editor.undo(id, by, dryRun));
        if (!dryRun && restored.isPresent() && former != null) {
            stream.model.health().ifPresent(health -> health.restore(former.state));
        }
        return dryRun ? change : commit(stream, change);
    }

    /** Returns the edit's id. */
    public long baseline(Request request, @Nullable String by, Consumer<StreamModel> action) {
        ActiveStream stream = requests.open(name, home);
        Change change = withEditor(stream, editor -> editor.baseline(request, by));
        if (!change.isRepeat()) {
            MonitorState former =
                    stream.model.health().map(HealthMonitor::stored).orElse(MonitorState.NONE);
            Requests.attempt(() -> action.accept(stream.model));
            log.baselineRecords(name, change.edit().id(), Cbor.encode(former)).forEach(session.transaction::send);
            commit(stream, change);
        }
        return change.edit().id();
    }

    /** Commits a reset or an import, which the action makes. The past keeps the names that it has now. */
    void newGeneration(@Nullable ActiveStream old, Runnable action) {
        if (old != null) {
            pending.addAll(Editor.inherit(edits(), old.model, System.currentTimeMillis()));
        }
        action.run();
        ActiveStream stream = requests.open(name, home);
        SegmentCursor cursor = stream.cursor();
        if (cursor.seen() > 0 || !edits().isEmpty()) {
            pending.add(new Entry.Generation(now(), cursor.position() < 0 ? cursor.seen() : cursor.position()));
        }
        pending.addAll(Editor.inherit(edits(), stream.model, System.currentTimeMillis()));
        stream.entries.markIntroduced();
        commit();
    }

    /** Marks the log before the action too, lest a crash leave it to the next stream of this name. */
    void delete(Runnable action) {
        log.tombstones(name).forEach(session.transaction::send);
        pending.add(edits().deleting(System.currentTimeMillis()));
        commit();
        action.run();
        pending.add(edits().deleting(System.currentTimeMillis()));
        commit();
    }

    private Change withEditor(ActiveStream stream, Function<Editor, Change> action) {
        long now = System.currentTimeMillis();
        pending.addAll(Editor.inherit(edits(), stream.model, now));
        SegmentCursor cursor = stream.cursor();
        var moment = new Editor.Moment(cursor.seen(), Objects.requireNonNullElse(cursor.last(), now), now);
        try {
            return action.apply(new Editor(edits(), stream.model, moment));
        } catch (EditException e) {
            throw new ApiException(e.isAbsent() ? Kind.NOT_FOUND : Kind.CONFLICT, String.valueOf(e.getMessage()));
        }
    }

    private Change commit(ActiveStream stream, Change change) {
        if (change.edit().request().type() == Request.Type.TEACH && !change.isRepeat()) {
            // A solve that began before knows nothing of it.
            session.solves.cancel(stream);
        }
        pending.addAll(change.entries());
        stream.entries.markIntroduced();
        requests.changed(stream);
        commit();
        return change;
    }

    private void commit() {
        log.records(name, pending).forEach(session.transaction::send);
        session.commit();
        log.add(name, pending);
        pending.clear();
    }

    private StreamEdits edits() {
        return log.edits(name).with(pending);
    }

    private long now() {
        return edits().nextTime(System.currentTimeMillis());
    }
}
