package dev.subspan.service;

import dev.subspan.codec.text.SafeText;
import dev.subspan.kafka.Directory;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.api.ApiException.Kind;
import dev.subspan.service.pipeline.PipelineVerticle;
import dev.subspan.service.pipeline.Requests;
import dev.subspan.service.share.Exchange;
import io.vertx.core.Future;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Takes a request to the pipeline that owns the stream's home, or says which instance does. */
final class StreamAccess {

    private record Place(PipelineVerticle pipeline, int home) {}

    private final Exchange exchange;
    private final Directory directory;
    private final Pipelines pipelines;
    private volatile String ownUrl = "";

    StreamAccess(Exchange exchange, Pipelines pipelines) {
        this.exchange = exchange;
        this.pipelines = pipelines;
        directory = exchange.directory();
    }

    void ownUrl(String url) {
        ownUrl = url;
    }

    /** Succeeds if this instance keeps the stream, without waiting for its pipeline. */
    Future<Void> isHere(String stream) {
        return find(stream).mapEmpty();
    }

    <T> Future<T> ask(String stream, BiFunction<Requests, Integer, T> action) {
        return find(stream)
                .compose(place -> place.pipeline.ask(
                        requests -> requests.isReady(stream, place.home),
                        requests -> action.apply(requests, place.home)));
    }

    Future<Void> change(String stream, ObjIntConsumer<Requests> action) {
        return ask(stream, (requests, home) -> {
                    action.accept(requests, home);
                    return true;
                })
                .mapEmpty();
    }

    @Nullable
    String otherOwner(int partition) {
        String owner = directory.owners().of(partition);
        return ownUrl.equals(owner) ? null : owner;
    }

    static <T> Future<T> refuse(Kind kind, String message) {
        return Future.failedFuture(new ApiException(kind, message));
    }

    private Future<Place> find(String stream) {
        Integer home = directory.home(stream);
        if (home == null) {
            return exchange.isCaughtUp()
                    ? refuse(Kind.NOT_FOUND, "there is no stream " + SafeText.quoted(stream))
                    : refuse(Kind.UNAVAILABLE, "the list of streams is still being read");
        }
        PipelineVerticle pipeline = pipelines.owner(home);
        if (pipeline != null) {
            return Future.succeededFuture(new Place(pipeline, home));
        }
        if (directory.owners().isDistrusted(home)) {
            return refuse(
                    Kind.UNAVAILABLE,
                    "the address of the owner of partition " + home
                            + " is not to be trusted; all instances need the same release and the same http.token");
        }
        String owner = otherOwner(home);
        return owner == null
                ? refuse(Kind.UNAVAILABLE, "partition " + home + " is being restored, or is between two owners")
                : Future.failedFuture(ApiException.elsewhere(owner));
    }
}
