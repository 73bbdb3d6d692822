package dev.subspan.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.subspan.codec.mapping.Mapping;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Row;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.state.ModelFileException;
import dev.subspan.engine.Answer;
import dev.subspan.engine.Detail;
import dev.subspan.engine.Reading;
import dev.subspan.engine.StreamModel;
import dev.subspan.engine.state.ModelState;
import dev.subspan.kafka.Causes;
import dev.subspan.kafka.Directory;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.api.BaselineApi;
import dev.subspan.service.api.DeadLetter;
import dev.subspan.service.api.EditApi;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.api.Status;
import dev.subspan.service.api.StreamDetail;
import dev.subspan.service.api.StreamSummary;
import dev.subspan.service.edits.EditReader;
import dev.subspan.service.history.Archive;
import dev.subspan.service.pipeline.Requests;
import dev.subspan.service.pipeline.input.StreamNames;
import dev.subspan.service.pipeline.support.StreamRoom;
import dev.subspan.service.pipeline.support.Wiring;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;

/** The service's API, answered by its pipelines. */
final class PipelineApi implements ServiceApi {

    private final Vertx vertx;
    private final Wiring wiring;
    private final Directory directory;
    private final Pipelines pipelines;
    private final RecordDecoder decoder;
    private final Archive archive;
    private final StreamAccess access;
    private final EditService edits;
    private final BaselineService baselines;

    PipelineApi(Vertx vertx, Wiring wiring, Pipelines pipelines, EditReader editReader) {
        this.vertx = vertx;
        this.wiring = wiring;
        directory = wiring.exchange().directory();
        this.pipelines = pipelines;
        access = new StreamAccess(wiring.exchange(), pipelines);
        decoder = new RecordDecoder(wiring.settings());
        archive = new Archive(HistorySources.of(wiring));
        edits = new EditService(vertx, access, wiring.edits(), editReader, archive);
        baselines = new BaselineService(vertx, wiring, access, edits, archive);
    }

    @Override
    public EditApi edits() {
        return edits;
    }

    @Override
    public BaselineApi baselines() {
        return baselines;
    }

    @Override
    public Archive history() {
        return archive;
    }

    void ownUrl(String url) {
        access.ownUrl(url);
    }

    @Override
    public Status status() {
        return pipelines.status();
    }

    @Override
    public Future<List<StreamSummary>> streams() {
        List<Future<List<StreamSummary>>> parts = pipelines.all().stream()
                .map(pipeline -> pipeline.ask(Requests::list))
                .toList();
        return Future.all(parts).map(done -> {
            Map<String, StreamSummary> byName = new TreeMap<>();
            directory.homes().forEach((name, home) -> byName.put(name, elsewhere(name, home)));
            parts.forEach(part -> part.result().forEach(stream -> byName.put(stream.name(), stream)));
            return List.copyOf(byName.values());
        });
    }

    @Override
    public Future<StreamDetail> stream(String name) {
        return access.ask(name, (requests, home) -> requests.detail(name, home));
    }

    @Override
    public List<DeadLetter> deadLetters() {
        return wiring.deadLetters().newestFirst();
    }

    @Override
    public Future<List<Answer>> assign(String stream, byte[] record) {
        return vertx.executeBlocking(() -> decode(stream, record), false)
                .compose(readings -> access.ask(stream, (requests, home) -> requests.assign(stream, home, readings)));
    }

    @Override
    public Future<Void> solve(String stream) {
        return access.change(stream, (requests, home) -> requests.solve(stream, home));
    }

    @Override
    public Future<byte[]> exportModel(String stream) {
        return access.ask(stream, (requests, home) -> requests.export(stream, home));
    }

    @Override
    public Future<Void> importModel(String stream, byte[] file, boolean replace) {
        return vertx.executeBlocking(() -> prepareImport(stream, file), false)
                .compose(state ->
                        withLog(stream, (requests, home) -> requests.importModel(stream, home, state, replace)));
    }

    @Override
    public Future<Void> freeze(String stream, boolean frozen) {
        return access.change(stream, (requests, home) -> requests.freeze(stream, home, frozen));
    }

    @Override
    public Future<Mapping> mapping(String stream) {
        return access.ask(stream, (requests, home) -> requests.mapping(stream, home));
    }

    @Override
    public Future<Void> detail(String stream, Detail detail) {
        return access.change(stream, (requests, home) -> requests.detail(stream, home, detail));
    }

    @Override
    public <T> Future<T> read(String stream, Function<StreamModel, T> reading) {
        return access.ask(stream, (requests, home) -> reading.apply(requests.open(stream, home).model));
    }

    @Override
    public Future<Void> reset(String stream) {
        return withLog(stream, (requests, home) -> requests.reset(stream, home));
    }

    @Override
    public Future<Void> delete(String stream) {
        return withLog(stream, (requests, home) -> requests.delete(stream, home));
    }

    private Future<Void> withLog(String stream, ObjIntConsumer<Requests> action) {
        return edits.caughtUp(stream).compose(ignored -> access.change(stream, action));
    }

    private List<Reading> decode(String stream, byte[] record) {
        Decoded decoded;
        synchronized (decoder) {
            decoder.nameStreams(field -> stream);
            decoded = decoder.decode(record);
        }
        if (decoded instanceof Decoded.Readings readings) {
            return readings.rows().stream().map(Row::reading).toList();
        } else if (decoded instanceof Decoded.Unavailable unavailable) {
            throw new ApiException(Kind.UNAVAILABLE, unavailable.reason());
        }
        throw new ApiException(
                Kind.BAD_REQUEST, decoded instanceof Decoded.Refused refused ? refused.reason() : "there is no sample");
    }

    /** Until its first sample comes, a new stream's home is where Kafka's Java producer would put its key. */
    private ModelState prepareImport(String stream, byte[] file) {
        try {
            ImportSize.check(file);
            ModelState state = ModelFile.decode(file);
            if (directory.home(stream) == null) {
                checkRoomFor(stream);
                int partitions = wiring.topics().samples().partitions();
                directory.claimForImport(stream, Utils.toPositive(Utils.murmur2(stream.getBytes(UTF_8))) % partitions);
            }
            return state;
        } catch (ModelFileException e) {
            throw new ApiException(Kind.BAD_REQUEST, "the model file cannot be used: " + e.getMessage());
        } catch (KafkaException e) {
            throw new ApiException(Kind.UNAVAILABLE, Causes.of(e));
        }
    }

    private void checkRoomFor(String stream) {
        if (stream.isEmpty() || stream.length() > StreamNames.MAX_LENGTH || !stream.equals(storable(stream))) {
            throw new ApiException(
                    Kind.BAD_REQUEST, "a stream's name is text of 1 to " + StreamNames.MAX_LENGTH + " characters");
        }
        var room = new StreamRoom(wiring.settings(), directory);
        if (!room.admits(stream, 0)) {
            throw new ApiException(Kind.CONFLICT, room.whyNot());
        }
    }

    private StreamSummary elsewhere(String name, int home) {
        return new StreamSummary(
                name, StreamSummary.State.ELSEWHERE, home, access.otherOwner(home), 0, 0, false, 0, null);
    }

    /** Half of a surrogate pair cannot be stored. */
    static String storable(String text) {
        return new String(text.getBytes(UTF_8), UTF_8);
    }
}
