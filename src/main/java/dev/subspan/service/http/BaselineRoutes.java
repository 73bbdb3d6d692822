package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.PUT;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.SafeText;
import dev.subspan.engine.HealthOptions.Sensitivity;
import dev.subspan.service.api.BaselineApi;
import dev.subspan.service.api.BaselineApi.Choice;
import dev.subspan.service.api.HistoryApi.Range;
import dev.subspan.service.http.Endpoint.Access;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The routes about streams' and fleets' baselines. */
final class BaselineRoutes {

    private static final String OF_STREAM = "/api/streams/{name}/baseline";
    private static final String OF_FLEET = "/api/fleets/{name}/baseline";
    private static final String EXAMPLE = "{\"from\":\"2026-11-02T00:00:00Z\",\"to\":\"now-7d\"}";

    record Described(
            String stream,
            boolean baseline,
            @JsonUnwrapped BaselineApi.@Nullable Description description,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Long edit) {}

    record Previewed(String stream, @JsonUnwrapped BaselineApi.Preview preview) {}

    record Shared(
            String fleet, boolean baseline, @JsonUnwrapped BaselineApi.@Nullable OfFleet fitted) {}

    private final BaselineApi api;
    private final StreamRoutes streams;

    /** The streams' routes hear of each change, since they keep answers for a moment. */
    BaselineRoutes(BaselineApi api, StreamRoutes streams) {
        this.api = api;
        this.streams = streams;
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(GET, OF_STREAM, Access.READ, call -> describe(call, null)).taking(),
                new Endpoint(PUT, OF_STREAM, Access.CHANGE, this::set).taking(),
                new Endpoint(DELETE, OF_STREAM, Access.CHANGE, this::clear).taking(),
                new Endpoint(GET, OF_STREAM + "/preview", Access.READ, this::preview).taking("from", "to", "add"),
                new Endpoint(PUT, OF_FLEET, Access.CHANGE, this::setFleet).taking(),
                new Endpoint(DELETE, OF_FLEET, Access.CHANGE, this::clearFleet).taking());
    }

    private Future<Reply> describe(Call call, @Nullable Long edit) {
        return streams.onLoop(api.describe(call.stream()))
                .map(found -> Reply.ok(new Described(call.stream(), found != null, found, edit)));
    }

    private Future<Reply> set(Call call) {
        JsonNode body = body(call, "from", "to", "add", "sensitivity");
        if (body.hasNonNull("add") && !body.get("add").isBoolean()) {
            throw Refusal.badRequest("add must be true or false");
        }
        Sensitivity sensitivity = sensitivity(body);
        if (sensitivity != null && body.size() == 1) {
            return streams.changed(call, api.sensitivity(call.stream(), sensitivity))
                    .compose(ignored -> describe(call, null));
        }
        Choice choice = new Choice(
                range(time(body, "from"), time(body, "to")), body.path("add").asBoolean());
        return streams.changed(call, api.set(call.stream(), choice, sensitivity, call.user()))
                .compose(edit -> describe(call, edit));
    }

    private Future<Reply> clear(Call call) {
        return streams.changed(call, api.clear(call.stream(), call.user())).compose(edit -> describe(call, edit));
    }

    private Future<Reply> preview(Call call) {
        Choice choice = new Choice(range(call.time("from"), call.time("to")), call.flag("add"));
        return streams.onLoop(api.preview(call.stream(), choice.equals(Choice.LATEST) ? null : choice))
                .map(preview -> Reply.ok(new Previewed(call.stream(), preview)));
    }

    private Future<Reply> setFleet(Call call) {
        JsonNode body = body(call, "from", "to", "streams");
        JsonNode named = body.path("streams");
        if (body.hasNonNull("streams")
                && (!named.isArray() || named.isEmpty() || !named.valueStream().allMatch(JsonNode::isTextual))) {
            throw Refusal.badRequest("streams must be a list of names, such as [\"pump-1\",\"pump-2\"]");
        }
        return streams.onLoop(api.setFleet(
                        fleet(call),
                        range(time(body, "from"), time(body, "to")),
                        named.valueStream().map(JsonNode::asText).toList()))
                .map(fitted -> Reply.ok(new Shared(fleet(call), true, fitted)));
    }

    private Future<Reply> clearFleet(Call call) {
        return streams.onLoop(api.clearFleet(fleet(call)))
                .map(ignored -> Reply.ok(new Shared(fleet(call), false, null)));
    }

    private static String fleet(Call call) {
        return Objects.requireNonNull(call.context().pathParam("name"));
    }

    /** It may be empty. A misspelt field is refused, or the wrong samples would be taken for healthy. */
    private static JsonNode body(Call call, String... known) {
        JsonNode body = call.json(EXAMPLE);
        if (!body.isObject() && !body.isMissingNode()) {
            throw Refusal.badRequest("the body is no JSON object; send none, or " + EXAMPLE);
        }
        body.fieldNames().forEachRemaining(name -> {
            if (!List.of(known).contains(name)) {
                throw Refusal.badRequest(
                        "the body has no field " + SafeText.quoted(name) + "; it takes " + String.join(", ", known));
            }
        });
        return body;
    }

    private static @Nullable Long time(JsonNode body, String name) {
        return body.hasNonNull(name) ? Call.time(name, body.get(name).asText()) : null;
    }

    private static Range range(@Nullable Long from, @Nullable Long to) {
        Range range = new Range(from, to);
        Call.requireOrder(range.start(), range.end());
        return range;
    }

    private static @Nullable Sensitivity sensitivity(JsonNode body) {
        String text = body.path("sensitivity").asText();
        return !body.hasNonNull("sensitivity")
                ? null
                : Arrays.stream(Sensitivity.values())
                        .filter(each -> each.name().equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(() -> Refusal.badRequest(
                                "sensitivity must be low, normal or high, but is " + SafeText.quoted(text)));
    }
}
