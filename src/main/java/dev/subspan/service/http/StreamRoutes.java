package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;

import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.config.HttpSettings;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.service.http.Endpoint.Access;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** The routes under {@code /api/streams}. */
final class StreamRoutes {

    private static final String STREAM = "/api/streams/{name}";
    private static final String ALL = "all";

    private static final String OWN = "own";

    private final ServiceApi api;
    private final Forwarder forwarder;
    private final Vertx vertx;
    private final Shared<Reply> pictures;
    private final Shared<List<StreamSummary>> lists;

    StreamRoutes(ServiceApi api, Vertx vertx, Forwarder forwarder) {
        this.forwarder = forwarder;
        this.api = api;
        this.vertx = vertx;
        pictures = new Shared<>(vertx);
        lists = new Shared<>(vertx);
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(GET, "/api/streams", Access.READ, this::list).taking("contains", "limit"),
                new Endpoint(GET, STREAM, Access.READ, this::describe).taking("history"),
                new Endpoint(DELETE, STREAM, Access.CHANGE, this::delete).taking(),
                new Endpoint(POST, STREAM + "/assign", Access.READ, this::assign).taking(),
                new Endpoint(GET, STREAM + "/mapping", Access.READ, this::mapping).taking(),
                new Endpoint(POST, STREAM + "/solve", Access.CHANGE, this::solve).taking(),
                new Endpoint(GET, STREAM + "/model", Access.READ, this::exportModel).taking(),
                new Endpoint(PUT, STREAM + "/model", Access.CHANGE, HttpSettings.MAX_MODEL_BYTES, this::importModel)
                        .taking("replace"),
                new Endpoint(PUT, STREAM + "/frozen", Access.CHANGE, this::freeze).taking(),
                new Endpoint(PUT, STREAM + "/detail", Access.CHANGE, this::detail).taking(),
                new Endpoint(POST, STREAM + "/reset", Access.CHANGE, this::reset).taking());
    }

    private Future<Reply> list(Call call) {
        String part = Objects.requireNonNullElse(call.query("contains"), "");
        int limit = call.number("limit", Integer.MAX_VALUE);
        Future<List<StreamSummary>> own = lists.get(OWN, () -> onLoop(api.streams()));
        return (Forwarder.isForwarded(call.context().request())
                        ? own
                        : lists.get(ALL, () -> own.compose(all -> StreamLists.withOthersCounts(all, call, forwarder))))
                .map(all -> Reply.ok(all.stream()
                        .filter(stream -> stream.name().contains(part))
                        .limit(limit)
                        .toList()));
    }

    private Future<Reply> describe(Call call) {
        String stream = call.stream();
        return call.flag("history") ? pictures.get(stream, () -> describe(stream, true)) : describe(stream, false);
    }

    private Future<Reply> describe(String stream, boolean withHistory) {
        return onLoop(api.stream(stream)).map(detail -> Reply.ok(Json.Stream.of(detail, withHistory)));
    }

    private Future<Reply> mapping(Call call) {
        return onLoop(api.mapping(call.stream())).map(Reply::ok);
    }

    private Future<Reply> assign(Call call) {
        if (call.body().length() == 0) {
            throw Refusal.badRequest("the body is empty; send a sample, such as {\"values\":[0.1,null,2]}");
        }
        String stream = call.stream();
        return onLoop(api.assign(stream, call.body().getBytes())).map(answers -> {
            for (Answer answer : answers) {
                if (answer.status() == Answer.Status.REJECTED) {
                    throw Refusal.badRequest(String.valueOf(answer.reason()));
                }
            }
            List<Json.Scored> scored = answers.stream()
                    .map(answer -> Json.Scored.of(stream, answer))
                    .toList();
            return Reply.ok(scored.size() == 1 ? scored.get(0) : scored);
        });
    }

    private Future<Reply> solve(Call call) {
        return changed(call, api.solve(call.stream()), Reply.json(202, new Json.Done(call.stream())));
    }

    private Future<Reply> exportModel(Call call) {
        return onLoop(api.exportModel(call.stream())).map(file -> new Reply(200, Reply.BYTES, Buffer.buffer(file)));
    }

    private Future<Reply> importModel(Call call) {
        Future<Void> change = api.importModel(call.stream(), call.body().getBytes(), call.flag("replace"));
        return changed(call, change, Reply.ok(new Json.Done(call.stream())));
    }

    private Future<Reply> freeze(Call call) {
        String example = "{\"frozen\":true} or {\"frozen\":false}";
        JsonNode given = call.json(example).path("frozen");
        if (!given.isBoolean()) {
            throw Refusal.badRequest("the body must be " + example);
        }
        boolean frozen = given.booleanValue();
        return changed(call, api.freeze(call.stream(), frozen), Reply.ok(new Json.Frozen(call.stream(), frozen)));
    }

    private Future<Reply> detail(Call call) {
        String example = "{\"detail\":\"coarse\"}, \"normal\" or \"fine\"";
        String given = call.json(example).path("detail").asText();
        Detail detail = Arrays.stream(Detail.values())
                .filter(level -> level.name().toLowerCase(Locale.ROOT).equals(given))
                .findFirst()
                .orElseThrow(() -> Refusal.badRequest("the body must be " + example));
        return changed(call, api.detail(call.stream(), detail), Reply.ok(new Json.Level(call.stream(), detail)));
    }

    private Future<Reply> reset(Call call) {
        return changed(call, api.reset(call.stream()), Reply.ok(new Json.Done(call.stream())));
    }

    private Future<Reply> delete(Call call) {
        return changed(call, api.delete(call.stream()), Reply.ok(new Json.Done(call.stream())));
    }

    private Future<Reply> changed(Call call, Future<Void> change, Reply success) {
        return changed(call, change).map(success);
    }

    /** Later requests are not answered from before the change. */
    <T> Future<T> changed(Call call, Future<T> change) {
        return onLoop(change).andThen(done -> {
            pictures.forget(call.stream());
            lists.forget(ALL);
            lists.forget(OWN);
        });
    }

    /** A pipeline may complete a future on its own thread, which must not go on to write JSON. */
    <T> Future<T> onLoop(Future<T> answer) {
        return Future.fromCompletionStage(answer.toCompletionStage(), vertx.getOrCreateContext());
    }
}
