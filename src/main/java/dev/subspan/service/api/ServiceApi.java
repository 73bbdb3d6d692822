package dev.subspan.service.api;

import dev.subspan.engine.Answer;
import io.vertx.core.Future;
import java.util.List;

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
    Future<Void> name(String stream, int cluster, String name);

    /** The stream's model as a model file. */
    Future<byte[]> exportModel(String stream);

    /**
     * Starts a stream, which need not exist, from a model file.
     *
     * @param replace whether a stream that has clusters may take the file's, whose ids mean other things
     */
    Future<Void> importModel(String stream, byte[] file, boolean replace);

    Future<Void> freeze(String stream, boolean frozen);

    Future<Void> reset(String stream);

    /** Forgets a stream whole. A later sample of its name starts a new one. */
    Future<Void> delete(String stream);
}
