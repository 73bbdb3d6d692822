package dev.subspan.service.http;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.service.api.ServiceApi;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Serves HTTP on the event loop. It only asks the pipelines, so no client can hold one up. */
public final class HttpVerticle extends VerticleBase {

    private static final int IDLE_SECONDS = 60;

    private record Binding(InetAddress address, Guard guard) {}

    private final Settings settings;
    private final ServiceApi api;
    private final Supplier<String> scrape;
    private final List<Endpoint> endpoints = new ArrayList<>();
    private volatile int port;

    /** The scrape, in Prometheus's text format, is taken off the event loop. */
    public HttpVerticle(Settings settings, ServiceApi api, Supplier<String> scrape) {
        this.settings = settings;
        this.api = api;
        this.scrape = scrape;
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
        return vertx.executeBlocking(() -> {
                    InetAddress address = InetAddress.getByName(host);
                    var guard = new Guard(settings, address.isLoopbackAddress());
                    endpoints.addAll(PageRoutes.endpoints());
                    endpoints.addAll(
                            new InstanceRoutes(api, guard, () -> vertx.executeBlocking(scrape::get)).endpoints());
                    var streams = new StreamRoutes(api, vertx);
                    endpoints.addAll(streams.endpoints());
                    endpoints.addAll(new BaselineRoutes(api.baselines(), streams).endpoints());
                    endpoints.addAll(new EditRoutes(api.edits(), streams).endpoints());
                    endpoints.addAll(new HistoryRoutes(api, vertx).endpoints());
                    return new Binding(address, guard);
                })
                .compose(binding -> listen(binding.address(), binding.guard())
                        .recover(cause -> cannotListen(host, cause, "choose another port with --http-port")))
                .recover(cause -> cause instanceof UnknownHostException
                        ? cannotListen(host, cause, "check http.host")
                        : Future.failedFuture(cause));
    }

    private Future<Void> listen(InetAddress address, Guard guard) {
        Router router = router(guard);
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

    private Router router(Guard guard) {
        Router router = Router.router(vertx);
        Forwarder forwarder = new Forwarder(vertx);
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

    private static void serve(RoutingContext context, Endpoint endpoint, int limit, Guard guard, Forwarder forwarder) {
        Future.succeededFuture()
                .compose(ignored -> {
                    guard.admit(context.request(), endpoint.access());
                    return Call.read(context, limit, endpoint.bodyLimit().name());
                })
                .compose(call -> {
                    if (endpoint.parameters() != null) {
                        call.requireOnly(endpoint.parameters());
                    }
                    return endpoint.handler().apply(call).recover(cause -> forwarder.toOwner(call, cause));
                })
                .otherwise(Failures::reply)
                .onSuccess(reply -> reply.send(context.request()));
    }
}
