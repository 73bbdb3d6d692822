package dev.subspan.service.api;

import org.jspecify.annotations.Nullable;

/** Why a request was not met. The message is one line, fit for the caller. */
public final class ApiException extends RuntimeException {

    public enum Kind {
        /** There is no such stream or cluster. */
        NOT_FOUND,
        /** The sample, name or model file is wrong. */
        BAD_REQUEST,
        /** The stream's state forbids it: it is frozen, is stopped, or has clusters already. */
        CONFLICT,
        /** Kafka has deleted what was asked for. */
        GONE,
        /** Another instance keeps the stream; {@link #owner} says where. */
        ELSEWHERE,
        /** Try again: the broker is away, or the stream is being restored. A change may or may not have been made. */
        UNAVAILABLE
    }

    private final Kind kind;
    private final @Nullable String owner;

    public ApiException(Kind kind, String message) {
        this(kind, message, null);
    }

    private ApiException(Kind kind, String message, @Nullable String owner) {
        super(message, null, false, false);
        this.kind = kind;
        this.owner = owner;
    }

    public static ApiException elsewhere(String owner) {
        return new ApiException(Kind.ELSEWHERE, "the instance at " + owner + " keeps this stream", owner);
    }

    public Kind kind() {
        return kind;
    }

    /** The other instance's URL, without a final slash. */
    public @Nullable String owner() {
        return owner;
    }
}
