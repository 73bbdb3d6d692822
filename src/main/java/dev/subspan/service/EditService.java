package dev.subspan.service;

import dev.subspan.codec.state.Cbor;
import dev.subspan.engine.Editing;
import dev.subspan.engine.Sample;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.MonitorState;
import dev.subspan.kafka.Causes;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.edits.Baselines;
import dev.subspan.service.edits.Change;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.edits.EditReader;
import dev.subspan.service.edits.Effect;
import dev.subspan.service.edits.Evidence;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.service.edits.Written;
import dev.subspan.service.history.Archive;
import dev.subspan.service.pipeline.EditRequests.FormerBaseline;
import dev.subspan.service.pipeline.input.StreamNames;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Gathers what an edit needs from the log and the history, has the stream's pipeline make it, and says what it did. */
final class EditService implements EditApi {

    /** Of a longer stretch the model keeps enough samples itself. */
    private static final int MOST_SAMPLES = 10_000;

    /** As far back as a sample's lags reach. */
    private static final int SAMPLES_BEFORE = 128;

    /** Not that of the caller, which may be a pipeline whose one thread never rests. */
    private final Context workers;

    private final StreamAccess access;
    private final EditLog log;
    private final EditReader reader;
    private final Archive history;

    EditService(Vertx vertx, StreamAccess access, EditLog log, EditReader reader, Archive history) {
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
                .compose(past -> samples(stream, request).map(samples -> new Evidence(past, samples)))
                .compose(evidence -> access.ask(
                                stream,
                                (requests, home) -> requests.edits(stream, home).edit(request, by, evidence, dryRun))
                        .compose(change -> effect(change, evidence.past(), dryRun)));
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
        return history.written(stream)
                .recover(cause -> cause instanceof ApiException failure && (!needed || failure.kind() == Kind.CONFLICT)
                        ? Future.succeededFuture(List.of())
                        : Future.failedFuture(cause));
    }

    /** A stretch that is to be taught is read again, as far as Kafka still has it. */
    private Future<List<Sample>> samples(String stream, Request request) {
        Long from = request.from();
        Long to = request.to();
        if (request.type() != Request.Type.TEACH || from == null || to == null) {
            return Future.succeededFuture(List.of());
        }
        return access.ask(stream, (requests, home) -> {
                    Editing editing = requests.open(stream, home).model.editing();
                    return editing == null
                            ? 0
                            : editing.study(from, to, List.of()).samples();
                })
                .compose(count -> {
                    List<Sample> samples = new ArrayList<>();
                    if (count == 0 || count > MOST_SAMPLES) {
                        return Future.succeededFuture(samples);
                    }
                    var range = new Range(from - (to - from) / count * SAMPLES_BEFORE, to);
                    return history.samples(stream, range, sample -> {
                                if (samples.size() < 2 * MOST_SAMPLES) {
                                    samples.add(sample);
                                }
                            })
                            .map(samples)
                            .otherwise(List.of());
                });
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
