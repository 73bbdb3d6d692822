package dev.subspan.service.http;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.ModelView;
import dev.subspan.engine.StreamModel;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.BaselineApi;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.api.HistoryApi;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.api.Status;
import dev.subspan.service.api.StreamDetail;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.service.edits.Effect;
import dev.subspan.service.edits.Entry;
import dev.subspan.service.edits.Request;
import dev.subspan.service.edits.StreamEdits;
import dev.subspan.view.Report;
import io.vertx.core.Future;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A service that a test can put in any state. It notes each call that would reach a pipeline. */
final class ScriptedApi implements ServiceApi {

    final List<String> calls = new CopyOnWriteArrayList<>();
    final List<String> problems = new CopyOnWriteArrayList<>();
    final List<DeadLetter> refused = new CopyOnWriteArrayList<>();
    final Map<String, RuntimeException> failures = new ConcurrentHashMap<>();
    volatile List<Answer> answers = List.of(Answer.scored(3, 0.42, 17, null, List.of()));
    volatile byte[] modelFile = {0, -1, 10, 13};

    private final Map<String, Report.Stream> streams = new ConcurrentSkipListMap<>();
    private final Map<List<Object>, String> names = new ConcurrentHashMap<>();

    ScriptedApi with(Report.Stream stream) {
        streams.put(stream.name(), stream);
        return this;
    }

    @Override
    public Status status() {
        return new Status("scripted", true, List.copyOf(problems), 0, List.of(0), 0, refused.size(), List.of());
    }

    @Override
    public Future<List<StreamSummary>> streams() {
        return Future.succeededFuture(
                streams.keySet().stream().map(this::summary).toList());
    }

    @Override
    public Future<StreamDetail> stream(String name) {
        return call("stream", name)
                .map(found -> new StreamDetail(
                        summary(name), named(name), streams.get(name).history(), false));
    }

    @Override
    public List<DeadLetter> deadLetters() {
        return List.copyOf(refused);
    }

    @Override
    public Future<List<Answer>> assign(String stream, byte[] record) {
        return call("assign " + record.length + " bytes", stream).map(answers);
    }

    @Override
    public Future<Void> solve(String stream) {
        return call("solve", stream);
    }

    @Override
    public Future<Void> name(String stream, int cluster, String name) {
        return call("name " + cluster + " '" + name + "'", stream)
                .onSuccess(
                        found -> names.compute(List.of(stream, cluster), (key, old) -> name.isEmpty() ? null : name));
    }

    @Override
    public Future<byte[]> exportModel(String stream) {
        return call("export", stream).map(modelFile);
    }

    @Override
    public Future<Void> importModel(String stream, byte[] file, boolean replace) {
        return call("import replace=" + replace, stream).onSuccess(found -> modelFile = file);
    }

    @Override
    public Future<Void> freeze(String stream, boolean frozen) {
        return call("freeze " + frozen, stream);
    }

    @Override
    public Future<Mapping> mapping(String stream) {
        return stream(stream)
                .map(found -> new Mapping(
                        1,
                        "JSON",
                        List.of("ts"),
                        List.of("yaw"),
                        Map.of("yaw", "angle"),
                        Map.of("note", "text"),
                        Map.of("input.angles", "yaw")));
    }

    @Override
    public Future<Void> detail(String stream, Detail detail) {
        return call("detail " + detail, stream);
    }

    @Override
    public Future<Void> reset(String stream) {
        return call("reset", stream);
    }

    @Override
    public Future<Void> delete(String stream) {
        return call("delete", stream);
    }

    @Override
    public BaselineApi baselines() {
        return new ScriptedBaselines(this::stream, this::call);
    }

    @Override
    public EditApi edits() {
        return new EditApi() {
            @Override
            public Future<StreamEdits> list(String stream) {
                var edit = new Entry.Edit(1, 5, "ann", Request.teach("idle", 1, 2), null, 0, 0, "Taught", false);
                return call("edits", stream).map(StreamEdits.NONE.with(edit));
            }

            @Override
            public Future<Effect> edit(String stream, Request request, String by, boolean dryRun) {
                String name = request.name() == null ? "" : request.name();
                int id = request.clusters().isEmpty() ? 0 : request.clusters().get(0);
                Future<Void> done = switch (request.type()) {
                    case NAME -> name(stream, id, name);
                    case MERGE -> call("merge " + request.clusters(), stream);
                    default ->
                        call(
                                request.type().name().toLowerCase(Locale.ROOT) + " '" + name + "' " + request.from()
                                        + " " + request.to(),
                                stream);
                };
                return done.map(effect(id, request.name(), dryRun));
            }

            @Override
            public Future<Effect> undo(String stream, long edit, String by, boolean dryRun) {
                return call("undo " + edit, stream).map(effect(null, null, dryRun));
            }

            @Override
            public Future<Long> baseline(String stream, Request request, String by, Consumer<StreamModel> change) {
                return call("baseline " + (request.baseline() != Request.Baseline.CLEAR), stream)
                        .map(1L);
            }
        };
    }

    private static Effect effect(Integer id, String name, boolean dryRun) {
        var transfer = new Effect.Transfer(1, null, 1000, id, name);
        var total = new Effect.Total(1, null, 1000, 0, 1L, 1001L);
        return new Effect(id, name, true, 1L, dryRun, "It changes.", null, 1000, List.of(transfer), List.of(total));
    }

    @Override
    public HistoryApi history() {
        return new ScriptedHistory(streams.keySet());
    }

    private Future<Void> call(String what, String stream) {
        calls.add(stream + ": " + what);
        if (failures.containsKey(stream)) {
            return Future.failedFuture(failures.get(stream));
        }
        return streams.containsKey(stream)
                ? Future.succeededFuture()
                : Future.failedFuture(new ApiException(ApiException.Kind.NOT_FOUND, "there is no stream " + stream));
    }

    private StreamSummary summary(String name) {
        ModelView model = streams.get(name).model();
        return new StreamSummary(
                name,
                StreamSummary.State.ACTIVE,
                0,
                null,
                model.samples(),
                model.clusters().size(),
                false,
                12,
                null);
    }

    private ModelView named(String stream) {
        ModelView model = streams.get(stream).model();
        List<ModelView.Cluster> clusters = model.clusters().stream()
                .map(c -> new ModelView.Cluster(
                        c.id(),
                        names.get(List.of(stream, c.id())),
                        c.retired(),
                        c.size(),
                        c.dimension(),
                        c.mean(),
                        c.leading()))
                .toList();
        return new ModelView(
                model.model(), model.samples(), false, model.channels(), List.of(), clusters, model.lastSolve());
    }
}
