package dev.subspan.service.http;

import dev.subspan.service.api.ApiException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.RequestOptions;
import java.util.List;
import java.util.Objects;

/**
 * Passes a request on to the instance that keeps its stream. A redirect would not do: callers outside a cluster cannot
 * reach one pod.
 */
final class Forwarder {

    private static final String FORWARDED = "Subspan-Forwarded";
    private static final long CONNECT_MILLIS = 3_000;
    private static final long ANSWER_MILLIS = 45_000;
    /** Less than the owner keeps an idle connection, so that a request never meets its closing. */
    private static final int KEEP_SECONDS = 20;

    private final HttpClient client;

    Forwarder(Vertx vertx) {
        client = vertx.createHttpClient(new HttpClientOptions().setKeepAliveTimeout(KEEP_SECONDS));
    }

    /** Fails with the same cause unless that names an owner. A request is passed on once, so it cannot circle. */
    Future<Reply> toOwner(Call call, Throwable cause) {
        HttpServerRequest request = call.context().request();
        String owner = cause instanceof ApiException failure ? failure.owner() : null;
        if (owner == null || isForwarded(request)) {
            return Future.failedFuture(cause);
        }
        String query = request.query() == null ? "" : "?" + request.query();
        return send(request.method(), owner + call.context().normalizedPath() + query, call, ANSWER_MILLIS)
                .otherwise(failure -> Reply.problem(
                        503,
                        "the instance at " + owner + " keeps this stream, but does not answer: "
                                + failure.getMessage()));
    }

    /** Gets a path from another instance in the caller's name, and fails if that takes more than a few seconds. */
    Future<Reply> ask(String instance, String path, Call call) {
        return send(HttpMethod.GET, instance + path, call, CONNECT_MILLIS);
    }

    static boolean isForwarded(HttpServerRequest request) {
        return request.headers().contains(FORWARDED);
    }

    private Future<Reply> send(HttpMethod method, String url, Call call, long patience) {
        HttpServerRequest request = call.context().request();
        RequestOptions options = new RequestOptions()
                .setMethod(method)
                .setAbsoluteURI(url)
                .setConnectTimeout(CONNECT_MILLIS)
                .setIdleTimeout(patience)
                .putHeader(FORWARDED, "true");
        for (String name : List.of(HttpHeaders.AUTHORIZATION.toString(), Call.USER)) {
            String value = request.getHeader(name);
            if (value != null) {
                options.putHeader(name, value);
            }
        }
        return client.request(options)
                .compose(onward -> onward.send(call.body()).compose(Forwarder::reply));
    }

    private static Future<Reply> reply(HttpClientResponse response) {
        String mediaType = Objects.requireNonNullElse(response.getHeader(HttpHeaders.CONTENT_TYPE), "");
        return response.body()
                .map(body -> new Reply(
                        response.statusCode(),
                        mediaType.equals(Reply.JSON) || mediaType.equals(Csv.TYPE + "; charset=utf-8")
                                ? mediaType
                                : Reply.BYTES,
                        body));
    }
}
