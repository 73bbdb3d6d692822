package dev.subspan.service.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.SafeText;
import dev.subspan.codec.text.Times;
import dev.subspan.history.RelativeTime;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request with its whole body. What is wrong with its parts is thrown as a {@link Refusal}. */
record Call(RoutingContext context, Buffer body) {

    static final String USER = "X-Subspan-User";

    private static final int LONGEST_USER = 256;

    /** Vert.x's own body handler would parse as a form what {@code curl -d} sends, whatever it holds. */
    static Future<Call> read(RoutingContext context, int limit, String setting) {
        HttpServerRequest request = context.request();
        Refusal tooLarge = new Refusal(
                HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "the body is over " + limit + " bytes (" + setting + ")");
        String declared = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (declared != null && Long.parseLong(declared) > limit) {
            return Future.failedFuture(tooLarge);
        }
        Promise<Call> whole = Promise.promise();
        Buffer body = Buffer.buffer();
        request.handler(chunk -> {
                    if (chunk.length() > limit - body.length()) {
                        whole.tryFail(tooLarge);
                    } else {
                        body.appendBuffer(chunk);
                    }
                })
                .exceptionHandler(cause -> whole.tryFail(Refusal.badRequest("the body broke off")))
                .endHandler(ignored -> whole.tryComplete(new Call(context, body)))
                .resume();
        return whole.future();
    }

    /** No URL can hold "", "." or ".." as a step of its path, so the query may name the stream instead. */
    String stream() {
        String asked = query("stream");
        return asked == null ? Objects.requireNonNull(context.pathParam("name")) : asked;
    }

    /** The id in the path, of a regime or an edit. */
    int id(String ofWhat) {
        return number("the " + ofWhat + "'s id", Objects.requireNonNull(context.pathParam("id")));
    }

    /** Who is calling, if a proxy says. */
    @Nullable
    String user() {
        String header = Objects.requireNonNullElse(context.request().getHeader(USER), "");
        // A header's bytes arrive as Latin-1, and proxies send UTF-8.
        String user = new String(header.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8).strip();
        if (user.length() > LONGEST_USER) {
            throw Refusal.badRequest(USER + " has more than " + LONGEST_USER + " characters");
        }
        return user.isEmpty() ? null : user;
    }

    @Nullable
    String query(String name) {
        return parameters().get(name);
    }

    /** Refuses a parameter of the query that is none of these. */
    void requireOnly(List<String> known) {
        for (String name : parameters().names()) {
            if (known.stream().noneMatch(name::equalsIgnoreCase)) {
                throw Refusal.badRequest("there is no parameter " + SafeText.quoted(name) + "; this route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
        }
    }

    int number(String name, int fallback) {
        String text = query(name);
        return text == null ? fallback : number(name, text);
    }

    boolean flag(String name) {
        String text = Objects.requireNonNullElse(query(name), "false");
        if (!text.equals("true") && !text.equals("false")) {
            throw Refusal.badRequest(name + " must be true or false, but is " + SafeText.quoted(text));
        }
        return text.equals("true");
    }

    /** The body as JSON. The example shows the caller what is wanted. */
    JsonNode json(String example) {
        try {
            return Json.MAPPER.readTree(body.getBytes());
        } catch (IOException e) {
            throw Refusal.badRequest("the body is not JSON; send " + example);
        }
    }

    /** Null if the query has none. */
    @Nullable
    Long time(String name) {
        String text = query(name);
        // An offset's plus sign that was not percent-encoded has become a space.
        return text == null || text.isEmpty()
                ? null
                : time(name, text.replaceFirst("(:\\d\\d[.\\d]*) (\\d\\d:?\\d\\d)$", "$1+$2"));
    }

    /** Epoch milliseconds, a time such as now-7d, or ISO 8601, which is UTC unless it has an offset. */
    static long time(String name, String text) {
        Long time = text.matches("-?[0-9]{1,15}")
                ? Long.valueOf(text)
                : RelativeTime.parse(text, System.currentTimeMillis());
        time = time == null ? Times.iso(text) : time;
        if (time == null) {
            throw Refusal.badRequest(
                    name + " must be epoch milliseconds or a time such as 2026-12-21T11:00:00Z or now-7d, but is "
                            + SafeText.quoted(text));
        }
        return time;
    }

    static void requireOrder(long from, long to) {
        if (from > to) {
            throw Refusal.badRequest(
                    "from (" + Instant.ofEpochMilli(from) + ") is after to (" + Instant.ofEpochMilli(to) + ")");
        }
    }

    private MultiMap parameters() {
        try {
            MultiMap all = MultiMap.caseInsensitiveMultiMap();
            new QueryStringDecoder(context.request().uri(), StandardCharsets.UTF_8, true, 1024, true)
                    .parameters()
                    .forEach(all::add);
            return all;
        } catch (IllegalArgumentException e) {
            throw Refusal.badRequest("the query is not properly percent-encoded");
        }
    }

    private static int number(String name, String text) {
        if (!text.matches("[0-9]{1,9}")) {
            throw Refusal.badRequest(name + " must be a whole number from 0, but is " + SafeText.quoted(text));
        }
        return Integer.parseInt(text);
    }
}
