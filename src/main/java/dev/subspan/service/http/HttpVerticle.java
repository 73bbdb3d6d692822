package dev.subspan.service.http;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.memory.HeapShares;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Serves HTTP on the event loop. It only asks the pipelines, so no client can hold one up. */
public final class HttpVerticle extends VerticleBase {

    private static final int IDLE_SECONDS = 60;

    private static final int WAIT_SECONDS = 30;

    /** A body is copied and decoded, and a model file is also unpacked, so each takes so many times its size. */
    private static final int BODY_EXPANSION = 3;

    private static final int MODEL_EXPANSION = 12;

    /** Smaller bodies are bounded well enough by the number of connections. */
    private static final int SMALL_BODY = 16 << 10;

    /** Stands for a reply about a stream until its size is known. */
    private static final int LIKELY_REPLY = 256 << 10;

    private record Binding(InetAddress address, Guard guard) {}

    private final Settings settings;
    private final ServiceApi api;
    private final Supplier<String> scrape;
    private final List<Endpoint> endpoints = new ArrayList<>();
    private final BodyRoom room;
    private volatile int port;

    /** The scrape, in Prometheus's text format, is taken off the event loop. */
    public HttpVerticle(Settings settings, ServiceApi api, Supplier<String> scrape) {
        this.settings = settings;
        this.api = api;
        this.scrape = scrape;
        room = new BodyRoom(HeapShares.of(settings).requests());
    }

    /** The port that it listens on, once deployed. */
    public int port() {
        return port;
    }

    List<Endpoint> endpoints() {
        return List.copyOf(endpoints);
    }

    @Override
    public Future<?> start() {
        String host = settings.get(HttpSettings.HOST);
        var forwarder = new Forwarder(vertx);
        return vertx.executeBlocking(() -> {
                    InetAddress address = InetAddress.getByName(host);
                    var guard = new Guard(settings, address.isLoopbackAddress());
                    endpoints.addAll(PageRoutes.endpoints());
                    endpoints.addAll(
                            new InstanceRoutes(api, guard, () -> vertx.executeBlocking(scrape::get)).endpoints());
                    var streams = new StreamRoutes(api, vertx, forwarder);
                    endpoints.addAll(streams.endpoints());
                    endpoints.addAll(new BaselineRoutes(api.baselines(), streams).endpoints());
                    endpoints.addAll(new EditRoutes(api.edits(), streams).endpoints());
                    endpoints.addAll(new HistoryRoutes(api, vertx).endpoints());
                    return new Binding(address, guard);
                })
                .compose(binding -> listen(binding.address(), binding.guard(), forwarder)
                        .recover(cause -> cannotListen(host, cause, "choose another port with --http-port")))
                .recover(cause -> cause instanceof UnknownHostException
                        ? cannotListen(host, cause, "check http.host")
                        : Future.failedFuture(cause));
    }

    private Future<Void> listen(InetAddress address, Guard guard, Forwarder forwarder) {
        Router router = router(guard, forwarder);
        Connections connections = new Connections(settings.get(HttpSettings.MAX_CONNECTIONS));
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setHandle100ContinueAutomatically(true)
                .setCompressionSupported(true)
                .setCompressionLevel(1)
                .setIdleTimeout(IDLE_SECONDS);
        return vertx.createHttpServer(options)
                .connectionHandler(connections::opened)
                .invalidRequestHandler(Failures::invalid)
                .requestHandler(request -> {
                    connections.used(request.connection());
                    router.handle(request);
                })
                .listen(settings.get(HttpSettings.PORT), address.getHostAddress())
                .onSuccess(server -> port = server.actualPort())
                .mapEmpty();
    }

    private Future<Void> cannotListen(String host, Throwable cause, String advice) {
        String place = host + ":" + settings.get(HttpSettings.PORT);
        return Future.failedFuture(
                new UsageException("cannot serve HTTP on " + place + ": " + cause.getMessage() + "; " + advice, cause));
    }

    private Router router(Guard guard, Forwarder forwarder) {
        Router router = Router.router(vertx);
        for (Endpoint endpoint : endpoints) {
            int limit = settings.get(endpoint.bodyLimit());
            Route route = router.route(endpoint.method(), endpoint.path().replaceAll("\\{(\\w+)}", ":$1"));
            if (endpoint.method().equals(HttpMethod.GET)) {
                route.method(HttpMethod.HEAD);
            }
            route.handler(context -> serve(context, endpoint, limit, guard, forwarder));
        }
        Failures.answerInJson(router, endpoints());
        return router;
    }

    private void serve(RoutingContext context, Endpoint endpoint, int limit, Guard guard, Forwarder forwarder) {
        BodyRoom.Share share = room.share();
        Future.succeededFuture()
                .compose(ignored -> {
                    guard.admit(context.request(), endpoint.access());
                    return share.take(likelyBytes(context.request(), endpoint, limit))
                            .timeout(WAIT_SECONDS, TimeUnit.SECONDS)
                            .recover(late -> Future.failedFuture(new Refusal(
                                    HttpResponseStatus.SERVICE_UNAVAILABLE,
                                    "other requests fill their share of the heap")));
                })
                .compose(ignored ->
                        Call.read(context, limit, endpoint.bodyLimit().name()))
                .compose(call -> {
                    if (endpoint.parameters() != null) {
                        call.requireOnly(endpoint.parameters());
                    }
                    return endpoint.handler().apply(call).recover(cause -> forwarder.toOwner(call, cause));
                })
                .otherwise(Failures::reply)
                .onSuccess(reply -> {
                    share.resize(reply.body().length());
                    reply.send(context.request()).onComplete(sent -> share.release());
                });
    }

    /** One that another instance has passed on has waited there. If it waited here too, two could wait for each other. */
    private static long likelyBytes(HttpServerRequest request, Endpoint endpoint, int limit) {
        String declared = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        long body = declared != null
                ? Long.parseLong(declared)
                : request.headers().contains(HttpHeaders.TRANSFER_ENCODING) ? limit : 0;
        if (body > limit || Forwarder.isForwarded(request)) {
            return 0;
        } else if (body > SMALL_BODY) {
            return body
                    * (endpoint.bodyLimit().equals(HttpSettings.MAX_MODEL_BYTES) ? MODEL_EXPANSION : BODY_EXPANSION);
        }
        return endpoint.method().equals(HttpMethod.GET) && endpoint.path().startsWith("/api/streams")
                ? LIKELY_REPLY
                : 0;
    }
}
