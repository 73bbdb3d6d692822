package dev.subspan.service.http;

import static io.vertx.core.http.HttpMethod.GET;

import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.api.Status;
import dev.subspan.service.http.Endpoint.Access;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The routes about this one instance. None of them waits for a pipeline. */
final class InstanceRoutes {

    private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4";

    private final ServiceApi api;
    private final Guard guard;
    private final Supplier<Future<String>> scrape;

    InstanceRoutes(ServiceApi api, Guard guard, Supplier<Future<String>> scrape) {
        this.api = api;
        this.guard = guard;
        this.scrape = scrape;
    }

    List<Endpoint> endpoints() {
        return List.of(
                new Endpoint(GET, "/health/live", Access.OPEN, call -> health(Status::live)),
                new Endpoint(GET, "/health/ready", Access.OPEN, call -> health(Status::ready)),
                new Endpoint(GET, "/metrics", Access.OPEN, call -> metrics()),
                new Endpoint(GET, "/api/status", Access.READ, this::status));
    }

    private Future<Reply> health(Predicate<Status> check) {
        Status status = api.status();
        return Future.succeededFuture(
                check.test(status)
                        ? Reply.ok(new Json.Health("UP", List.of()))
                        : Reply.json(503, new Json.Health("DOWN", status.problems())));
    }

    private Future<Reply> metrics() {
        return scrape.get().map(text -> Reply.text(PROMETHEUS_TEXT, text));
    }

    private Future<Reply> status(Call call) {
        Status status = api.status();
        return Future.succeededFuture(Reply.ok(new Json.Instance(
                status, status.ready(), guard.mayChange(call.context().request()), api.deadLetters())));
    }
}
