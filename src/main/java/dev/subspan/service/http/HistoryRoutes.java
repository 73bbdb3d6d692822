package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.GET;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.subspan.codec.text.SafeText;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.http.Endpoint.Access;
import dev.subspan.view.Signal;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The routes about what streams did. */
final class HistoryRoutes {

    private static final String STREAM = "/api/streams/{name}";
    private static final int USUAL_POINTS = 1000;
    private static final int MOST_POINTS = 20_000;

    record Segments(
            String stream,
            List<HistoryApi.Stretch> segments,
            @Nullable String note) {}

    record Usages(
            String stream,
            List<HistoryApi.Usage> regimes,
            @Nullable String note) {}

    record Values(
            String stream,
            @JsonUnwrapped Signal signal,
            @Nullable String note) {}

    private final ServiceApi api;
    private final Vertx vertx;

    HistoryRoutes(ServiceApi api, Vertx vertx) {
        this.api = api;
        this.vertx = vertx;
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(GET, "/api/fleet", Access.READ, this::fleet),
                new Endpoint(GET, STREAM + "/segments", Access.READ, this::segments),
                new Endpoint(GET, STREAM + "/usage", Access.READ, this::usage),
                new Endpoint(GET, STREAM + "/signal", Access.READ, this::signal));
    }

    private Future<Reply> fleet(Call call) {
        String part = Objects.requireNonNullElse(call.query("contains"), "");
        String only = call.query("stream");
        return reply(
                history()
                        .fleet(
                                name -> only == null ? name.contains(part) : name.equals(only),
                                call.number("limit", USUAL_POINTS)),
                Reply::ok);
    }

    private Future<Reply> segments(Call call) {
        boolean csv = wantsCsv(call);
        String stream = call.stream();
        return reply(
                history().segments(stream, range(call)),
                found -> csv
                        ? Csv.segments(found.content())
                        : Reply.ok(new Segments(stream, found.content(), found.note())));
    }

    private Future<Reply> usage(Call call) {
        boolean csv = wantsCsv(call);
        String stream = call.stream();
        return reply(
                history().usage(stream, range(call)),
                found ->
                        csv ? Csv.usage(found.content()) : Reply.ok(new Usages(stream, found.content(), found.note())));
    }

    private Future<Reply> signal(Call call) {
        boolean csv = wantsCsv(call);
        String stream = call.stream();
        int points = call.number("points", USUAL_POINTS);
        if (points < 2 || points > MOST_POINTS) {
            throw Refusal.badRequest("points must be from 2 to " + MOST_POINTS + ", but is " + points);
        }
        return reply(
                history().signal(stream, range(call), points),
                found -> csv
                        ? Csv.signal(found.content())
                        : Reply.ok(new Values(stream, found.content(), found.note())));
    }

    private HistoryApi history() {
        HistoryApi history = api.history();
        if (history == null) {
            throw new ApiException(ApiException.Kind.CONFLICT, "this service keeps no history");
        }
        return history;
    }

    /** These bodies can be megabytes, so they are not written on the event loop. */
    private <T> Future<Reply> reply(Future<T> answer, Function<T, Reply> body) {
        return Future.fromCompletionStage(answer.toCompletionStage(), vertx.getOrCreateContext())
                .compose(content -> vertx.executeBlocking(() -> body.apply(content), false));
    }

    private static Range range(Call call) {
        Range range = new Range(call.time("from"), call.time("to"));
        Call.requireOrder(range.start(), range.end());
        return range;
    }

    private static boolean wantsCsv(Call call) {
        String format = Objects.requireNonNullElse(call.query("format"), "json");
        if (!format.equals("json") && !format.equals("csv")) {
            throw Refusal.badRequest("format must be json or csv, but is " + SafeText.quoted(format));
        }
        return format.equals("csv");
    }
}
