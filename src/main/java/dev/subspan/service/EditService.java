package dev.subspan.service;

import dev.subspan.codec.state.Cbor;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.kafka.Causes;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.edits.Baselines;
import dev.subspan.service.edits.Change;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.edits.EditReader;
import dev.subspan.service.edits.Effect;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.service.edits.Written;
import dev.subspan.service.pipeline.EditRequests.FormerBaseline;
import dev.subspan.service.pipeline.input.StreamNames;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Gathers what an edit needs from the log and the history, has the stream's pipeline make it, and says what it did. */
final class EditService implements EditApi {

    /** Not that of the caller, which may be a pipeline whose one thread never rests. */
    private final Context workers;

    private final StreamAccess access;
    private final EditLog log;
    private final EditReader reader;
    private final Function<String, Future<List<Written>>> history;

    EditService(
            Vertx vertx,
            StreamAccess access,
            EditLog log,
            EditReader reader,
            Function<String, Future<List<Written>>> history) {
        workers = vertx.getOrCreateContext();
        this.access = access;
        this.log = log;
        this.reader = reader;
        this.history = history;
    }

    @Override
    public Future<StreamEdits> list(String stream) {
        return caughtUp(stream).map(ignored -> log.edits(stream));
    }

    @Override
    public Future<Effect> edit(String stream, Request given, @Nullable String by, boolean dryRun) {
        String name = given.name();
        if (name != null && (name.isEmpty() || name.length() > StreamNames.MAX_LENGTH)) {
            return StreamAccess.refuse(Kind.BAD_REQUEST, "a name has 1 to " + StreamNames.MAX_LENGTH + " characters");
        }
        Request request = name == null ? given : given.named(PipelineApi.storable(name));
        return caughtUp(stream)
                .compose(ignored -> past(stream, dryRun || request.from() != null))
                .compose(past -> access.ask(
                                stream,
                                (requests, home) -> requests.edits(stream, home).edit(request, by, past, dryRun))
                        .compose(change -> effect(change, past, dryRun)));
    }

    @Override
    public Future<Effect> undo(String stream, long id, @Nullable String by, boolean dryRun) {
        return caughtUp(stream)
                .compose(ignored -> past(stream, dryRun))
                .compose(past -> workers.executeBlocking(() -> formerBaseline(stream, id), false)
                        .compose(former -> access.ask(
                                stream,
                                (requests, home) ->
                                        requests.edits(stream, home).undo(id, by, former.orElse(null), dryRun)))
                        .compose(change -> effect(change, past, dryRun)));
    }

    @Override
    public Future<Long> baseline(String stream, Request request, @Nullable String by, Consumer<StreamModel> change) {
        return caughtUp(stream)
                .compose(ignored -> access.ask(
                        stream, (requests, home) -> requests.edits(stream, home).baseline(request, by, change)));
    }

    /** The stream's former owner may have written to its log a moment ago. */
    Future<Void> caughtUp(String stream) {
        return access.isHere(stream)
                .compose(ignored -> Future.fromCompletionStage(reader.catchUp())
                        .recover(cause -> StreamAccess.refuse(Kind.UNAVAILABLE, "the log of edits is still being read"))
                        .mapEmpty());
    }

    /** A service without segments has no past to speak of, and an edit that only reports on it does not wait for it. */
    private Future<List<Written>> past(String stream, boolean needed) {
        return history.apply(stream)
                .recover(cause -> cause instanceof ApiException failure && (!needed || failure.kind() == Kind.CONFLICT)
                        ? Future.succeededFuture(List.of())
                        : Future.failedFuture(cause));
    }

    private Future<Effect> effect(Change change, List<Written> past, boolean dryRun) {
        return workers.executeBlocking(() -> Effect.of(change, past, dryRun), false);
    }

    private Optional<FormerBaseline> formerBaseline(String stream, long undone) {
        OptionalLong edit = Baselines.restoredByUndoing(log.edits(stream), undone);
        if (edit.isEmpty()) {
            return Optional.empty();
        }
        try {
            byte[] stored = reader.baselineBefore(stream, edit.getAsLong());
            if (stored == null) {
                throw new IOException("it is not in the edits topic");
            }
            return Optional.of(new FormerBaseline(edit.getAsLong(), Cbor.decode(stored, 0, MonitorState.class)));
        } catch (IOException e) {
            throw new ApiException(
                    Kind.CONFLICT, "the baseline from before that edit is lost or damaged; set a baseline instead");
        } catch (KafkaException e) {
            throw new ApiException(Kind.UNAVAILABLE, Causes.of(e));
        }
    }
}
