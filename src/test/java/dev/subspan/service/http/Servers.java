package dev.subspan.service.http;

import dev.subspan.config.HttpSettings;
import dev.subspan.config.Settings;
import dev.subspan.service.api.ServiceApi;
import io.vertx.core.Vertx;
import java.util.HashMap;
import java.util.Map;

/** Real HTTP verticles on free ports. */
final class Servers implements AutoCloseable {

    static final String SCRAPE = "subspan_ready 1.0\n";

    private final Vertx vertx = Vertx.vertx();
    private final Map<Integer, String> deployments = new HashMap<>();

    Http start(ServiceApi api, String... assignments) {
        return new Http(deploy(api, assignments).port());
    }

    HttpVerticle deploy(ServiceApi api, String... assignments) {
        Settings given = Settings.of(assignments);
        Settings settings = given.isSet(HttpSettings.PORT) ? given : given.with(HttpSettings.PORT, 0);
        HttpVerticle verticle = new HttpVerticle(settings, api, () -> SCRAPE);
        String deployment = vertx.deployVerticle(verticle).await();
        deployments.put(verticle.port(), deployment);
        return verticle;
    }

    void stop(Http server) {
        vertx.undeploy(deployments.remove(server.port())).await();
    }

    @Override
    public void close() {
        vertx.close().await();
    }
}
