package dev.subspan.service.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.UncheckedIOException;

/** An answer. All of them leave through {@link #send}, so all carry the same protective headers. */
record Reply(int status, String mediaType, Buffer body) {

    static final String JSON = "application/json";
    static final String BYTES = "application/octet-stream";

    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    static Reply ok(Object content) {
        return json(200, content);
    }

    static Reply problem(int status, String cause) {
        return json(status, new Json.Problem(cause));
    }

    static Reply json(int status, Object content) {
        try {
            return new Reply(
                    status,
                    JSON,
                    Buffer.buffer(Json.MAPPER.writeValueAsBytes(content)).appendString("\n"));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Reply text(String mediaType, String text) {
        return new Reply(200, mediaType + "; charset=utf-8", Buffer.buffer(text));
    }

    /** The future ends once the body has left the process, or never will. */
    Future<Void> send(HttpServerRequest request) {
        HttpServerResponse response = request.response();
        if (response.closed() || response.ended()) {
            return Future.succeededFuture();
        }
        response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, mediaType)
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .putHeader("Content-Security-Policy", POLICY)
                .putHeader("Cross-Origin-Resource-Policy", "same-origin")
                .putHeader("X-Content-Type-Options", "nosniff");
        if (status == 401) {
            response.putHeader("WWW-Authenticate", "Bearer");
        } else if (status == 503) {
            response.putHeader("Retry-After", "1");
        }
        Future<Void> sent = response.end(body);
        // Closing on a body that is still coming would reset the connection before the caller reads why.
        if (!request.isEnded()) {
            request.handler(discarded -> {}).resume();
        }
        return sent;
    }
}
