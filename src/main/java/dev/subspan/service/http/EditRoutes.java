package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.POST;
import static io.vertx.core.http.HttpMethod.PUT;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.text.SafeText;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.edits.Effect;
import dev.subspan.service.edits.Entry;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.service.http.Endpoint.Access;
import io.vertx.core.Future;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The routes that make, list and undo edits. */
final class EditRoutes {

    private static final String STREAM = "/api/streams/{name}";
    private static final String DRY_RUN = "dryRun";

    record Edited(String stream, @JsonUnwrapped Effect effect) {}

    record Edits(String stream, List<Listed> edits) {}

    record Listed(
            long id,
            Request.Type type,
            long at,
            @Nullable String by,
            String summary,
            @Nullable String name,
            List<Integer> clusters,
            @Nullable Long from,
            @Nullable Long to,
            boolean undone,
            @Nullable Long undoneAt,
            @Nullable String undoneBy,
            int generation,
            boolean migrated) {

        static Listed of(Entry.Edit edit, StreamEdits log) {
            Request request = edit.request();
            Entry.Undo undo = log.undoOf(edit.id());
            return new Listed(
                    edit.id(),
                    request.type(),
                    edit.at(),
                    edit.by(),
                    edit.summary(),
                    request.name(),
                    request.clusters(),
                    request.from(),
                    request.to(),
                    undo != null,
                    undo == null ? null : undo.at(),
                    undo == null ? null : undo.by(),
                    log.generationOf(edit),
                    edit.migrated());
        }
    }

    private interface OfRange {
        Request request(String name, long from, long to);
    }

    private final EditApi api;
    private final StreamRoutes streams;

    /** The streams' routes hear of each change, since they keep answers for a moment. */
    EditRoutes(EditApi api, StreamRoutes streams) {
        this.api = api;
        this.streams = streams;
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(PUT, STREAM + "/clusters/{id}/name", Access.CHANGE, this::name).taking(DRY_RUN),
                new Endpoint(POST, STREAM + "/teach", Access.CHANGE, call -> range(call, Request::teach))
                        .taking(DRY_RUN),
                new Endpoint(POST, STREAM + "/relabel", Access.CHANGE, call -> range(call, Request::relabel))
                        .taking(DRY_RUN),
                new Endpoint(POST, STREAM + "/merge", Access.CHANGE, this::merge).taking(DRY_RUN),
                new Endpoint(GET, STREAM + "/edits", Access.READ, this::list).taking(),
                new Endpoint(DELETE, STREAM + "/edits/{id}", Access.CHANGE, this::undo).taking(DRY_RUN));
    }

    private Future<Reply> name(Call call) {
        String example = "{\"name\":\"full load\"}";
        JsonNode body = call.json(example);
        JsonNode given = body.isTextual() ? body : body.path("name");
        if (!given.isTextual() && !given.isNull()) {
            throw Refusal.badRequest("the body has no name as text; send " + example);
        }
        return edit(call, body, Request.name(call.id("regime"), given.asText("").strip()));
    }

    private Future<Reply> range(Call call, OfRange kind) {
        String example = "{\"name\":\"cleaning\",\"from\":1797850000000,\"to\":\"2026-12-21T11:00:00Z\"}";
        JsonNode body = call.json(example);
        if (!body.path("name").isTextual() || !body.hasNonNull("from") || !body.hasNonNull("to")) {
            throw Refusal.badRequest("the body needs a name and two times; send " + example);
        }
        long from = Call.time("from", body.path("from").asText());
        long to = Call.time("to", body.path("to").asText());
        Call.requireOrder(from, to);
        return edit(call, body, kind.request(body.path("name").asText().strip(), from, to));
    }

    private Future<Reply> merge(Call call) {
        String example = "{\"clusters\":[3,5]}";
        JsonNode body = call.json(example);
        JsonNode given = body.path("clusters");
        List<Integer> ids = given.valueStream().map(JsonNode::asInt).distinct().toList();
        if (!given.isArray() || ids.size() < 2 || !given.valueStream().allMatch(JsonNode::isInt)) {
            throw Refusal.badRequest("the body needs at least two different ids; send " + example);
        }
        return edit(call, body, Request.merge(ids));
    }

    private Future<Reply> edit(Call call, JsonNode body, Request request) {
        // Taken for a preview, it would do what its sender meant to avoid.
        if (body.has(DRY_RUN)) {
            throw Refusal.badRequest(SafeText.quoted(DRY_RUN) + " belongs in the query, as ?dryRun=true");
        }
        return answer(call, api.edit(call.stream(), request, call.user(), call.flag(DRY_RUN)));
    }

    private Future<Reply> undo(Call call) {
        return answer(call, api.undo(call.stream(), call.id("edit"), call.user(), call.flag(DRY_RUN)));
    }

    private Future<Reply> answer(Call call, Future<Effect> change) {
        return streams.changed(call, change).map(effect -> Reply.ok(new Edited(call.stream(), effect)));
    }

    private Future<Reply> list(Call call) {
        return streams.onLoop(api.list(call.stream()))
                .map(log -> Reply.ok(new Edits(
                        call.stream(),
                        log.edits().stream()
                                .sorted(Comparator.comparingLong(Entry.Edit::id).reversed())
                                .map(edit -> Listed.of(edit, log))
                                .toList())));
    }
}
