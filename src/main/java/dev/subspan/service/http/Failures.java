package dev.subspan.service.http;

import dev.subspan.codec.text.SafeText;
import dev.subspan.service.api.ApiException;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives every failure a status, and its cause in JSON. */
final class Failures {

    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private Failures() {}

    static Reply reply(Throwable cause) {
        String message = String.valueOf(cause.getMessage());
        if (cause instanceof Refusal refusal) {
            return Reply.problem(refusal.status(), message);
        }
        if (cause instanceof ApiException failure) {
            int status = switch (failure.kind()) {
                case BAD_REQUEST -> 400;
                case NOT_FOUND -> 404;
                case CONFLICT -> 409;
                case GONE -> 410;
                case ELSEWHERE, UNAVAILABLE -> 503;
            };
            return Reply.problem(status, message);
        }
        LOG.error("A request failed", cause);
        return Reply.problem(500, "Subspan failed; its log has the cause");
    }

    /** For requests that reach no route. */
    static void answerInJson(Router router, List<Endpoint> endpoints) {
        router.errorHandler(400, context -> send(context, 400, "the request's URL or Host header is malformed"));
        router.errorHandler(404, context -> send(context, 404, "there is no " + path(context) + "; see /openapi.json"));
        router.errorHandler(405, context -> {
            String allowed = endpoints.stream()
                    .filter(endpoint -> endpoint.matches(context.normalizedPath()))
                    .map(endpoint -> endpoint.method().name())
                    .collect(Collectors.joining(", "));
            context.response().putHeader(HttpHeaders.ALLOW, allowed);
            send(context, 405, path(context) + " takes " + allowed);
        });
        router.errorHandler(500, context -> reply(context.failure()).send(context.request()));
    }

    /** For bytes that are not HTTP. */
    static void invalid(HttpServerRequest request) {
        Throwable cause = request.decoderResult().cause();
        Reply reply = Reply.problem(400, "the request is not valid HTTP");
        if (cause instanceof TooLongHttpLineException) {
            reply = Reply.problem(414, "the URL is too long");
        } else if (cause instanceof TooLongHttpHeaderException) {
            reply = Reply.problem(431, "the headers are too long");
        }
        reply.send(request);
        request.connection().close();
    }

    private static String path(RoutingContext context) {
        return SafeText.quoted(String.valueOf(context.request().path()));
    }

    private static void send(RoutingContext context, int status, String cause) {
        Reply.problem(status, cause).send(context.request());
    }
}
