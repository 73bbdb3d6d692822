package dev.subspan.service.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that will not be met, and why, in words for the caller. */
final class Refusal extends RuntimeException {

    private final int status;

    Refusal(HttpResponseStatus status, String message) {
        super(message, null, false, false);
        this.status = status.code();
    }

    static Refusal badRequest(String message) {
        return new Refusal(HttpResponseStatus.BAD_REQUEST, message);
    }

    int status() {
        return status;
    }
}
