package dev.subspan.service.http;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.subspan.view.Assets;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** What never changes: the dashboard's files and the OpenAPI document. */
final class PageRoutes {

    private PageRoutes() {}

    static List<Endpoint> endpoints() throws IOException {
        List<Endpoint> endpoints = new ArrayList<>();
        for (Assets.File file : Assets.dashboard()) {
            endpoints.add(fixed(file.path(), Reply.text(file.mediaType(), file.text())));
        }
        try (InputStream document = PageRoutes.class.getResourceAsStream("openapi.yaml")) {
            endpoints.add(fixed("/openapi.json", Reply.ok(new YAMLMapper().readTree(document))));
        }
        return endpoints;
    }

    private static Endpoint fixed(String path, Reply reply) {
        return new Endpoint(HttpMethod.GET, path, Endpoint.Access.OPEN, call -> Future.succeededFuture(reply));
    }
}
