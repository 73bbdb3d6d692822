package dev.subspan.service.api;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.edits.Request;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The service as its routes see it. No method blocks, and any thread may call. A future fails with an
 * {@link ApiException}; that of a change succeeds once the change is committed to Kafka.
 */
public interface ServiceApi {

    /** Answers from what is already known, even while the broker is away. */
    Status status();

    /** The streams of all instances, by name. */
    Future<List<StreamSummary>> streams();

    Future<StreamDetail> stream(String name);

    /** The latest of this instance, newest first. */
    List<DeadLetter> deadLetters();

    /** Scores each sample of a record, in any form that the samples topic takes, and learns nothing. */
    Future<List<Answer>> assign(String stream, byte[] record);

    /** Succeeds once the solve is queued. */
    Future<Void> solve(String stream);

    /** An empty name removes the name. */
    default Future<Void> name(String stream, int cluster, String name) {
        return edits().edit(stream, Request.name(cluster, name), null, false).mapEmpty();
    }

    /** The stream's model as a model file. */
    Future<byte[]> exportModel(String stream);

    /**
     * Starts a stream, which need not exist, from a model file.
     *
     * @param replace whether a stream that has clusters may take the file's, whose ids mean other things
     */
    Future<Void> importModel(String stream, byte[] file, boolean replace);

    Future<Void> freeze(String stream, boolean frozen);

    /** How the stream's records are read. */
    default Future<Mapping> mapping(String stream) {
        return lacking();
    }

    /** The next solve splits or merges to that level, and is queued. */
    default Future<Void> detail(String stream, Detail detail) {
        return lacking();
    }

    /** Runs a function that changes nothing on the thread that has the stream's model. */
    default <T> Future<T> read(String stream, Function<StreamModel, T> reading) {
        return lacking();
    }

    Future<Void> reset(String stream);

    /** Forgets a stream whole. A later sample of its name starts a new one. */
    Future<Void> delete(String stream);

    EditApi edits();

    /** Takes the stream as it is now for healthy, or ends that. */
    default Future<Void> baseline(String stream, boolean on) {
        return (on
                        ? baselines().set(stream, BaselineApi.Choice.LATEST, null, null)
                        : baselines().clear(stream, null))
                .mapEmpty();
    }

    BaselineApi baselines();

    /** Null if this service keeps none. */
    default @Nullable HistoryApi history() {
        return null;
    }

    private static <T> Future<T> lacking() {
        return Future.failedFuture(new ApiException(ApiException.Kind.CONFLICT, "this service cannot do that"));
    }
}
